//! One order, in one column of a table, as the results of a draw are published. [`records`] reads
//! several from such a table.
//!
//! Here an empty cell keeps its place and a quoted one may hold anything, so the table is read as
//! strict CSV, with the delimiter of the header that names the column.

mod entries;
mod header;
pub(crate) mod records;
mod runs;

use super::decks::Decks;
use crate::calendar::Day;
use crate::cards::Cards;
use crate::error::excerpt;
use crate::labels::{Naming, narrowed, number};
use crate::layout::check_repeats;
use crate::limits::MAX_TABLE_BYTES;
use crate::options::Options;
use crate::table::Table;
use crate::text::whole_text;
use crate::{Error, Form, Reading};
use cardmix_audit::limits::MAX_AUDIT_CARDS;
use entries::{Entry, cell_of, each_row};
use header::Header;
use itertools::Itertools;
use std::io::Read;

/// Among fewer numbers, the last may well be the sum of the rest by chance, as in `0 2 1 3`.
const FEWEST_TERMS_OF_A_TOTAL: usize = 5;

pub(crate) fn read(text: impl Read, name: &str, options: &Options) -> Result<Reading, Error> {
    if options.starts_from_first_record() {
        return Err(Error::new("a column holds one order, so --chained needs --start too"));
    }
    let text = whole_text(text, MAX_TABLE_BYTES, "table")?;
    let header = Header::find(Table::new(&text)?, name)?;
    let (column, mut entries, mut runs) =
        (header.column(name)?, Vec::new(), runs::Runs::new(&header));
    let doubts = each_row(&header, column, |row| {
        let cell = cell_of(row, &header, column)?;
        if entries.len() == MAX_AUDIT_CARDS {
            runs.check(&header, &entries)?;
            return Err(Error::at(
                row.line,
                format!("the column is longer than the limit of {MAX_AUDIT_CARDS} cards"),
            ));
        }
        entries.push(Entry::new(row.line, cell));
        runs.add(row);
        Ok(())
    })?;
    if options.start.as_ref().is_none_or(|start| start.len() != entries.len()) {
        runs.check(&header, &entries)?;
    }
    let Some(first) = entries.first() else {
        return Err(Error::at(header.names.line, "no rows follow this header"));
    };

    let naming = Naming::of_most(entries.iter().map(|entry| narrowed(&entry.cell)));
    let mut labels = entries.iter().map(|entry| naming.label(&entry.cell)).collect_vec();
    if options.start.is_none() {
        check_entries(&entries, &labels, naming)?;
    }
    let are_days = labels.iter().all(|label| Day::named(label).is_some());
    let cards = if are_days && options.start.is_none() {
        labels.sort_by_cached_key(|label| Day::named(label));
        Cards::new(&labels, naming)?
    } else {
        Cards::of_start(&labels, naming, options)?
    };
    let mut decks = Decks::new(cards, Form::Column, options)?;
    entries.iter().try_for_each(|entry| decks.push(&entry.cell, entry.line))?;
    decks.end_deck(first.line)?;
    decks.reading.header_lines.push(header.names.line);
    decks.reading.cautions.extend(doubts.cautions());
    decks.finish()
}

/// With one order and no start, nothing else would show a total at the foot, or a number typed twice.
fn check_entries(entries: &[Entry], labels: &[String], naming: Naming) -> Result<(), Error> {
    if let Some(stray) = entries.iter().find(|entry| naming.rules_out(&entry.cell)) {
        let problem = format!(
            "`{}` is not like the rest of its column; remove it, or name the cards with --start",
            excerpt(&stray.cell)
        );
        return Err(Error::at(stray.line, problem));
    }
    if let Some(total) = entries.last().filter(|_| ends_in_its_sum(labels)) {
        let problem = format!(
            "`{}` is the sum of its column, so it may be a total; remove it, or name the cards with --start",
            excerpt(&total.cell)
        );
        return Err(Error::at(total.line, problem));
    }
    let doubled = labels.iter().duplicates().next();
    let last_copy = labels.iter().rposition(|label| Some(label) == doubled).unwrap_or(0);
    check_repeats(labels, naming, entries[last_copy].line)
}

fn ends_in_its_sum(labels: &[String]) -> bool {
    let Some((last, terms)) = labels.split_last() else { return false };
    let sum = terms.iter().try_fold(0_u64, |sum, term| sum.checked_add(number(term)?));
    terms.len() >= FEWEST_TERMS_OF_A_TOTAL && sum.is_some() && sum == number(last)
}
