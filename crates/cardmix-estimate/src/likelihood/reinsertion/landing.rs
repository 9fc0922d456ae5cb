//! The order in which cards are put in their places, and the weight that each one earns.
//!
//! Any order is unbiased. But a history that suits the cards placed so far may leave no room for
//! the rest, and each of the two orders here avoids that for one kind of last step.
//!
//! From the top, Aₖ says that the top k positions hold the right cards. By halves, it says only that
//! the k cards lie in the right order among themselves.

use super::uniform::ReusedUniform;
use cardmix_core::counting::ln_factorial;
use cardmix_engine::internal::TrialRng;
use rand::RngExt;
use rand_distr::{Beta, Distribution};
use statrs::function::beta::ln_beta;
use std::collections::VecDeque;

/// The order of placing.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum PlacingOrder {
    /// The top card first, then the next. After a riffle every gap is about as easy to reach, so
    /// each card can be sent to exactly its final position.
    FromTheTop,
    /// The middle card first, then the middle of each half. After a restacking some gaps are far
    /// harder to reach than others, so each card need only land between those already placed, and
    /// is steered to leave room on either side for those to come.
    ByHalves,
}

/// An interval's room drifts as other cards move, so it is taken as this share of what it would be in
/// an even deck, and the rest what was meant. That also keeps an interval with no room from earning
/// a huge weight. A quarter did best for 48 overhands of 52 cards with p = 0.1.
const EVENNESS: f64 = 0.25;

/// The placing of one card, for a deck whose final positions count from 1.
pub(super) struct Placement {
    pub(super) position: usize,
    /// The nearest positions that are filled already. 0 and n + 1 stand for the ends of the deck.
    pub(super) above: usize,
    pub(super) below: usize,
    steering: Option<Steering>,
}

/// Looks ahead to the cards that are still to be placed.
///
/// An interval with room w and r such cards is worth wʳ/r!: the chance that r uniform points all fall
/// in it, in order. A history's weight is held times the worth of all its intervals, which starts at
/// 1/n! and ends at 1. So the weights favour histories with room where it will be needed. The worths
/// cancel from one card to the next and leave only n!, so a poor guess at them brings no bias.
struct Steering {
    /// The law of the share of the interval's room that goes above the card, and its two shapes.
    share: Beta<f64>,
    shapes: [f64; 2],
    /// The cards to come, above the card and below it.
    to_come: [f64; 2],
    /// The room of one gap in an even deck.
    even_gap: f64,
    /// ln of the factorials in the worths, and of the share's normalising constant.
    ln_constant: f64,
}

/// For each filled position, the share of all the room that was meant to lie above its card.
pub(super) type RoomAbove = [f32; 128];

pub(super) fn first_room_above(cards: usize) -> RoomAbove {
    std::array::from_fn(|position| if position > cards { 1.0 } else { 0.0 })
}

impl PlacingOrder {
    pub(super) fn placements(self, cards: usize) -> Vec<Placement> {
        let mut placements = Vec::new();
        // The intervals of positions that are still empty, between two that are filled.
        let mut open = VecDeque::from([(0, cards + 1)]);
        while let Some((above, below)) = open.pop_front() {
            if below - above < 2 {
                continue;
            }
            let position = if self == Self::FromTheTop { above + 1 } else { (above + below) / 2 };
            let steering = match self {
                Self::FromTheTop => None,
                Self::ByHalves => {
                    Steering::new([position - above - 1, below - position - 1], cards)
                }
            };
            placements.push(Placement { position, above, below, steering });
            open.extend([(above, position), (position, below)]);
        }
        placements
    }
}

impl Steering {
    fn new(to_come: [usize; 2], cards: usize) -> Option<Self> {
        let ln_orders = ln_factorial(to_come[0] + to_come[1] + 1)
            - ln_factorial(to_come[0])
            - ln_factorial(to_come[1]);
        // This beta law has about the mean and the width of the worth that a share leaves.
        let shapes = to_come.map(|count| 1.0 + (1.0 - EVENNESS).powi(2) * count as f64);
        Some(Self {
            share: Beta::new(shapes[0], shapes[1]).ok()?,
            shapes,
            to_come: to_come.map(|count| count as f64),
            even_gap: 1.0 / (cards + 1) as f64,
            ln_constant: ln_orders + ln_beta(shapes[0], shapes[1]),
        })
    }

    /// The worth of the two new intervals over that of the old, over the density of `share`.
    fn gain(&self, meant: f64, share: f64) -> f64 {
        let ln_worth = |room: f64, to_come: f64| {
            to_come
                * libm::log((1.0 - EVENNESS) * room + EVENNESS * (to_come + 1.0) * self.even_gap)
        };
        let mut ln_gain =
            self.ln_constant - ln_worth(meant, self.to_come[0] + self.to_come[1] + 1.0);
        for (side, share) in [share, 1.0 - share].into_iter().enumerate() {
            ln_gain += ln_worth(share * meant, self.to_come[side])
                - (self.shapes[side] - 1.0) * libm::log(share);
        }
        libm::exp(ln_gain)
    }
}

/// Where a card lands, and the factor that its history's weight gains.
pub(super) struct Landing {
    pub(super) gap: usize,
    /// What draws its path there.
    pub(super) uniform: ReusedUniform,
    pub(super) factor: f64,
}

impl Placement {
    /// Lands the card. `weights` are those of its paths to each gap, and `allowed` the gaps that
    /// lie between the cards at `above` and `below`.
    pub(super) fn land(
        &self,
        weights: &[f32],
        allowed: std::ops::RangeInclusive<usize>,
        room_above: &mut RoomAbove,
        rng: &mut TrialRng,
    ) -> Landing {
        let total = |weights: &[f32]| weights.iter().map(|&weight| f64::from(weight)).sum::<f64>();
        let first = *allowed.start();
        let within = total(&weights[allowed.clone()]);
        let Some(steering) = &self.steering else {
            // Aₖ already keeps the card below those placed, so its law is taken within those gaps.
            // A fair deck puts the card first among those that are left once in that many times.
            let left = (self.below - self.position) as f64;
            return Landing {
                gap: first,
                uniform: ReusedUniform::at(rng.random()),
                factor: left * f64::from(weights[first]) / within,
            };
        };
        // Here Aₖ says nothing about this card, so its law is taken over all the gaps. A uniform
        // `share` would pick among the allowed ones by weight. It is drawn from the beta law
        // instead, and the gain divides by that density.
        let meant = f64::from(room_above[self.below] - room_above[self.above]);
        let share = steering.share.sample(rng);

        room_above[self.position] = room_above[self.above] + (share * meant) as f32;
        let mut uniform = ReusedUniform::at(share);
        let gap = first + uniform.choose(&weights[allowed], rng);
        Landing { gap, uniform, factor: within / total(weights) * steering.gain(meant, share) }
    }
}
