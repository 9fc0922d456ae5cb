use super::{Permutation, check_positions};
use crate::error::{Error, within};
use crate::limits::MAX_CARDS;
use cardmix_core::scanner::{Scanner, excerpt};
use std::{fmt, str::FromStr};

/// A position as typed, from 1, and the place in the text where it stands.
type Typed<'a> = (usize, Scanner<'a>);

impl Permutation {
    /// Reads the cards as they lie from the top, counted from 1, in the notation of `FromStr`.
    ///
    /// # Errors
    /// Unless each of 1 to n is listed once.
    ///
    /// # Examples
    /// ```
    /// let riffled = cardmix_perm::Permutation::parse_arrangement("1 3 2 4")?;
    /// assert_eq!(riffled.rising_sequences(), 2);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn parse_arrangement(text: &str) -> Result<Self, Error> {
        Ok(text.parse::<Self>()?.inverse())
    }

    /// Reads cycles counted from 1, such as `(1 3 2)(4 5)`. With up to nine cards, `(132)` will do.
    ///
    /// # Errors
    /// If a position is out of range or stands twice, or `cards` is above [`MAX_CARDS`].
    ///
    /// # Examples
    /// ```
    /// use cardmix_perm::Permutation;
    ///
    /// let turn = Permutation::parse_cycles(4, "(132)")?;
    /// assert_eq!(turn.to_string(), "[3 1 2 4]");
    /// assert_eq!(turn.cycle_notation(), "(1 3 2)");
    /// # Ok::<(), cardmix_perm::Error>(())
    /// ```
    pub fn parse_cycles(cards: usize, text: &str) -> Result<Self, Error> {
        within("a permutation", cards, MAX_CARDS)?;
        let mut scanner = Scanner::new(text);
        let mut cycles: Vec<Vec<Typed>> = Vec::new();
        while !scanner.close_group(0)? {
            if !scanner.eat('(') {
                return Err(scanner.expected("a cycle such as `(1 3 2)`").into());
            }
            let cycle = positions(&mut scanner)?;
            if let ([(_, start), _, ..], true) = (&cycle.0[..], cycle.1 && cards > 9) {
                return Err(start.fault("with more than nine cards, put spaces between positions, and leave fixed points out").into());
            }
            if !scanner.eat(')') {
                return Err(scanner.expected("a position or `)`").into());
            }
            cycles.push(cycle.0);
        }
        check_typed(&cycles.concat(), cards)?;
        let cycles: Vec<Vec<usize>> = cycles.iter().map(|cycle| from_zero(cycle)).collect();
        Self::from_cycles(cards, &cycles)
    }

    /// The cycles counted from 1, without the fixed points. The identity is `()`.
    pub fn cycle_notation(&self) -> String {
        let mut text = String::new();
        self.for_each_cycle(|cycle| {
            if cycle.len() > 1 {
                text += &format!("({})", from_one(cycle));
            }
        });
        if text.is_empty() { "()".to_owned() } else { text }
    }
}

/// One-line notation: the destinations counted from 1, as in `[3 1 2]`.
impl fmt::Display for Permutation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("[{}]", from_one(&self.destinations)))
    }
}

/// Reads the destinations counted from 1: `[3 1 2]`, `3, 1, 2`, or `312` for up to nine cards.
impl FromStr for Permutation {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let mut scanner = Scanner::new(text);
        scanner.skip_spaces();
        let bracketed = scanner.eat('[');
        let (typed, _) = positions(&mut scanner)?;
        if bracketed && !scanner.eat(']') {
            return Err(scanner.expected("a position or `]`").into());
        }
        scanner.skip_spaces();
        if scanner.peek().is_some() || (typed.is_empty() && !bracketed) {
            return Err(scanner.expected("one-line notation such as `[3 1 2]`").into());
        }
        check_typed(&typed, typed.len())?;
        Ok(Self { destinations: from_zero(&typed) })
    }
}

/// Reads a list of numbers, and tells whether it was one unbroken word, taken digit by digit.
fn positions<'a>(scanner: &mut Scanner<'a>) -> Result<(Vec<Typed<'a>>, bool), Error> {
    let mut words = Vec::new();
    loop {
        scanner.skip_separators();
        let start = scanner.clone();
        match scanner.take_while(|c| c.is_ascii_digit()) {
            "" => break,
            digits => words.push((digits, start)),
        }
    }
    if let [(digits, start)] = &mut words[..] {
        let spelled = digits.bytes().map(|digit| {
            let here = start.clone();
            start.eat(char::from(digit));
            (usize::from(digit - b'0'), here)
        });
        return Ok((spelled.collect(), true));
    }
    let numbers = words.into_iter().map(|(digits, start)| match digits.parse() {
        Ok(number) => Ok((number, start)),
        Err(_) => Err(start.fault(format!("{} is too large for a position", excerpt(digits)))),
    });
    Ok((numbers.collect::<Result<_, _>>()?, false))
}

fn check_typed(typed: &[Typed], cards: usize) -> Result<(), Error> {
    check_positions(typed.iter().map(|(number, _)| *number), cards, 1)
        .map_err(|(index, problem)| typed[index].1.fault(problem).into())
}

fn from_zero(typed: &[Typed]) -> Vec<usize> {
    typed.iter().map(|(number, _)| number - 1).collect()
}

fn from_one(positions: &[usize]) -> String {
    positions.iter().map(|position| (position + 1).to_string()).collect::<Vec<_>>().join(" ")
}
