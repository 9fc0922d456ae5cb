//! The order in which cards are put in their places, and the weight that each one earns.
//!
//! Any order is unbiased. But a history that suits the cards placed so far may leave no room for
//! the rest, and each of the two orders here avoids that for one kind of last step.

use super::needle::Needle;
use crate::engine::TrialRng;
use rand::RngExt;
use rand_distr::{Beta, Distribution};
use std::collections::VecDeque;

/// The order of placing.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Order {
    /// The top card first, then the next. After a riffle every gap is about as easy to reach, so
    /// each card can be sent to exactly its final position.
    FromTheTop,
    /// The middle card first, then the middle of each half. After a restacking some gaps are far
    /// harder to reach than others, so each card need only land between those already placed, and
    /// is steered to leave room on either side for those to come.
    ByHalves,
}

/// The placing of one card, for a deck whose final positions count from 1.
pub(super) struct Level {
    pub(super) position: usize,
    /// The nearest positions that are filled already. 0 and n + 1 stand for the ends of the deck.
    pub(super) above: usize,
    pub(super) below: usize,
    /// The share of the stretch's room that goes above the card: its rank among uniform points.
    steering: Option<Beta<f64>>,
}

/// For each filled position, the share of all the room that was meant to lie above its card.
pub(super) type Marks = [f32; 128];

pub(super) fn first_marks(cards: usize) -> Marks {
    std::array::from_fn(|position| if position > cards { 1.0 } else { 0.0 })
}

impl Order {
    pub(super) fn levels(self, cards: usize) -> Vec<Level> {
        let mut levels = Vec::new();
        let mut open = VecDeque::from([(0, cards + 1)]);
        while let Some((above, below)) = open.pop_front() {
            if below - above < 2 {
                continue;
            }
            let position = if self == Self::FromTheTop { above + 1 } else { (above + below) / 2 };
            let steering = match self {
                Self::FromTheTop => None,
                Self::ByHalves => {
                    Beta::new((position - above) as f64, (below - position) as f64).ok()
                }
            };
            levels.push(Level { position, above, below, steering });
            open.extend([(above, position), (position, below)]);
        }
        levels
    }
}

/// Where a card lands, and the factor that its history's weight gains.
pub(super) struct Landing {
    pub(super) gap: usize,
    /// What draws its path there.
    pub(super) needle: Needle,
    pub(super) factor: f64,
}

impl Level {
    /// Lands the card. `weights` are those of its paths to each gap, and `allowed` the gaps that
    /// lie between the cards at `above` and `below`.
    #[inline(always)]
    pub(super) fn land(
        &self,
        weights: &[f32],
        allowed: std::ops::RangeInclusive<usize>,
        marks: &mut Marks,
        rng: &mut TrialRng,
    ) -> Landing {
        let total = |weights: &[f32]| weights.iter().map(|&weight| f64::from(weight)).sum::<f64>();
        let first = *allowed.start();
        let within = total(&weights[allowed.clone()]);
        let Some(steering) = &self.steering else {
            // A fair deck puts the card first among those that are left once in that many times.
            let left = (self.below - self.position) as f64;
            return Landing {
                gap: first,
                needle: Needle::at(rng.random()),
                factor: left * f64::from(weights[first]) / within,
            };
        };
        // The looking ahead is a factor (room)^(cards to come) / (cards to come)! for each stretch.
        // It starts at 1/n! and ends at 1, and with the steering it leaves just this ratio of the
        // room that the card finds to the room that was meant.
        let meant = f64::from(marks[self.below] - marks[self.above]);
        let share = steering.sample(rng);

        marks[self.position] = marks[self.above] + (share * meant) as f32;
        let mut needle = Needle::at(share);
        let gap = first + needle.choose(&weights[allowed], rng);
        Landing { gap, needle, factor: within / total(weights) / meant }
    }
}
