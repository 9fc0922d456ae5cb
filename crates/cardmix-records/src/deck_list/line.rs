//! One line of a list in text: its count, and its name without the marks of a printing.

use super::sections::Section;
use crate::labels::Naming;
use itertools::Itertools;

/// Shorter words, and lower numbers, are as likely ranks and suits in the notation.
const WORD_LETTERS: usize = 3;
const HIGHEST_RANK: usize = 13;

/// The characters in the code of a set, such as `M21` or `PR-SV`.
const CODE_LENGTHS: std::ops::RangeInclusive<usize> = 2..=6;

const TIMES: [char; 3] = ['x', 'X', '×'];

pub(super) struct Counted {
    pub(super) count: usize,
    pub(super) name: String,
    /// The section that a mark on this line puts it in.
    pub(super) section: Option<Section>,
    /// Whether it could hardly be meant as the notation.
    pub(super) is_plainly_an_entry: bool,
}

pub(super) fn has_a_word(name: &str) -> bool {
    let is_word = |word: &str| {
        let letters = word.chars().filter(|letter| letter.is_alphabetic());
        Naming::of_cell(word) == Naming::Other
            && letters.map(char::len_utf8).sum::<usize>() >= WORD_LETTERS
    };
    name.split([' ', ',']).any(is_word)
}

fn digits(word: &str) -> Option<usize> {
    (!word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit()))
        .then(|| word.parse().unwrap_or(usize::MAX))
}

fn is_times(word: &str) -> bool {
    word.strip_prefix(TIMES) == Some("")
}

fn is_code(word: &str) -> bool {
    CODE_LENGTHS.contains(&word.len())
        && word.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-')
}

fn has_a_digit(word: &str) -> bool {
    word.contains(|digit: char| digit.is_ascii_digit())
}

impl Counted {
    /// Reads `4 Name`, `4x Name` or `Name x4`, perhaps after a bullet or `SB:`.
    pub(super) fn of(line: &str) -> Option<Self> {
        let mut words = line.split_whitespace().collect_vec();
        let section = words
            .first()
            .filter(|first| first.eq_ignore_ascii_case("SB:"))
            .map(|_| Section::Sideboard);
        if section.is_some() || words.first().is_some_and(|first| ["*", "-", "•"].contains(first))
        {
            words.remove(0);
        }
        // In `4xOP01-016` the name is a code, and touches its count.
        if let Some((count, code)) = words.first().and_then(|first| first.split_once('x'))
            && digits(count).is_some()
            && code.starts_with(char::is_uppercase)
        {
            words.splice(..1, [count, "x", code]);
        }
        let before_name =
            |word: &str| digits(word.strip_suffix(TIMES).or(word.strip_prefix(TIMES))?);
        let after_name = |word: &str| before_name(word.trim_matches(['(', ')']));
        let (count, name, is_marked) = match &words[..] {
            [count, sign, name @ ..]
                if is_times(sign) && !name.is_empty() && digits(count).is_some() =>
            {
                (digits(count)?, name, true)
            }
            [count, name @ ..] if before_name(count).is_some() => (before_name(count)?, name, true),
            [count, name @ ..] if digits(count).is_some() => (digits(count)?, name, false),
            [name @ .., sign, count] if is_times(sign) => (digits(count)?, name, true),
            [name @ .., count] => (after_name(count)?, name, true),
            [] => return None,
        };
        let (name, tagged) = without_tags(name);
        let name = without_printing(name).join(" ");
        // Forge puts the printing after a bar.
        let name = name.split('|').next().unwrap_or_default().to_owned();
        let name = name
            .strip_prefix('"')
            .and_then(|inner| inner.strip_suffix('"'))
            .unwrap_or(&name)
            .trim()
            .to_owned();
        let is_one_label = !name.contains(' ') && Naming::of_cell(&name) == Naming::Other;
        let is_plainly_an_entry = has_a_word(&name)
            || is_one_label && (is_marked && name.len() > 1 || count > HIGHEST_RANK);
        (!name.is_empty()).then_some(Self {
            count,
            name,
            section: section.or(tagged),
            is_plainly_an_entry,
        })
    }

    /// Whether the name seems to run on into another entry, as in `24 land, 36 spell`.
    pub(super) fn holds_another_count(&self, is_only_entry: bool) -> bool {
        self.name.split(' ').tuple_windows().any(|(before, count, after)| {
            let is_set_off = is_only_entry || before.ends_with([',', ';']);
            is_set_off
                && digits(count.trim_end_matches(TIMES)).is_some()
                && after.starts_with(char::is_alphabetic)
        })
    }
}

/// The words before any `*F*`, `#tag`, `[Category]` or comment, and the section that those name.
fn without_tags<'a, 'b>(words: &'a [&'b str]) -> (&'a [&'b str], Option<Section>) {
    // Some programs put the set first, in square brackets.
    let has_set_first = words.len() > 1 && words[0].starts_with('[') && words[0].ends_with(']');
    let words = &words[usize::from(has_set_first)..];
    let is_tag = |word: &&str| word.starts_with(['*', '#', '[', '^', '<']);
    let length = words.iter().skip(1).position(is_tag).map_or(words.len(), |later| later + 1);
    let named = |tag: &&str| match *tag {
        "*CMDR*" => Some(Section::Commander),
        _ if tag.starts_with('[') || tag.starts_with("#!") => {
            Section::named(tag.split(['{', ',']).next()?)
        }
        _ => None,
    };
    (&words[..length], words[length..].iter().find_map(named))
}

/// The words before `(SET)` or `(SET) 123`.
fn without_printing<'a, 'b>(words: &'a [&'b str]) -> &'a [&'b str] {
    let is_set = |word: &str| {
        word.strip_prefix('(').and_then(|inner| inner.strip_suffix(')')).is_some_and(is_code)
    };
    match words {
        [name @ .., set] if !name.is_empty() && is_set(set) => name,
        [name @ .., set, number] if !name.is_empty() && is_set(set) && has_a_digit(number) => name,
        _ => words,
    }
}

/// A name without the `SET 123` that Pokémon's lists put after it, if it has one.
pub(super) fn without_bare_printing(name: &str) -> Option<&str> {
    let (rest, number) = name.strip_suffix(" PH").unwrap_or(name).rsplit_once(' ')?;
    let (name, set) = rest.rsplit_once(' ')?;
    let is_set = set == "Energy"
        || is_code(set) && set.to_uppercase() == set && set.contains(char::is_alphabetic);
    // A basic energy may have a number and no set.
    let name = if set == "Energy" && !name.ends_with("Energy") { rest } else { name };
    (is_set && has_a_digit(number)).then_some(name)
}
