//! Where the chains start: ways for *plain* riffles, and the cuts among them, to make the order.

use super::cards::{Cards, positions_in};
use cardmix_distance::internal::LikelihoodRatio;
use cardmix_engine::internal::TrialRng;
use cardmix_shuffles::internal::below;
use std::collections::BTreeSet;

/// For each card, a bit for each riffle that is set if it came from the bottom packet. The last
/// riffle's is the lowest.
pub(super) type Labels = [u32; size_of::<Cards>()];

/// One such way.
#[derive(Clone)]
pub(super) struct Start {
    /// The deck at the end.
    pub(super) arrangement: Cards,
    pub(super) labels: Labels,
    /// The edges of each restacking, from the last one back.
    pub(super) edges: Vec<u128>,
}

/// Plain riffles with nothing between them. Given the order, their labels are a uniform rising
/// sequence that must step up wherever a card ends below the next (Bayer and Diaconis, theorem 3).
pub(super) struct PlainRiffles {
    pub(super) cards: usize,
    pub(super) riffles: usize,
    pub(super) ratio: LikelihoodRatio,
}

impl PlainRiffles {
    /// A way to make `arrangement`, and its L under plain riffles; or nothing if that is 0.
    pub(super) fn draw(&self, arrangement: Cards, rng: &mut TrialRng) -> Option<(f64, Start)> {
        let ends = positions_in(&arrangement[..self.cards]);
        let falls = |card: usize| card > 0 && ends[card - 1] > ends[card];
        let descents = (0..self.cards).filter(|&card| falls(card)).count();
        // Labels run from 0 to 2ᵏ − 1, and each descent uses up one step of that.
        let free_steps = ((1 << self.riffles) - 1usize).checked_sub(descents)?;
        // Stars and bars: the cards and the steps that are not forced, in a uniform order.
        // The cards' places are drawn by Floyd's algorithm.
        let mut places = BTreeSet::new();
        for newest in free_steps..free_steps + self.cards {
            if !places.insert(below(newest + 1, rng)) {
                places.insert(newest);
            }
        }
        let mut labels = [0; size_of::<Cards>()];
        let mut forced = 0;
        for (card, place) in places.into_iter().enumerate() {
            forced += usize::from(falls(card));
            labels[card] = (place - card + forced) as u32;
        }
        Some((
            libm::exp(self.ratio.ln(descents).0),
            Start { arrangement, labels, edges: Vec::new() },
        ))
    }
}
