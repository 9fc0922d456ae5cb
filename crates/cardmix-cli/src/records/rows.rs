//! Splits text into rows of cells.

use super::{Fault, json, text};
use crate::spreadsheet;
use std::io::{BufRead, BufReader, Cursor, Read};

/// Bytes in one row.
pub(super) const MAX_ROW_BYTES: usize = 1 << 20;

const DELIMITERS: [char; 4] = ['|', ';', ',', '\t'];

/// Cells in one buffer, which the next row reuses.
#[derive(Clone, Default)]
pub(super) struct Row {
    pub(super) line: u64,
    text: String,
    ends: Vec<usize>,
}

impl Row {
    pub(super) fn restart(&mut self, line: u64) {
        self.line = line;
        self.text.clear();
        self.ends.clear();
    }

    pub(super) fn push(&mut self, cell: &str) {
        self.text.push_str(cell);
        self.ends.push(self.text.len());
    }

    pub(super) fn len(&self) -> usize {
        self.ends.len()
    }

    pub(super) fn is_too_long(&self) -> bool {
        self.text.len() + self.len() > MAX_ROW_BYTES
    }

    pub(super) fn cells(&self) -> impl Iterator<Item = &str> {
        self.ends.iter().scan(0, |start, &end| Some(&self.text[std::mem::replace(start, end)..end]))
    }
}

pub(super) type Sink<'a> = dyn FnMut(&Row) -> Result<(), Fault> + 'a;

/// Gives each row that is not empty. Characters of the known `labels` are never punctuation.
pub(super) fn each(bytes: impl Read, labels: &str, sink: &mut Sink) -> Result<(), Fault> {
    let (mut source, mut head) = (text::decoded(bytes, labels)?, Vec::new());
    source.by_ref().take(1 << 12).read_to_end(&mut head)?;
    let is_json = json::begins(&String::from_utf8_lossy(&head));
    let mut source = BufReader::with_capacity(1 << 16, Cursor::new(head).chain(source));
    if is_json {
        return json::each(source, sink);
    }
    let (mut bytes, mut row) = (Vec::new(), Row::default());
    for line in 1.. {
        bytes.clear();
        match source.by_ref().take(MAX_ROW_BYTES as u64 + 1).read_until(b'\n', &mut bytes)? {
            0 => break,
            length if length > MAX_ROW_BYTES => {
                return Err(Fault::at(
                    line,
                    format!("it is longer than the limit of {MAX_ROW_BYTES} bytes"),
                ));
            }
            _ => row.restart(line),
        }
        split(&String::from_utf8_lossy(&bytes), labels, &mut row);
        if row.len() > 0 {
            sink(&row)?;
        }
    }
    Ok(())
}

fn split(line: &str, labels: &str, row: &mut Row) {
    let line = line.trim().trim_matches(['\u{feff}', '\u{1a}']);
    let line = line
        .contains('#')
        .then(|| line.split_once(" # ").or_else(|| line.split_once("\t# ")))
        .flatten()
        .map_or(line, |(cards, _)| cards);
    let is_list = line.starts_with(['[', '(', '{'])
        && line.trim_end_matches(',').ends_with([']', ')', '}'])
        && !labels.contains(['[', '{']);
    let line = if is_list { line.trim_matches(['[', '(', '{', ']', ')', '}', ',']) } else { line };
    let counts = DELIMITERS.map(|delimiter| {
        (
            if labels.contains(delimiter) {
                0
            } else {
                line.bytes().filter(|&byte| byte == delimiter as u8).count()
            },
            delimiter,
        )
    });
    let mut push = |cell: &str| {
        let cell = cell.trim();
        let cell = if is_list { cell.trim_matches('\'') } else { spreadsheet::from_text(cell) };
        match cell.trim_matches('"') {
            "" => {}
            bare if bare.len() == cell.len() => row.push(cell),
            // Only a quoted cell doubles its quotes, and its apostrophe lies inside them.
            _ => match cell.strip_prefix('"').and_then(|inner| inner.strip_suffix('"')) {
                Some(inner) => {
                    row.push(spreadsheet::from_text(&inner.trim().replace("\"\"", "\"")))
                }
                None => row.push(if labels.contains('"') { cell } else { cell.trim_matches('"') }),
            },
        }
    };
    match counts.into_iter().max_by_key(|(count, _)| *count) {
        // One delimiter only sets an index or a name apart from cards that are split by spaces.
        Some((count, delimiter))
            if count > 1 || count == 1 && line.split_whitespace().count() < 3 =>
        {
            line.split(delimiter).for_each(&mut push)
        }
        Some((1, delimiter))
            if line
                .split(delimiter)
                .next()
                .is_some_and(|name| name.split_whitespace().count() < 3) =>
        {
            line.split(delimiter).flat_map(str::split_whitespace).for_each(&mut push)
        }
        _ => line.split_whitespace().for_each(&mut push),
    }
}
