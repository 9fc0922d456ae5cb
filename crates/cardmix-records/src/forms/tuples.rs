//! Lists of tuples, as Python prints them: `[('A', 'Hearts'), ('K', 'Spades'), …]`.
//!
//! A tuple is a card, and its list a deck, which may run over several lines. But if the tuples of a list all
//! hold the same things, as in `[(1, 2, 3), (3, 1, 2)]`, each is a deck.

use crate::Error;
use crate::limits::MAX_ROW_BYTES;
use crate::row::Row;
use crate::text::Lines;
use itertools::Itertools;
use std::io::Read;

/// Whether a list opens with a tuple of several things, or with a named one such as `Card(rank='A', …)`.
pub(crate) fn begin(head: &str) -> bool {
    head.split('[').skip(1).take(2).any(|inner| {
        let inner = inner.trim_start().trim_start_matches(char::is_alphabetic);
        inner
            .strip_prefix('(')
            .and_then(|tuple| tuple.split_once(')'))
            .is_some_and(|(tuple, _)| tuple.contains(','))
    })
}

#[derive(Default)]
struct Scan {
    /// The open lists, and the line on which the latest began.
    depth: usize,
    line: u64,
    /// The tuples of that list, each with its line. The last may still be open.
    tuples: Vec<(u64, Vec<String>)>,
    is_in_tuple: bool,
    quote: Option<char>,
    bytes: usize,
}

impl Scan {
    fn take(
        &mut self,
        mark: char,
        line: u64,
        form: &mut impl FnMut(&Row) -> Result<(), Error>,
    ) -> Result<(), Error> {
        self.bytes += mark.len_utf8();
        if self.depth > 0 && self.bytes > MAX_ROW_BYTES {
            return Err(Error::long_line(self.line));
        }
        if let Some((_, fields)) = self.tuples.last_mut().filter(|_| self.is_in_tuple) {
            let field = fields.len() - 1;
            match (self.quote, mark) {
                (Some(quote), _) if mark == quote => self.quote = None,
                (Some(_), _) => fields[field].push(mark),
                (None, '\'' | '"') => self.quote = Some(mark),
                (None, '=') => fields[field].clear(),
                (None, ',') => fields.push(String::new()),
                (None, ')') => self.is_in_tuple = false,
                (None, '(' | '[' | ']') => {
                    return Err(Error::at(line, "a tuple here is not closed, or holds another"));
                }
                (None, _) => fields[field].push(mark),
            }
            return Ok(());
        }
        match mark {
            '[' if self.tuples.is_empty() => {
                (self.depth, self.line, self.bytes) = (self.depth + 1, line, 0)
            }
            '(' if self.depth > 0 => {
                self.tuples.push((line, vec![String::new()]));
                self.is_in_tuple = true;
            }
            ']' if self.depth > 0 => {
                self.depth -= 1;
                return self.end_list(form);
            }
            '[' => return Err(self.unclosed()),
            _ if self.depth > 0 && (mark.is_ascii_digit() || "'\".".contains(mark)) => {
                return Err(Error::at(line, "this list holds something that is no tuple"));
            }
            _ => {}
        }
        Ok(())
    }

    fn unclosed(&self) -> Error {
        Error::at(self.line, "a list opens here and is never closed")
    }

    fn end_list(&mut self, form: &mut impl FnMut(&Row) -> Result<(), Error>) -> Result<(), Error> {
        let tuples = std::mem::take(&mut self.tuples);
        let tuples = tuples
            .iter()
            .map(|(line, fields)| {
                (
                    *line,
                    fields
                        .iter()
                        .map(|field| field.trim())
                        .filter(|field| !field.is_empty())
                        .collect_vec(),
                )
            })
            .collect_vec();
        if tuples.len() > 1
            && tuples.iter().map(|(_, fields)| fields.iter().sorted().collect_vec()).all_equal()
        {
            return tuples.into_iter().try_for_each(|(line, fields)| form(&Row::of(line, fields)));
        }
        let cards = tuples.iter().map(|(_, fields)| fields.join(" ")).collect_vec();
        if cards.is_empty() {
            Ok(())
        } else {
            form(&Row::of(self.line, cards.iter().map(String::as_str)))
        }
    }
}

/// Gives `form` each deck. Whatever lies outside the lists is passed over.
pub(crate) fn each_row(
    mut lines: Lines<impl Read>,
    mut form: impl FnMut(&Row) -> Result<(), Error>,
) -> Result<(), Error> {
    lines.forget();
    let mut scan = Scan::default();
    while let Some(line) = lines.next()? {
        line.text.chars().try_for_each(|mark| scan.take(mark, line.number, &mut form))?;
    }
    if scan.depth > 0 { Err(scan.unclosed()) } else { Ok(()) }
}
