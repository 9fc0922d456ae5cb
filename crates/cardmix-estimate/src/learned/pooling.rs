//! Turns a family's tallies into weights, in up to four ways.
//!
//! A cell's natural weight is the logarithm of how much more often shuffled outcomes hit it than fair
//! ones. Fine cells see sharp patterns but are noisy, and coarse groups of them the reverse. Which
//! matters depends on the shuffle, so each family offers several, and the [fold](super::fold) chooses.

use super::cells::{FACING_BANDS, FACING_PAIRS, Family, MOST_COPIES, ZONES};
use super::classes::{FEW_LABELS, Pairs};
use std::f64::consts::PI;

/// The most poolings of one family. A cell's weights in all of them fill one vector register.
pub(super) const LANES: usize = 4;

/// Every tally starts here, so that an empty one has a finite logarithm.
const PRIOR_HITS: f64 = 2.0;

/// Smooth weights are sums of so many half waves along each side of the table.
const WAVES: usize = 4;

/// Differences up to this size are a group each. Beyond it, each group is half as wide again.
const EXACT_DIFFERENCE: i32 = 6;

/// The hits of one family's cells.
pub(super) struct Tallies<'a> {
    pub(super) shuffled: &'a [u64],
    pub(super) fair: &'a [u64],
    /// The shuffled trials over the fair ones.
    pub(super) scale: f64,
}

/// What becomes of a weight that may be only noise.
#[derive(Clone, Copy, PartialEq)]
enum Noise {
    /// It stays, which suits a faint pattern that is spread over many cells.
    Kept,
    /// It shrinks to 0, which suits a pattern in a few.
    Shrunk,
}

impl Tallies<'_> {
    /// The weight of each cell, if those with one `group` are pooled. A cell with none weighs nothing.
    fn pooled(&self, noise: Noise, group: &dyn Fn(usize) -> Option<usize>) -> Vec<f32> {
        let groups: Vec<Option<usize>> = (0..self.shuffled.len()).map(group).collect();
        let mut sums = vec![[0.0; 2]; groups.iter().flatten().max().map_or(0, |last| last + 1)];
        for (cell, group) in groups.iter().enumerate() {
            if let Some(group) = *group {
                sums[group][0] += self.shuffled[cell] as f64;
                sums[group][1] += self.fair[cell] as f64 * self.scale;
            }
        }
        let weight = |&[shuffled, fair]: &[f64; 2]| {
            if shuffled == fair {
                return 0.0;
            }
            let ratio = libm::log((shuffled + PRIOR_HITS) / (fair + PRIOR_HITS));
            // The share of the squared difference that its own variance does not explain.
            let signal = 1.0 - (shuffled + fair * self.scale) / (shuffled - fair).powi(2);
            (if noise == Noise::Shrunk { ratio * signal.max(0.0) } else { ratio }) as f32
        };
        let weights: Vec<f32> = sums.iter().map(weight).collect();
        groups.iter().map(|group| group.map_or(0.0, |group| weights[group])).collect()
    }

    /// Weights that vary slowly along the places, and along the labels unless those are few.
    fn smooth(&self, places: usize, labels: usize) -> Vec<f32> {
        let wave = |number: usize, count: usize| -> Vec<f64> {
            (0..count)
                .map(|index| libm::cos(PI * number as f64 * (index as f64 + 0.5) / count as f64))
                .collect()
        };
        let label_shapes: Vec<Vec<f64>> = if labels <= FEW_LABELS {
            (0..labels)
                .map(|own| (0..labels).map(|label| f64::from(label == own)).collect())
                .collect()
        } else {
            (1..=WAVES).map(|number| wave(number, labels)).collect()
        };
        let mut weights = vec![0f32; places * labels];
        for along in (1..=WAVES).map(|number| wave(number, places)) {
            for across in &label_shapes {
                let shape: Vec<f64> =
                    along.iter().flat_map(|x| across.iter().map(move |y| x * y)).collect();
                // Project the excess of hits on this shape, and shrink it as a sparse cell is.
                let (mut excess, mut norm) = (0.0, f64::MIN_POSITIVE);
                for ((height, &shuffled), &fair) in shape.iter().zip(self.shuffled).zip(self.fair) {
                    excess += height * (shuffled as f64 - fair as f64 * self.scale);
                    norm += height * height * fair as f64 * self.scale;
                }
                let signal = 1.0 - 2.0 * (1.0 + self.scale) * norm / (excess * excess);
                if signal > 0.0 {
                    let size = (signal * excess / norm).clamp(-1e3, 1e3);
                    weights
                        .iter_mut()
                        .zip(&shape)
                        .for_each(|(weight, height)| *weight += (size * height) as f32);
                }
            }
        }
        weights
    }
}

/// The groups of a difference: there are fewer than `DIFFERENCE_GROUPS`.
const DIFFERENCE_GROUPS: usize = 64;

fn difference_group(difference: i32) -> usize {
    let mut size = difference.abs().min(EXACT_DIFFERENCE) as usize;
    let mut limit = EXACT_DIFFERENCE;
    while limit < difference.abs() {
        limit += limit / 2;
        size += 1;
    }
    2 * size + usize::from(difference < 0)
}

