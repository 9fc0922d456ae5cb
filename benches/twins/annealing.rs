//! Neat riffles, by annealed importance sampling from plain ones.
//!
//! A card's label has one bit for each riffle, which says what hand dropped it; the first riffle's
//! is the highest. The labels that make a given order never fall along the starting deck, and rise
//! at each of the order's descents. Plain riffles make all such labels equally likely. Neat riffles
//! weigh them by how often the hands change, and that weight is brought in a little at a time.

use cardmix_perm::Permutation;
use rand::seq::index;
use rand::{Rng, RngExt};

pub(crate) struct NeatRiffles {
    pub(crate) neatness: f64,
    pub(crate) times: u32,
}

impl NeatRiffles {
    /// One run of `sweeps` sweeps over the cards.
    pub(crate) fn ratio(&self, order: &Permutation, sweeps: u64, rng: &mut impl Rng) -> f64 {
        let (cards, packets) = (order.len(), 1usize << self.times);
        let rises: Vec<usize> =
            order.destinations().windows(2).map(|pair| usize::from(pair[0] > pair[1])).collect();

        // 1. Start from L for plain riffles (Bayer and Diaconis), and one way for them to do it.
        let free_labels = packets.saturating_sub(order.descents());
        if free_labels == 0 {
            return 0.0;
        }
        let plain: f64 = (0..cards).map(|i| (free_labels + i) as f64 / packets as f64).product();
        let mut labels = uniform_labels(&rises, free_labels, rng);

        // 2. Raise the neat weight's power from 0 to 1, with a Metropolis move of each card between.
        let arrangement = order.arrangement();
        let mut ln_weight = self.ln_weight(&arrangement, &labels);
        let mut ln_gain = 0.0;
        for sweep in 1..=sweeps {
            ln_gain += ln_weight / sweeps as f64;
            let power = sweep as f64 / sweeps as f64;
            for card in 0..cards {
                let least = if card == 0 { 0 } else { labels[card - 1] + rises[card - 1] };
                let most = labels.get(card + 1).map_or(packets - 1, |next| next - rises[card]);
                let (old, new) = (labels[card], rng.random_range(least..=most));
                if new == old {
                    continue;
                }
                labels[card] = new;
                let proposed = self.ln_weight(&arrangement, &labels);
                if rng.random::<f64>() < (power * (proposed - ln_weight)).exp() {
                    ln_weight = proposed;
                } else {
                    labels[card] = old;
                }
            }
        }
        plain * ln_gain.exp()
    }

    /// The log of the labels' chance for neat riffles over that for plain ones.
    fn ln_weight(&self, arrangement: &[usize], labels: &[usize]) -> f64 {
        let mut deck: Vec<usize> = arrangement.iter().map(|&card| labels[card]).collect();
        let mut before = Vec::with_capacity(deck.len());
        let mut changes = 0;
        for riffle in 0..self.times {
            let hand = |label: usize| label >> riffle & 1;
            changes += deck.windows(2).filter(|pair| hand(pair[0]) != hand(pair[1])).count();
            before.clear();
            before.extend(deck.iter().filter(|&&label| hand(label) == 0));
            before.extend(deck.iter().filter(|&&label| hand(label) == 1));
            std::mem::swap(&mut deck, &mut before);
        }
        let stays = self.times as usize * (deck.len() - 1) - changes;
        changes as f64 * (2.0 * self.neatness).ln()
            + stays as f64 * (2.0 * (1.0 - self.neatness)).ln()
    }
}

/// Stars and bars give a uniform sequence of `free_labels` values that never falls; the forced rises
/// are then added.
fn uniform_labels(rises: &[usize], free_labels: usize, rng: &mut impl Rng) -> Vec<usize> {
    let cards = rises.len() + 1;
    let mut stars = index::sample(rng, free_labels + cards - 1, cards).into_vec();
    stars.sort_unstable();
    (0..cards).map(|card| stars[card] - card + rises[..card].iter().sum::<usize>()).collect()
}
