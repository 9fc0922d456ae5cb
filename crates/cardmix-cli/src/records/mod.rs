//! Reads recorded decks as people save them, a row at a time, into an audit.

mod json;
mod labels;
mod layout;
mod rows;
mod text;

use cardmix::perm::Deck;
use cardmix::sim::Audit;
use layout::Layout;
use rows::Row;
use std::io::{self, Read};

/// Rows that are held back to work out the layout.
const SAMPLE: usize = 64;

/// What is wrong with the file.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub(crate) struct Fault(String);

impl Fault {
    fn at(line: u64, problem: impl std::fmt::Display) -> Self {
        Self(format!("line {line}: {problem}"))
    }
}

impl From<io::Error> for Fault {
    fn from(error: io::Error) -> Self {
        Self(format!("cannot read the decks: {error}"))
    }
}

pub(crate) struct Options {
    pub(crate) start: Option<Deck>,
    pub(crate) is_chained: bool,
    pub(crate) header_rows: Option<usize>,
    pub(crate) seed: u64,
}

pub(crate) struct Reading {
    pub(crate) audit: Audit,
    pub(crate) start: Deck,
    pub(crate) rows: u64,
    pub(crate) header_lines: Vec<u64>,
    pub(crate) index_columns: usize,
}

pub(crate) fn read(bytes: impl Read, options: &Options) -> Result<Reading, Fault> {
    let (mut sample, mut settled, mut to_skip) =
        (Vec::new(), None, options.header_rows.unwrap_or(0));
    let mut header_lines = Vec::new();
    let labels: Vec<_> = options
        .start
        .iter()
        .flat_map(|deck| (0..deck.kind_count()).filter_map(|kind| deck.label(kind)))
        .collect();
    rows::each(bytes, &labels.concat(), &mut |row: &Row| {
        if to_skip > 0 {
            to_skip -= 1;
            header_lines.extend((header_lines.len() < SAMPLE).then_some(row.line));
        } else if let Some((layout, reading)) = &mut settled {
            add(layout, reading, row)?;
        } else {
            sample.push(row.clone());
            settled = (sample.len() == SAMPLE).then(|| settle(&sample, options)).transpose()?;
        }
        Ok(())
    })?;
    let (_, mut reading) = settled.map_or_else(|| settle(&sample, options), Ok)?;
    reading.header_lines.extend(header_lines);
    if options.is_chained && options.start.is_none() && reading.rows < 2 {
        return Err(Fault("chained decks need two rows, or one and --start".to_owned()));
    }
    Ok(reading)
}

fn settle(sample: &[Row], options: &Options) -> Result<(Layout, Reading), Fault> {
    let mut layout = Layout::find(sample, options)?;
    let (headers, mut decks) = sample.split_at(layout.header_rows);
    let begin = |start: &Deck| {
        if options.is_chained {
            Audit::chained(start, options.seed)
        } else {
            Audit::new(start, options.seed)
        }
        .map_err(|error| Fault(error.to_string()))
    };
    let (audit, start, header_lines) = (
        begin(layout.cards())?,
        layout.cards().clone(),
        headers.iter().map(|row| row.line).collect(),
    );
    let mut reading =
        Reading { audit, start, rows: 0, header_lines, index_columns: layout.index_columns };
    if let Some((first, rest)) =
        decks.split_first().filter(|_| options.is_chained && options.start.is_none())
    {
        // It is checked as a record is, and then the audit begins again from it.
        add(&mut layout, &mut reading, first)?;
        layout.start_from(first)?;
        (reading.audit, reading.start, decks) =
            (begin(layout.cards())?, layout.cards().clone(), rest);
    }
    decks.iter().try_for_each(|row| add(&mut layout, &mut reading, row))?;
    Ok((layout, reading))
}

fn add(layout: &mut Layout, reading: &mut Reading, row: &Row) -> Result<(), Fault> {
    reading.rows += 1;
    reading.audit.record(layout.kinds(row)?).map_err(|error| Fault::at(row.line, error))
}
