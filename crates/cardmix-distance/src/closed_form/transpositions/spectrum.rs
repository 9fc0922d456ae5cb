//! The eigenvalues of random transpositions (Diaconis and Shahshahani, 1981).
//!
//! After k steps the likelihood ratio is Σ d·rᵏ·χ, over the shapes of n boxes. Here χ is the shape's
//! character, d its dimension, and r = (n + 2c)/n², where the content c sums column less row over
//! the boxes. Characters are orthonormal, so any part of that sum has the l² norm √(Σ d²·r²ᵏ).
//!
//! The depth of a shape is the number of boxes outside its first row or its first column, whichever
//! is longer. Deep shapes fade first.

use crate::Float;
use crate::tally::Sum;
use crate::value::float;

/// Shapes may be left out once their norm is this share of the whole, and no more than this
/// outright. It is about the rounding error of the chain.
const TOLERANCE: f64 = 2e-12;

/// The greatest depth at which no shape has both a long first row and a long first column.
pub(super) fn greatest_depth(cards: usize) -> usize {
    cards.saturating_sub(2) / 2
}

/// A guess at [`Spectrum::onset`]. The shape of two equal rows decides it, with d near 2ⁿ/√n³
/// and r near 1/2.
pub(super) fn rough_onset(cards: usize) -> u64 {
    let n = cards.max(1) as f64;
    (n - 1.5 * n.log2() - TOLERANCE.log2()) as u64
}

/// Which shapes are summed.
#[derive(Clone, Copy)]
pub(super) struct Truncation {
    /// The greatest depth among them.
    pub(super) depth: usize,
    /// At least the l² norm of the others.
    pub(super) omitted: f64,
    /// The l² norm of all but the single row.
    pub(super) whole: f64,
}

#[derive(Clone)]
pub(super) struct Spectrum {
    cards: usize,
    /// Σ d² by |n + 2c|/2, and then by depth, without the single row. The last depth stands for all
    /// beyond the greatest.
    weights: Vec<Vec<Sum>>,
    onset: u64,
}

/// The lower rows of a shape, which is built from the bottom up.
#[derive(Clone, Copy)]
struct Base {
    boxes: usize,
    top_row: usize,
    content: i64,
    /// The product of the hook lengths, which rows above do not change.
    hooks: f64,
}

impl Spectrum {
    pub(super) fn new(cards: usize) -> Self {
        let weights = vec![vec![Sum::default(); greatest_depth(cards) + 2]; cards * cards / 2 + 1];
        let mut spectrum = Self { cards, weights, onset: 0 };
        let mut factorials = vec![1.0];
        for count in 1..=cards {
            factorials.push(factorials[count - 1] * count as f64);
        }
        let nothing = Base { boxes: 0, top_row: 1, content: 0, hooks: 1.0 };
        spectrum.add_shapes(nothing, &mut Vec::new(), &factorials);
        let is_too_early = |steps: u64| {
            let norms = spectrum.norms(steps);
            norms[norms.len() - 1] > TOLERANCE * norms[0].min(1.0)
        };
        // The deepest shapes fade faster than the whole, so this ends.
        let mut onset = 0;
        for stride in [64, 8, 1] {
            while is_too_early(onset + stride) {
                onset += stride;
            }
        }
        Self { onset: onset + 1, ..spectrum }
    }

    /// Adds every shape that stands on `base`, whose rows begin with hooks of the lengths `firsts`.
    fn add_shapes(&mut self, base: Base, firsts: &mut Vec<usize>, factorials: &[f64]) {
        let rest = self.cards - base.boxes;
        let rows = firsts.len();
        // A row either leaves room for another as long, or is the last.
        for row in (base.top_row..=rest / 2).chain([rest]) {
            // Its hooks are the numbers up to its first, but for the gaps to the first hooks below.
            let first = row + rows;
            let gaps: f64 = firsts.iter().map(|lower| (first - lower) as f64).product();
            let shape = Base {
                boxes: base.boxes + row,
                top_row: row,
                content: base.content - base.boxes as i64 + (row * (row - 1) / 2) as i64,
                hooks: base.hooks * (factorials[first] / gaps),
            };
            if row < rest {
                firsts.push(first);
                self.add_shapes(shape, firsts, factorials);
                firsts.pop();
            } else if rows > 0 {
                let depth = self.cards - row.max(rows + 1);
                let size = (self.cards as i64 + 2 * shape.content).unsigned_abs() as usize / 2;
                let dimension = factorials[self.cards] / shape.hooks;
                self.weights[size][depth.min(greatest_depth(self.cards) + 1)]
                    .add(dimension * dimension);
            }
        }
    }

    /// For each depth, the l² norm of the shapes that are at least so deep.
    fn norms(&self, steps: u64) -> Vec<f64> {
        let n = self.cards;
        // Powers are taken relative to the greatest |r|, so that their squares stay in range.
        let greatest = (n * (n - 2)) as f64;
        let mut squares = vec![0.0; greatest_depth(n) + 2];
        for (size, by_depth) in self.weights[..=n * (n - 2) / 2].iter().enumerate() {
            let fading = ((2 * size + n % 2) as f64 / greatest).powf(2.0 * steps as f64);
            for (square, weight) in squares.iter_mut().zip(by_depth) {
                *square += weight.value() * fading;
            }
        }
        for depth in (1..squares.len()).rev() {
            squares[depth - 1] += squares[depth];
        }
        let unit = (greatest / (n * n) as f64).powf(steps as f64);
        squares.iter().map(|square| square.sqrt() * unit).collect()
    }

    /// The relative error of a norm: a rounding for each step in either power, and fewer than n²
    /// in a dimension or in the sum.
    fn rounding(&self, steps: u64) -> f64 {
        f64::EPSILON * (steps as f64 + (self.cards * self.cards) as f64 + 8.0)
    }

    pub(super) fn l2(&self, steps: u64) -> Float {
        let norm = self.norms(steps)[0];
        float(norm, norm * self.rounding(steps))
    }

    /// The first count at which the shapes beyond the greatest depth may be left out.
    pub(super) fn onset(&self) -> u64 {
        self.onset
    }

    /// The fewest shapes that will do after `steps`, or `None` before the onset.
    pub(super) fn truncation(&self, steps: u64) -> Option<Truncation> {
        if steps < self.onset {
            return None;
        }
        let norms = self.norms(steps);
        let greatest = greatest_depth(self.cards);
        let will_do = |depth: &usize| norms[depth + 1] <= TOLERANCE * norms[0].min(1.0);
        let depth = (0..greatest).find(will_do).unwrap_or(greatest);
        let omitted = norms[depth + 1] * (1.0 + self.rounding(steps));
        Some(Truncation { depth, omitted, whole: norms[0] })
    }
}
