//! Reads the notations for decks, routines and events, and says in which column a fault lies.

use crate::limits::MAX_NESTING;

const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

/// A fault in some notation, and its column.
///
/// # Examples
/// ```
/// let mut scanner = cardmix_core::scanner::Scanner::new("riffle^x");
/// scanner.word();
/// assert_eq!(scanner.repeat_count().unwrap_err().column, 8);
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Syntax {
    /// In characters from 1.
    pub column: usize,
    /// What is wrong.
    pub problem: String,
}

/// A user's text, shortened and with control characters escaped, for quoting in a message.
pub fn excerpt(text: &str) -> String {
    const SHOWN: usize = 40;
    let mut shown = String::new();
    for c in text.chars().take(SHOWN) {
        if c.is_control() { shown.extend(c.escape_default()) } else { shown.push(c) }
    }
    if text.chars().nth(SHOWN).is_some() {
        shown.push('…');
    }
    shown
}

/// The grammar that decks and routines share: words, separators, brackets and repeat counts.
///
/// # Examples
/// ```
/// let mut scanner = cardmix_core::scanner::Scanner::new("riffle^7 cut");
/// assert_eq!((scanner.word(), scanner.repeat_count()), ("riffle", Ok(7)));
/// ```
#[derive(Debug, Clone)]
pub struct Scanner<'a> {
    text: &'a str,
    rest: &'a str,
}

impl<'a> Scanner<'a> {
    /// Starts at the beginning of `text`.
    pub fn new(text: &'a str) -> Self {
        Self { text, rest: text }
    }

    /// Whether `c` may stand in a word.
    pub fn is_word_char(c: char) -> bool {
        !(is_space(c) || c.is_control() || ",，、()^".contains(c) || SUPERSCRIPTS.contains(&c))
    }

    /// Whether `c` is white space.
    pub fn is_space(c: char) -> bool {
        is_space(c)
    }

    /// The next character.
    pub fn peek(&self) -> Option<char> {
        self.rest.chars().next()
    }

    /// Consumes `expected` if it is next.
    pub fn eat(&mut self, expected: char) -> bool {
        self.rest.strip_prefix(expected).map(|rest| self.rest = rest).is_some()
    }

    /// Consumes the characters that `wanted` accepts.
    pub fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let end = self.rest.find(|c| !wanted(c)).unwrap_or(self.rest.len());
        let (taken, rest) = self.rest.split_at(end);
        self.rest = rest;
        taken
    }

    /// The text consumed since this scanner stood where `earlier` does.
    pub fn since(&self, earlier: &Self) -> &'a str {
        &earlier.rest[..earlier.rest.len() - self.rest.len()]
    }

    /// Consumes a word, which is empty if none is next.
    pub fn word(&mut self) -> &'a str {
        self.take_while(Self::is_word_char)
    }

    /// Consumes a label in quotes, if one is next and no word follows it at once. Within quotes, a
    /// quote mark is written twice.
    pub fn quoted_label(&mut self) -> Option<String> {
        let mut ahead = self.clone();
        ahead.eat(ahead.peek().filter(|&c| is_quote(c))?);
        let mut label = String::new();
        loop {
            label += ahead.take_while(|c| !is_quote(c));
            let mark = ahead.peek()?;
            ahead.eat(mark);
            if !ahead.eat(mark) {
                break;
            }
            label.push(mark);
        }
        if ahead.peek().is_some_and(Self::is_word_char) {
            return None;
        }
        *self = ahead;
        Some(label)
    }

    /// Consumes white space.
    pub fn skip_spaces(&mut self) {
        self.take_while(is_space);
    }

    /// Consumes white space and commas.
    pub fn skip_separators(&mut self) {
        self.take_while(|c| is_space(c) || ",，、".contains(c));
    }

    /// A fault at the next character.
    pub fn fault(&self, problem: impl Into<String>) -> Syntax {
        let consumed = &self.text[..self.text.len() - self.rest.len()];
        Syntax { column: consumed.chars().count() + 1, problem: problem.into() }
    }

    /// A fault that says what should have come next.
    pub fn expected(&self, what: &str) -> Syntax {
        match self.peek() {
            Some(c) => {
                self.fault(format!("expected {what}, but found `{}`", excerpt(&c.to_string())))
            }
            None => self.fault(format!("expected {what}, but the text ends")),
        }
    }

    /// Consumes a bracket that opens a group inside `depth` others, if one is next.
    ///
    /// # Errors
    /// If groups nest too deeply.
    pub fn open_group(&mut self, depth: usize) -> Result<bool, Syntax> {
        if self.peek() == Some('(') && depth == MAX_NESTING {
            return Err(self.fault(format!("brackets may nest at most {MAX_NESTING} deep")));
        }
        Ok(self.eat('('))
    }

    /// Skips separators, and tells whether the group at `depth` ends here, consuming its bracket.
    ///
    /// # Errors
    /// If the brackets do not match.
    pub fn close_group(&mut self, depth: usize) -> Result<bool, Syntax> {
        self.skip_separators();
        match (self.peek(), depth) {
            (None, 0) => Ok(true),
            (None, _) => Err(self.expected("`)`")),
            (Some(')'), 0) => Err(self.fault("this `)` has no `(` before it")),
            _ => Ok(self.eat(')')),
        }
    }

    /// Consumes `^13`, `^{13}` or `¹³`; the count is 1 if none is next.
    ///
    /// # Errors
    /// If the count is missing, fractional or beyond 64 bits.
    pub fn repeat_count(&mut self) -> Result<u64, Syntax> {
        self.skip_spaces();
        let start = self.clone();
        let digits: String = if self.eat('^') {
            self.skip_spaces();
            let braced = self.eat('{');
            self.skip_spaces();
            let digits = self.take_while(|c| c.is_ascii_digit());
            if digits.is_empty() || self.peek() == Some('.') {
                return Err(self.expected("a whole number of repeats after `^`"));
            }
            if braced {
                self.skip_spaces();
                if !self.eat('}') {
                    return Err(self.expected("`}`"));
                }
            }
            digits.to_owned()
        } else {
            let raised = self.take_while(|c| SUPERSCRIPTS.contains(&c));
            if raised.is_empty() {
                return Ok(1);
            }
            let plain = |c| SUPERSCRIPTS.iter().zip('0'..='9').find(|(raised, _)| **raised == c);
            raised.chars().filter_map(plain).map(|(_, digit)| digit).collect()
        };
        digits
            .parse()
            .map_err(|_| start.fault(format!("{} repeats are too many", excerpt(&digits))))
    }
}

/// Whether `c` is a quote mark, which a word processor may have curled.
pub fn is_quote(c: char) -> bool {
    matches!(c, '"' | '“' | '”')
}

/// Zero-width spaces and byte-order marks ride along with pasted text.
fn is_space(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}')
}
