//! A learned score, and the sheet on which outcomes are scored.

use super::cells::Family;
use super::pooling::LANES;
use super::table::{Card, Outcome, Table};

/// The event that an outcome's score is above a cut. Once made it never changes, so fresh trials
/// measure it without bias, however it was learned.
#[derive(Debug, Clone)]
pub struct Score {
    /// The weight of each cell of each family. A family that has no say has none.
    pub(super) weights: Vec<Vec<f32>>,
    pub(super) cut: f32,
    /// What the family with the most say looks at.
    pub(super) name: &'static str,
    pub(super) cost: f64,
}

impl Score {
    /// The work of scoring one outcome, in nanoseconds.
    pub fn cost(&self) -> f64 {
        self.cost
    }
}

/// One outcome, with its cells in each family once they are asked for.
pub(super) struct Sheet<'a> {
    table: &'a Table,
    families: &'a [Family],
    outcome: Outcome,
    cells: Vec<Vec<u16>>,
    is_found: Vec<bool>,
}

impl<'a> Sheet<'a> {
    pub(super) fn new(table: &'a Table, families: &'a [Family]) -> Self {
        let count = families.len();
        Self {
            table,
            families,
            outcome: Outcome::default(),
            cells: vec![Vec::new(); count],
            is_found: vec![false; count],
        }
    }

    pub(super) fn read(&mut self, deck: &[Card]) {
        self.table.read(deck, &mut self.outcome);
        self.is_found.fill(false);
    }

    pub(super) fn cells(&mut self, family: usize) -> &[u16] {
        if !std::mem::replace(&mut self.is_found[family], true) {
            self.families[family].find(&self.outcome, &mut self.cells[family]);
        }
        &self.cells[family]
    }

    pub(super) fn total(&mut self, score: &Score) -> f32 {
        let mut total = 0.0;
        for (family, weights) in
            score.weights.iter().enumerate().filter(|(_, weights)| !weights.is_empty())
        {
            // Four sums side by side need not wait for each other.
            let (fours, rest) = self.cells(family).as_chunks::<4>();
            let mut sums = [0f32; 4];
            for cells in fours {
                sums = std::array::from_fn(|lane| sums[lane] + weights[usize::from(cells[lane])]);
            }
            total += sums.iter().sum::<f32>()
                + rest.iter().map(|&cell| weights[usize::from(cell)]).sum::<f32>();
        }
        total
    }

    pub(super) fn is_above(&mut self, score: &Score) -> bool {
        self.total(score) > score.cut
    }

    /// One family's score in each of its poolings.
    pub(super) fn lane_totals(&mut self, family: usize, weights: &[[f32; LANES]]) -> [f32; LANES] {
        let add = |sums: [f32; LANES], cell: u16| -> [f32; LANES] {
            let weights = weights[usize::from(cell)];
            std::array::from_fn(|lane| sums[lane] + weights[lane])
        };
        let (twos, rest) = self.cells(family).as_chunks::<2>();
        let (mut even, mut odd) = ([0f32; LANES], [0f32; LANES]);
        for &[first, second] in twos {
            (even, odd) = (add(even, first), add(odd, second));
        }
        even = rest.iter().copied().fold(even, add);
        std::array::from_fn(|lane| even[lane] + odd[lane])
    }
}
