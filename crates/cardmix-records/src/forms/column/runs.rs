//! Sees that a column which is read as one order is really several, because another column divides it
//! into runs in which no card comes twice.

use super::entries::Entry;
use super::header::Header;
use crate::Error;
use crate::error::excerpt;
use crate::forms::hints::names_a_run;
use crate::labels::fingerprint;
use crate::row::Row;
use itertools::Itertools;

/// The first columns, which are looked at.
const MOST_COLUMNS: usize = 32;

/// Runs without a repeat are no accident if one order would put this many equal pairs within them.
const TELLING_PAIRS: f64 = 5.0;

/// For each column, a fingerprint of its cell in each row.
pub(super) struct Runs(Vec<Vec<u64>>);

fn pairs<T: Eq + std::hash::Hash>(items: impl Iterator<Item = T>) -> f64 {
    items.counts().into_values().map(|count| count as f64 * (count - 1) as f64 / 2.0).sum()
}

impl Runs {
    pub(super) fn new(header: &Header) -> Self {
        Self(vec![Vec::new(); header.names.len().min(MOST_COLUMNS)])
    }

    pub(super) fn add(&mut self, row: &Row) {
        for (column, cells) in self.0.iter_mut().enumerate() {
            cells.push(fingerprint(row.cell(column).unwrap_or_default()));
        }
    }

    pub(super) fn check(&self, header: &Header, entries: &[Entry]) -> Result<(), Error> {
        let cards = || entries.iter().map(|entry| &entry.cell);
        let (alike, all) = (pairs(cards()), pairs(entries.iter().map(|_| ())));
        let divides = |(heading, cells): &(&str, &Vec<u64>)| {
            let expected = alike * pairs(cells.iter()) / all;
            let are_runs = cells.iter().dedup().all_unique() && !cells.iter().all_equal();
            let is_telling = expected >= TELLING_PAIRS && pairs(cells.iter().zip(cards())) == 0.0;
            are_runs && (is_telling || expected > 0.0 && names_a_run(heading))
        };
        let Some((heading, _)) = header.names.cells().zip(&self.0).find(divides) else {
            return Ok(());
        };
        let heading = excerpt(heading);
        Err(Error::new(format!(
            "this column seems to hold an order for each `{heading}`; add --group {heading}, or if it is one order, name its cards with --start"
        )))
    }
}
