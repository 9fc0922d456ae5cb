//! One card a line, with decks set apart by blank lines or headings.
//!
//! The first lines show which cards the deck holds. After that a deck ends when it has them all, and
//! any other line between two decks is a heading.

mod head;

use super::decks::Decks;
use crate::labels::{number, title_as_cell};
use crate::options::Options;
use crate::sampled::LISTED_HEADER_ROWS;
use crate::split::Splitter;
use crate::text::{Gap, Lines};
use crate::{Error, Form, Reading};
use cardmix_audit::limits::MAX_AUDIT_CARDS;
use head::{Entry, Head};
use std::io::Read;

/// Lines that are held back: over two of the largest decks, so that every card comes twice.
const HEAD_LINES: usize = 5 * MAX_AUDIT_CARDS / 2;

/// The text that those lines may hold, which is plenty for the longest labels.
const HEAD_BYTES: usize = 1 << 23;

/// `None` if the file is not in this form.
pub(crate) fn read(
    mut lines: Lines<impl Read>,
    options: &Options,
) -> Result<Option<Reading>, Error> {
    lines.forget();
    let mut entries =
        Entries { lines, splitter: Splitter::new(&options.label_text()), is_numbered: false };
    let mut header_lines = Vec::new();
    for _ in 0..options.header_rows.unwrap_or(0) {
        let Some(entry) = entries.next()? else { break };
        if header_lines.len() < LISTED_HEADER_ROWS {
            header_lines.push(entry.line);
        }
    }

    let mut held_back = Vec::new();
    let mut bytes = 0;
    while held_back.len() < HEAD_LINES
        && bytes < HEAD_BYTES
        && let Some(entry) = entries.next()?
    {
        bytes += entry.text.len();
        held_back.push(entry);
    }
    entries.is_numbered = is_numbered_list(&held_back);
    if entries.is_numbered {
        held_back.iter_mut().for_each(drop_ordinal);
    }
    let Some(Head { cards, blanks_end_decks }) = Head::find(&held_back, options)? else {
        return Ok(None);
    };

    let mut decks = Decks::new(cards, Form::CardALine, options)?;
    decks.reading.header_lines = header_lines;
    let mut stack = Stack { decks, blanks_end_decks, first_line: 0, after_comment: None };
    held_back.into_iter().try_for_each(|entry| stack.add(&entry))?;
    while let Some(entry) = entries.next()? {
        stack.add(&entry)?;
    }
    stack.end_deck()?;
    if let Some(line) = stack.after_comment.filter(|_| options.start.is_none()) {
        stack.decks.reading.cautions.push(format!(
            "A comment within a deck is passed over, above line {line}. If it is a card, name the cards with --start."
        ));
    }
    stack.decks.finish().map(Some)
}

/// The number that opens a line such as `12. Help!` or `12) Help!`, and the rest of it.
fn ordinal(text: &str) -> Option<(u64, &str)> {
    let (first_word, rest) = text.split_once(char::is_whitespace)?;
    // By now a round bracket has been made square.
    Some((number(first_word.strip_suffix(['.', ']'])?)?, rest.trim_start()))
}

/// Whether most lines count on from the one before. Numbers that move with their cards do not.
fn is_numbered_list(entries: &[Entry]) -> bool {
    let counts_on = |pair: &&[Entry]| match (ordinal(&pair[0].text), ordinal(&pair[1].text)) {
        (Some((before, _)), Some((after, _))) => after == before + 1 || after == 1,
        _ => false,
    };
    2 * entries.windows(2).filter(counts_on).count() > entries.len()
}

fn drop_ordinal(entry: &mut Entry) {
    if let Some((_, rest)) = ordinal(&entry.text) {
        entry.text = rest.to_owned();
    }
}

struct Entries<R> {
    lines: Lines<R>,
    splitter: Splitter,
    is_numbered: bool,
}

impl<R: Read> Entries<R> {
    fn next(&mut self) -> Result<Option<Entry>, Error> {
        let mut gap = Gap::None;
        while let Some(line) = self.lines.next()? {
            match self.splitter.whole_line(line) {
                Some(text) => {
                    let has_columns = self.splitter.has_delimiter(&text);
                    let text = title_as_cell(&text);
                    let gap = gap.max(line.gap);
                    let mut entry = Entry { line: line.number, gap, text, has_columns };
                    if self.is_numbered {
                        drop_ordinal(&mut entry);
                    }
                    return Ok(Some(entry));
                }
                // A spreadsheet saves a blank row as its delimiters.
                None => gap = Gap::Blank,
            }
        }
        Ok(None)
    }
}

struct Stack {
    decks: Decks,
    blanks_end_decks: bool,
    /// Where the deck in hand began.
    first_line: u64,
    /// The first line that follows a comment within a deck, which may be a title such as `#9 Dream`.
    after_comment: Option<u64>,
}

impl Stack {
    fn add(&mut self, entry: &Entry) -> Result<(), Error> {
        if self.decks.is_complete() || self.blanks_end_decks && entry.gap == Gap::Blank {
            self.end_deck()?;
        }
        let held = self.decks.held();
        if held == 0 {
            if self.decks.cards.kind(&entry.text).is_none() {
                return Ok(());
            }
            self.first_line = entry.line;
        } else if entry.gap == Gap::Comment {
            self.after_comment.get_or_insert(entry.line);
        }
        self.decks.push(&entry.text, entry.line).map_err(|error| {
            let size = self.decks.cards.deck().len();
            error.adding(&format!(
                ", and the deck from line {} has only {held} of its {size}",
                self.first_line
            ))
        })
    }

    fn end_deck(&mut self) -> Result<(), Error> {
        if self.decks.held() == 0 {
            return Ok(());
        }
        self.decks
            .end_deck(self.first_line)
            .map_err(|error| error.adding(", in the deck that begins there"))
    }
}
