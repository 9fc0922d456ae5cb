//! Empty cells among the cards. A row drops them, which is safe only where the other decks or the
//! start show that no card is missing.

use crate::Error;
use crate::row::Row;
use itertools::Itertools;
use std::collections::HashSet;
use std::ops::Range;

/// The columns that are empty in every row, as a margin or a gutter of a spreadsheet is.
#[derive(Default)]
pub(crate) struct EmptyColumns(HashSet<usize>);

impl EmptyColumns {
    pub(crate) fn find(rows: &[Row]) -> Self {
        let used: HashSet<usize> = rows.iter().flat_map(Row::columns).collect();
        let first_used = used.iter().copied().min().unwrap_or(0);
        let rows_by_column = rows.iter().flat_map(Row::holes).map(|hole| hole.column).counts();
        // One row cannot show that a hole after its first cell is a gutter.
        let is_empty = |&(column, rows): &(usize, usize)| {
            !used.contains(&column) && (rows > 1 || column < first_used)
        };
        Self(rows_by_column.into_iter().filter(is_empty).map(|(column, _)| column).collect())
    }

    /// Refuses any other empty cell that comes just before one of these cells.
    pub(crate) fn check(&self, row: &Row, cells: Range<usize>) -> Result<(), Error> {
        let mut holes = row.holes().filter(|hole| cells.contains(&hole.cells_before));
        match holes.find(|hole| !self.0.contains(&hole.column)) {
            Some(hole) => {
                let problem = format!(
                    "cell {} is empty, and cards follow it; fill it in, or end the row there",
                    hole.column + 1
                );
                Err(Error::at(row.line, problem))
            }
            None => Ok(()),
        }
    }
}
