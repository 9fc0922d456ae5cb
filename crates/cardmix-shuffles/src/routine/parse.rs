use super::hints::unknown_step;
use super::step::ENTRIES;
use super::{Arguments, Routine, Step, Value, check_depth};
use crate::Error;
use cardmix_core::scanner::{Scanner, Syntax, excerpt};
use std::str::FromStr;

impl FromStr for Routine {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let mut scanner = Scanner::new(text);
        scanner.skip_separators();
        if scanner.peek().is_none() {
            return Err(scanner.expected("a step such as `riffle`").into());
        }
        let routine = group(&mut scanner, 0)?;
        // A part with no step left is printed with one more pair of brackets than it was given.
        check_depth(routine.depth())?;
        Ok(routine)
    }
}

/// One step, as it is written in a [`Routine`].
impl FromStr for Step {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let mut scanner = Scanner::new(text);
        scanner.skip_separators();
        if !scanner.peek().is_some_and(Scanner::is_word_char) {
            return Err(scanner.expected("a step such as `riffle`").into());
        }
        let step = step(&mut scanner, 0)?;
        scanner.skip_separators();
        match scanner.peek() {
            None => Ok(step),
            Some(_) => Err(scanner.fault("one step ends here; parse a `Routine` for more").into()),
        }
    }
}

fn group(scanner: &mut Scanner, depth: usize) -> Result<Routine, Syntax> {
    let (mut items, mut steps) = (Vec::new(), 0);
    while !scanner.close_group(depth)? {
        let start = scanner.clone();
        let once = if scanner.open_group(depth)? {
            group(scanner, depth + 1)?
        } else {
            step(scanner, depth)?.into()
        };
        let repeated = once
            .repeated(scanner.repeat_count()?)
            .map_err(|error| start.fault(error.to_string()))?;
        steps += repeated.step_count();
        super::check_steps(steps).map_err(|error| start.fault(error.to_string()))?;
        items.extend(repeated.items);
    }
    Ok(Routine { items })
}

fn step(scanner: &mut Scanner, depth: usize) -> Result<Step, Syntax> {
    let start = scanner.clone();
    let typed = scanner.word();
    if typed.is_empty() {
        return Err(start.expected("a step or `(`"));
    }
    // Word processors turn a hyphen into a dash.
    let name = typed.to_lowercase().replace(['_', '‐', '‑', '–'], "-");
    let named = || ENTRIES.iter().filter(|entry| entry.name == name);
    if named().next().is_none() {
        return Err(start.fault(unknown_step(&excerpt(typed), &name)));
    }
    if let Some(scan) = named().find_map(|entry| entry.scan) {
        scanner.skip_spaces();
        if scanner.eat('(') {
            return scan(scanner, depth);
        }
    }
    let arguments =
        if opens_arguments(scanner) { arguments(scanner)? } else { Arguments::default() };
    let knows_all = |keys: &[&str]| arguments.0.iter().all(|(key, _)| keys.contains(&key.as_str()));
    let Some(entry) = named().find(|entry| knows_all(entry.keys)) else {
        let given =
            arguments.0.iter().map(|(key, _)| key.as_str()).collect::<Vec<_>>().join("` with `");
        let forms = named().flat_map(|entry| entry.forms).copied().collect::<Vec<_>>().join("`, `");
        return Err(start.fault(format!(
            "`{name}` does not take `{}`; its forms are `{forms}`",
            excerpt(&given)
        )));
    };
    (entry.read)(&arguments).map_err(|error| start.fault(format!("in `{name}`: {error}")))
}

/// Consumes a whole number and the spaces round it. `what` describes it, for a message.
pub(crate) fn whole_number(scanner: &mut Scanner, what: &str) -> Result<usize, Syntax> {
    scanner.skip_spaces();
    let start = scanner.clone();
    let digits = scanner.take_while(|c| c.is_ascii_digit());
    if digits.is_empty() {
        return Err(start.expected(what));
    }
    scanner.skip_spaces();
    usize::read(digits).map_err(|error| start.fault(error.to_string()))
}

/// Consumes the `: riffle^3)` of a step that stands `depth` brackets deep.
pub(crate) fn inner_routine(scanner: &mut Scanner, depth: usize) -> Result<Routine, Syntax> {
    if !scanner.eat(':') {
        return Err(scanner.expected("`:` and then a routine"));
    }
    check_depth(depth + 1).map_err(|error| scanner.fault(error.to_string()))?;
    scanner.skip_separators();
    if scanner.peek() == Some(')') {
        return Err(scanner.expected("a step such as `riffle`"));
    }
    group(scanner, depth + 1)
}

/// Consumes the bracket of a step's arguments. After a space, a bracket may open a group instead:
/// `riffle (cut=26)` has arguments, and `riffle (cut riffle)` has none.
fn opens_arguments(scanner: &mut Scanner) -> bool {
    let mut ahead = scanner.clone();
    ahead.skip_spaces();
    if !ahead.eat('(') {
        return false;
    }
    let inside = ahead.clone();
    ahead.skip_spaces();
    let key = ahead.take_while(|c| Scanner::is_word_char(c) && c != '=').to_lowercase();
    ahead.skip_spaces();
    let is_flag = ENTRIES.iter().any(|entry| entry.keys.contains(&key.as_str()))
        && ENTRIES.iter().all(|entry| entry.name != key);
    let found = scanner.peek() == Some('(') || ahead.peek() == Some('=') || is_flag;
    if found {
        *scanner = inside;
    }
    found
}

fn arguments<'a>(scanner: &mut Scanner<'a>) -> Result<Arguments<'a>, Syntax> {
    /// More than any model takes, and it keeps the search for a doubled key short.
    const MOST: usize = 8;
    let mut arguments = Arguments::default();
    while !scanner.close_group(1)? {
        let start = scanner.clone();
        let key = scanner.take_while(|c| Scanner::is_word_char(c) && c != '=').to_lowercase();
        if key.is_empty() || arguments.0.len() == MOST {
            return Err(start.expected("an argument such as `packets=3`, or `)`"));
        }
        if arguments.0.iter().any(|(given, _)| *given == key) {
            return Err(start.fault(format!("`{}` is given twice", excerpt(&key))));
        }
        scanner.skip_spaces();
        let value = scanner.eat('=').then(|| scanner.take_while(|c| !",()".contains(c)).trim());
        arguments.0.push((key, value));
    }
    Ok(arguments)
}
