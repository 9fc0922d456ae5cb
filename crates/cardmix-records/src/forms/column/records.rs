//! Many records in the named columns of a table: one in each row, as a lottery's draws are published, or
//! one in each group of rows, as a log has its plays.

use super::entries::{Entry, cell_of, each_row};
use super::header::Header;
use crate::cards::{Cards, check_deck_size};
use crate::forms::decks::Decks;
use crate::forms::partial;
use crate::labels::{Naming, fingerprint, folded, is_numbering, narrowed, number};
use crate::limits::{MAX_TABLE_BYTES, MAX_TABLE_CELLS};
use crate::options::Options;
use crate::table::Table;
use crate::text::whole_text;
use crate::{Error, Form, Reading};
use itertools::Itertools;
use std::{collections::HashMap, io::Read};

/// The cells that decide how cards are named.
const SAMPLE_CELLS: usize = 1_000;

/// The headings of a column that numbers the rows of each record in a log.
const PLACES: [&str; 6] = ["pos", "position", "order", "slot", "seq", "sequence"];

/// Which columns hold the cards, and which one says what record a row belongs to.
#[derive(Debug, Clone, Default)]
pub(crate) struct Named {
    pub(crate) columns: Vec<String>,
    pub(crate) group: Option<String>,
}

/// The records of a table, none of which is empty.
pub(crate) struct Records {
    each: Vec<Vec<Entry>>,
    header_line: u64,
    cautions: Vec<String>,
    is_log: bool,
}

/// The header, and the columns of the cards. Names may be joined by commas, if no heading holds them so.
fn find<'a>(table: Table<'a>, names: &[String]) -> Result<(Header<'a>, Vec<usize>), Error> {
    let with = |names: Vec<&str>| {
        let first = names
            .first()
            .ok_or_else(|| Error::new("--group needs --column, to name the column of the cards"))?;
        let header = Header::find(table, first)?;
        let columns: Vec<usize> = names.iter().map(|name| header.column(name)).try_collect()?;
        if !columns.iter().all_unique() {
            return Err(Error::new("a column is named twice"));
        }
        Ok((header, columns))
    };
    with(names.iter().map(String::as_str).collect())
        .or_else(|_| with(names.iter().flat_map(|name| name.split(',')).map(str::trim).collect()))
}

/// The numbers of a cell such as `01 10 12 23` or `1-10-12`, or else the cell itself.
fn cards_in(cell: &str) -> Vec<&str> {
    let parts = cell.split([' ', '-', ',', ';', '|']).filter(|part| !part.is_empty()).collect_vec();
    if !parts.is_empty() && parts.iter().all(|part| number(part).is_some()) {
        parts
    } else {
        vec![cell]
    }
}

impl Records {
    pub(crate) fn read(text: impl Read, named: &Named) -> Result<Self, Error> {
        let text = whole_text(text, MAX_TABLE_BYTES, "table")?;
        let (header, columns) = find(Table::new(&text)?, &named.columns)?;
        let group = named.group.as_ref().map(|name| header.column(name)).transpose()?;
        if group.is_some_and(|group| columns.contains(&group)) {
            return Err(Error::new("--group and --column must name different columns"));
        }
        let (mut each, mut by_group, mut cells) = (Vec::<Vec<Entry>>::new(), HashMap::new(), 0);
        let is_a_place = |heading: &str| PLACES.contains(&&*folded(heading));
        let place_column = header.names.cells().positions(is_a_place).find(|column| {
            group.is_some_and(|group| group != *column) && !columns.contains(column)
        });
        let mut places = HashMap::new();
        let doubts = each_row(&header, columns[0], |row| {
            let key = group.map(|group| cell_of(row, &header, group)).transpose()?;
            let key = key.map(|key| {
                number(&narrowed(key)).map_or_else(|| key.to_owned(), |number| number.to_string())
            });
            let index = key.map_or(each.len(), |key| *by_group.entry(key).or_insert(each.len()));
            each.resize_with(each.len().max(index + 1), Vec::new);
            let named: Vec<&str> =
                columns.iter().map(|&column| cell_of(row, &header, column)).try_collect()?;
            // In a log a row is one card, whatever its title, and its rank and suit may have a column each.
            let as_one = named.join(" ");
            let cards = if group.is_some() {
                vec![&*as_one]
            } else {
                named.into_iter().flat_map(cards_in).collect()
            };
            cells += cards.len();
            each[index].extend(cards.into_iter().map(|card| Entry::new(row.line, card)));
            places.extend(
                place_column
                    .and_then(|column| number(row.cell(column)?))
                    .map(|place| (row.line, place)),
            );
            if cells > MAX_TABLE_CELLS {
                return Err(Error::at(
                    row.line,
                    format!("the columns hold more than the limit of {MAX_TABLE_CELLS} cards"),
                ));
            }
            Ok(())
        })?;
        if each.is_empty() {
            return Err(Error::at(header.names.line, "no rows follow this header"));
        }
        let mut cautions = doubts.cautions().collect_vec();
        let place = |entry: &Entry| places.get(&entry.line).copied();
        if places.len() == cells && !each.iter().all(|record| record.is_sorted_by_key(place)) {
            each.iter_mut().for_each(|record| record.sort_by_key(place));
            let heading =
                place_column.and_then(|column| header.names.cell(column)).unwrap_or_default();
            cautions.push(format!("The rows of each record are put in the order of `{heading}`."));
        }
        Ok(Self { each, header_line: header.names.line, cautions, is_log: group.is_some() })
    }

