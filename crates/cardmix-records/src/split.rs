//! Splits a line of text into cells.
//!
//! Files are pasted together from many sources, so each line is judged alone: its commonest delimiter
//! splits it, and spaces do if it has none. Empty cells are dropped, and the row notes where.

use crate::quotes;
use crate::row::Row;
use crate::text::Line;
use std::borrow::Cow;

/// In rising order of preference, where a line has as many of two.
pub(crate) const DELIMITERS: [char; 4] = ['|', ';', ',', '\t'];

/// The commas of Chinese and Japanese text.
const WIDE_COMMAS: [char; 2] = ['，', '、'];

/// A byte-order mark from a file that was appended, and the end-of-file mark of DOS.
const STRAY_MARKS: [char; 2] = ['\u{feff}', '\u{1a}'];

/// A name before a single delimiter has fewer words than this, as "Game 12" does.
const WORDS_OF_A_DECK: usize = 3;

/// Knows which punctuation belongs to the start's labels, and so is none.
pub(crate) struct Splitter {
    delimiters: Vec<char>,
    has_lists: bool,
    has_quotes: bool,
    has_phrases: bool,
}

/// How a line wraps its cells.
#[derive(Clone, Copy)]
enum Style {
    /// As a program prints a list: `['AS', 'KD']`.
    List,
    /// As a spreadsheet saves a row.
    Table,
}

impl Splitter {
    pub(crate) fn new(label_text: &str) -> Self {
        Self {
            delimiters: DELIMITERS.into_iter().filter(|&mark| !label_text.contains(mark)).collect(),
            has_lists: !label_text.contains(['[', '{']),
            has_quotes: !label_text.contains('"'),
            has_phrases: label_text.contains([' ', ',']),
        }
    }

    pub(crate) fn split(&self, line: &Line, row: &mut Row) {
        row.restart(line.number);
        let mut text = content(&line.text);
        let mut style = Style::Table;
        let opens = text.starts_with(['[', '(', '{']);
        if self.has_lists && opens && text.trim_end_matches(',').ends_with([']', ')', '}']) {
            text = text.trim_matches(['[', '(', '{', ']', ')', '}', ',']);
            style = Style::List;
        }
        // Tabs that open a line are empty cells if tabs split it, and otherwise an indent.
        let leading_tabs = line.text.bytes().take_while(|&byte| byte == b'\t').count();
        if leading_tabs > 0
            && (text.contains('\t') || !text.contains(' ') && !self.has_delimiter(text))
        {
            (0..leading_tabs).for_each(|_| row.push_hole());
        }
        row.has_open_quote = self.has_quotes && quotes::is_left_open(text, &self.delimiters);
        let mut push = |cell: &str| match self.unwrapped(cell, style) {
            Some(cell) => row.push(&cell),
            None => row.push_hole(),
        };

        // A label that holds a comma is in quotes, so with those masked a comma splits as usual.
        let may_have_labels_in_quotes = (self.has_quotes || self.has_phrases) && text.contains('"');
        if may_have_labels_in_quotes {
            let delimiters = [&self.delimiters[..], &[',']].concat();
            if let Some(mask) = quotes::masked(text, &delimiters, self.has_phrases) {
                let place_of = |cell: &str| cell.as_ptr().addr() - mask.as_ptr().addr();
                return each_cell(&mask, &delimiters, |cell| {
                    push(&text[place_of(cell)..][..cell.len()]);
                });
            }
        }
        each_cell(text, &self.delimiters, push);
    }

    /// The whole line as one cell, less the empty columns that a spreadsheet leaves beside it.
    pub(crate) fn whole_line<'a>(&self, line: &'a Line) -> Option<Cow<'a, str>> {
        self.unwrapped(content(&line.text).trim_matches(&self.delimiters[..]), Style::Table)
    }

    pub(crate) fn has_delimiter(&self, text: &str) -> bool {
        text.contains(&self.delimiters[..])
    }

    /// A cell without its blanks and quotes, unless nothing else is there.
    #[inline]
    fn unwrapped<'a>(&self, cell: &'a str, style: Style) -> Option<Cow<'a, str>> {
        // Nearly every cell begins and ends with a letter or a digit, and needs nothing done.
        let bytes = cell.as_bytes();
        if bytes.first()?.is_ascii_alphanumeric() && bytes.last()?.is_ascii_alphanumeric() {
            return Some(cell.into());
        }
        let cell = match style {
            Style::List => cell.trim().trim_matches('\''),
            Style::Table => without_apostrophe(cell.trim()),
        };
        let bare = cell.trim_matches('"');
        if bare.trim().is_empty() {
            return None;
        }
        // Only a quoted cell doubles its quotes, and its apostrophe lies inside them.
        Some(match cell.strip_prefix('"').and_then(|inner| inner.strip_suffix('"')) {
            Some(inner) => {
                without_apostrophe(&inner.trim().replace("\"\"", "\"")).to_owned().into()
            }
            None if self.has_quotes => bare.into(),
            None => cell.into(),
        })
    }
}

/// Gives `push` each slice of `text` that is a cell.
fn each_cell(text: &str, delimiters: &[char], push: impl FnMut(&str)) {
    let count = |&mark: &char| (memchr::memchr_iter(mark as u8, text.as_bytes()).count(), mark);
    let commonest = delimiters.iter().map(count).max_by_key(|&(count, _)| count);
    let is_name = |words: &str| words.split_whitespace().count() < WORDS_OF_A_DECK;
    match commonest {
        Some((2.., delimiter)) => text.split([delimiter]).for_each(push),
        Some((1, delimiter)) if is_name(text) => text.split(delimiter).for_each(push),
        // One delimiter only sets an index or a name apart from cards that are split by spaces.
        Some((1, delimiter)) if text.split(delimiter).next().is_some_and(is_name) => {
            text.split(delimiter).flat_map(str::split_whitespace).for_each(push);
        }
        _ if !text.is_ascii() && text.matches(WIDE_COMMAS).count() > 1 => {
            text.split(WIDE_COMMAS).for_each(push);
        }
        // This is quicker, and splits alike but for the vertical tab.
        _ if text.is_ascii() && !text.contains('\u{b}') => {
            text.split_ascii_whitespace().for_each(push)
        }
        _ => text.split_whitespace().for_each(push),
    }
}

/// A line without its blanks, or a comment at its end.
fn content(line: &str) -> &str {
    let line = line.trim().trim_matches(STRAY_MARKS);
    if !line.contains('#') {
        return line;
    }
    let comment = line.find(" # ").or_else(|| line.find("\t# "));
    &line[..comment.unwrap_or(line.len())]
}

/// Text that begins like a formula is saved behind an apostrophe, so that no spreadsheet runs it.
pub(crate) fn without_apostrophe(cell: &str) -> &str {
    let is_guarded = |text: &&str| text.trim_start_matches('\'').starts_with(['=', '+', '-', '@']);
    cell.strip_prefix('\'').filter(is_guarded).unwrap_or(cell)
}