/// A row, which is a zone or a distance, and the difference of a cell in a table of pairs.
fn row_and_difference(pairs: &Pairs, cell: usize) -> (usize, i32) {
    (cell / pairs.count(), pairs.differences[cell % pairs.count()])
}

/// Each cell's weight in every pooling of its family.
pub(super) fn weights(family: &Family, tallies: &Tallies) -> Vec<[f32; LANES]> {
    let kept = |group: &dyn Fn(usize) -> Option<usize>| tallies.pooled(Noise::Kept, group);
    let shrunk = |group: &dyn Fn(usize) -> Option<usize>| tallies.pooled(Noise::Shrunk, group);
    // Few labels have no order that would make neighbouring ones alike.
    let coarse = |label: usize, labels: usize, bands: usize| {
        if labels <= FEW_LABELS { label } else { label * bands / labels }
    };
    let by_size = |pairs: &Pairs, cell: usize| {
        let (row, difference) = row_and_difference(pairs, cell);
        Some(row * DIFFERENCE_GROUPS + difference_group(difference))
    };
    let sign = |difference: i32| (difference.signum() + 1) as usize;

    let poolings = match family {
        Family::Positions { places, labels, .. } => {
            let (places, labels) = (places.count, labels.count);
            let banded = |bands: usize| {
                move |cell: usize| {
                    Some(
                        cell / labels * bands / places * FEW_LABELS
                            + coarse(cell % labels, labels, bands),
                    )
                }
            };
            vec![
                shrunk(&Some),
                shrunk(&banded(12)),
                kept(&banded(4)),
                tallies.smooth(places, labels),
            ]
        }
        Family::Ends { labels, .. } => {
            let banded = |cell: usize| {
                Some(
                    cell / labels.count * FEW_LABELS + coarse(cell % labels.count, labels.count, 8),
                )
            };
            vec![shrunk(&Some), kept(&banded)]
        }
        Family::Neighbours { pairs, .. } => {
            let wraps = |cell: usize| cell / pairs.count() == ZONES;
            let in_zone = |cell: usize| {
                if pairs.labels <= FEW_LABELS { Some(cell) } else { by_size(pairs, cell) }
            };
            vec![
                shrunk(&|cell| (!wraps(cell)).then_some(cell % pairs.count())),
                kept(&|cell| (!wraps(cell)).then(|| sign(row_and_difference(pairs, cell).1))),
                shrunk(&|cell| in_zone(cell).filter(|_| !wraps(cell))),
                shrunk(&|cell| in_zone(cell).filter(|_| wraps(cell))),
            ]
        }
        Family::Near { pairs, .. } => {
            let by_sign = |cell: usize| {
                let (row, difference) = row_and_difference(pairs, cell);
                Some(3 * row + sign(difference))
            };
            let nearest = |cell: usize| by_size(pairs, cell).filter(|_| cell < pairs.count());
            vec![
                shrunk(&Some),
                shrunk(&|cell| by_size(pairs, cell)),
                kept(&by_sign),
                kept(&nearest),
            ]
        }
        Family::Words { labels, length, .. } => {
            let ending = |length: u32| move |word: usize| Some(word % labels.pow(length));
            vec![
                shrunk(&Some),
                kept(&Some),
                shrunk(&ending(length.div_ceil(2) + 1)),
                kept(&ending(3)),
            ]
        }
        Family::Displacements { pairs, .. } => vec![
            shrunk(&|cell| (cell < pairs.count()).then_some(cell)),
            shrunk(&|cell| (cell >= pairs.count()).then_some(cell)),
            kept(&|cell| by_size(pairs, cell)),
        ],
        Family::AllPairs { cards } => {
            let banded = |cell: usize| {
                let (before, after) =
                    (cell / (2 * cards), (cell % (2 * cards)) as i32 - *cards as i32);
                Some(difference_group(before as i32) * DIFFERENCE_GROUPS + difference_group(after))
            };
            vec![kept(&Some), shrunk(&Some), shrunk(&banded)]
        }
        Family::Holdings { hands, copies, .. } => {
            let levels = (*copies).min(MOST_COPIES);
            vec![
                kept(&Some),
                shrunk(&Some),
                kept(&|cell| Some(cell % (hands.count * levels))),
                kept(&|cell| Some(cell % levels)),
            ]
        }
        Family::Facings { .. } => {
            let cards = 2 * FACING_BANDS * FACING_BANDS;
            vec![
                shrunk(&|cell| (cell < cards).then_some(cell)),
                kept(&|cell| cell.checked_sub(cards).filter(|&class| class < FACING_PAIRS)),
                kept(&|cell| cell.checked_sub(cards + FACING_PAIRS)),
                kept(&|cell| (cell < cards).then_some(cell % 2)),
            ]
        }
        Family::Runs { .. } | Family::Theta { .. } | Family::Splits { .. } => {
            vec![shrunk(&Some), kept(&Some)]
        }
        Family::Parity => vec![kept(&Some)],
    };
    let lanes = |cell: usize| {
        std::array::from_fn(|lane| poolings.get(lane).map_or(0.0, |weights| weights[cell]))
    };
    (0..family.size()).map(lanes).collect()
}