    fn cells(&self) -> impl Iterator<Item = &str> {
        self.each.iter().flatten().map(|entry| &*entry.cell)
    }

    fn naming(&self) -> Naming {
        Naming::of_most(self.cells().take(SAMPLE_CELLS).map(narrowed))
    }

    fn finish(&self, mut reading: Reading) -> Reading {
        reading.header_lines.push(self.header_line);
        reading.cautions.extend(self.cautions.iter().cloned());
        reading
    }

    pub(crate) fn as_whole_decks(&self, options: &Options) -> Result<Reading, Error> {
        let naming = self.naming();
        // A record of the middle length names the cards, so that a stray row gets the error.
        let usual = self.each.iter().sorted_by_key(|record| record.len()).nth(self.each.len() / 2);
        let labels =
            usual.into_iter().flatten().map(|entry| naming.label(&entry.cell)).collect_vec();
        let advised = |error: Error| {
            error
                .adding("; if each holds only the first cards of a deck, add --partial and --start")
        };
        let mut decks =
            Decks::new(Cards::of_start(&labels, naming, options)?, Form::Table, options)
                .map_err(advised)?;
        for record in &self.each {
            record
                .iter()
                .try_for_each(|entry| decks.push(&entry.cell, entry.line))
                .map_err(advised)?;
            decks.end_deck(record[0].line).map_err(advised)?;
        }
        Ok(self.finish(decks.finish()?))
    }

    pub(crate) fn as_first_cards(&self, options: &Options) -> Result<Reading, Error> {
        let mut cards =
            partial::start_cards(self.cells().take(SAMPLE_CELLS), options).map_err(|error| {
                match options.start {
                    None => error.adding(&format!(
                        "; the number of cards will do, which here is at least {}",
                        self.cells().unique().count()
                    )),
                    Some(_) => error,
                }
            })?;
        let numbers = cards.deck().labels().map(String::from).collect_vec();
        let unknown =
            self.cells().take(SAMPLE_CELLS).filter(|cell| cards.find(cell).is_none()).count();
        let is_by_name = self.is_log
            && is_numbering(&numbers)
            && 2 * unknown > self.cells().take(SAMPLE_CELLS).count();
        if is_by_name {
            cards = self.library(numbers.len())?;
        }
        let mut reading = partial::begin(&cards, options)?;
        if is_by_name {
            reading.cautions.push("The start gives only the number of cards, so their order is arbitrary, and those that never came are named `unseen`.".to_owned());
        }
        for record in &self.each {
            let kind = |entry: &Entry| {
                cards.kind(&entry.cell).ok_or_else(|| Error::unknown_card(entry.line, &entry.cell))
            };
            let mut kinds: Vec<usize> = record.iter().map(kind).try_collect()?;
            partial::record(&mut reading, &mut kinds, record[0].line, options)?;
        }
        Ok(self.finish(reading))
    }

    /// A deck of `size` distinct cards, among which are all that were seen.
    fn library(&self, size: usize) -> Result<Cards, Error> {
        let naming = self.naming();
        let mut labels =
            self.cells().unique().map(|cell| naming.label(cell)).unique().collect_vec();
        check_deck_size(labels.len())?;
        if labels.len() > size {
            return Err(Error::new(format!(
                "the log has {} different cards, but --start has only {size}",
                labels.len()
            )));
        }
        labels.extend((1..=size - labels.len()).map(|number| format!("unseen·{number}")));
        // With the seen ones first, the audit would find that cards come from the top.
        labels.sort_by_cached_key(|label| fingerprint(label));
        Cards::new(&labels, naming)
    }
}
