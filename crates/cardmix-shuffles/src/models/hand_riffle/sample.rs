//! Draws the word of a [`HandRiffle`], in O(n).
//!
//! Under the chain, words with the same cut, ends and number of runs are equally likely. So once
//! those are drawn, each packet is broken into its runs at uniform gaps.

use super::{HandRiffle, SetEnds};
use crate::Chance;
use crate::draw::{Bits, Lottery, NEGLIGIBLE, biased_word};
use rand::Rng;

/// How a word of two packets falls into runs.
#[derive(Clone, Copy)]
struct Runs {
    top_first: bool,
    count: usize,
}

impl HandRiffle {
    /// A bit for each of two or more positions, set where the top packet fills it.
    #[inline(never)]
    pub(super) fn draw_word<R: Rng + ?Sized>(&self, cards: usize, rng: &mut R) -> Bits {
        let mut happens = |chance: Chance| biased_word(chance, rng) & 1 == 1;
        let ends = SetEnds {
            top_first: self.top.map(&mut happens),
            top_last: self.bottom.map(|stays| !happens(stays)),
        };
        let Some(spread) = self.spread else {
            return self.word_with_ends(cards, ends, rng);
        };
        let cut = self.cuts(cards, spread, ends).sample(rng);
        if cut == 0 || cut == cards {
            return Bits::new(cards, || 0);
        }
        let runs = self.draw_runs(cut, cards - cut, ends, rng);
        word_with_runs(cut, cards - cut, runs, rng)
    }

    /// Runs the chain from the first end until it meets the last: twice, for ordinary settings.
    fn word_with_ends<R: Rng + ?Sized>(&self, cards: usize, ends: SetEnds, rng: &mut R) -> Bits {
        loop {
            let word = Bits::new(cards, self.chain.words(ends.top_first, rng));
            if ends.allow(word.get(0), word.get(cards - 1)) {
                return word;
            }
        }
    }

    /// Draws the runs, given the sizes of the packets and the ends that are set.
    ///
    /// Let s and t be the chances that the top and the bottom packet give way after a card, and a
    /// and b their odds. The words with i runs of the one and j of the other weigh together
    /// C(top−1, i−1) aⁱ · C(bottom−1, j−1) bʲ, divided by s or t for the packet at each end.
    fn draw_runs<R: Rng + ?Sized>(
        &self,
        top: usize,
        bottom: usize,
        ends: SetEnds,
        rng: &mut R,
    ) -> Runs {
        let s = f64::from(self.chain.after_top.complement());
        let t = f64::from(self.chain.after_bottom);
        let (a, b) = (s / (1.0 - s), t / (1.0 - t));
        // The factors by which one more run of a packet changes the weight.
        let more_top = |runs: usize| a * (top - runs) as f64 / runs as f64;
        let more_bottom = |runs: usize| b * (bottom - runs) as f64 / runs as f64;
        let more_both = |pairs: usize| more_top(pairs) * more_bottom(pairs);

        // Each packet has `pairs` runs, and one more if it gives both ends.
        let mut lottery = Lottery::new();
        let mut enter = |pairs: usize, weight: f64| {
            let ways = [
                (true, false, 1.0),
                (false, true, 1.0),
                (true, true, more_top(pairs) * (t / s)),
                (false, false, more_bottom(pairs) * (s / t)),
            ];
            for (top_first, top_last, factor) in ways {
                if ends.allow(top_first, top_last) {
                    let count = 2 * pairs + usize::from(top_first == top_last);
                    lottery.enter(Runs { top_first, count }, weight * factor);
                }
            }
        };

        // 1. The weight rises to one peak and then falls. Find it by bisection.
        let most = top.min(bottom);
        let (mut peak, mut beyond) = (1, most);
        while peak < beyond {
            let middle = peak.midpoint(beyond);
            if more_both(middle) > 1.0 { peak = middle + 1 } else { beyond = middle }
        }

        // 2. Work outwards from it, so that no weight overflows.
        enter(peak, 1.0);
        let mut weight = 1.0;
        for pairs in peak..most {
            weight *= more_both(pairs);
            if weight < NEGLIGIBLE {
                break;
            }
            enter(pairs + 1, weight);
        }
        let mut weight = 1.0;
        for pairs in (1..peak).rev() {
            weight /= more_both(pairs);
            if weight < NEGLIGIBLE {
                break;
            }
            enter(pairs, weight);
        }
        lottery.draw(rng)
    }
}

/// A uniform word with these packets and runs.
fn word_with_runs<R: Rng + ?Sized>(top: usize, bottom: usize, runs: Runs, rng: &mut R) -> Bits {
    // 1. In each packet, mark the last card of each run but the final one.
    let top_runs = (runs.count + usize::from(runs.top_first)) / 2;
    let top_marks = Bits::choose(top - 1, top_runs - 1, rng);
    let bottom_marks = Bits::choose(bottom - 1, runs.count - top_runs - 1, rng);
    let mut top_ends = top_marks.ones().map(|card| card + 1).chain([top]);
    let mut bottom_ends = bottom_marks.ones().map(|card| card + 1).chain([bottom]);

    // 2. Take runs from the packets in turn, and mark the position after each but the last.
    let mut changes = Bits::new(top + bottom, || 0);
    let (mut top_taken, mut bottom_taken) = (0, 0);
    for run in 0..runs.count - 1 {
        if run.is_multiple_of(2) == runs.top_first {
            top_taken = top_ends.next().unwrap_or(top);
        } else {
            bottom_taken = bottom_ends.next().unwrap_or(bottom);
        }
        changes.set(top_taken + bottom_taken);
    }

    // 3. Each bit of the word is the first one, flipped by every change up to it.
    let mut next_changes = changes.replay();
    let mut before = u64::from(runs.top_first);
    Bits::new(top + bottom, || {
        let mut word = next_changes() ^ before;
        for shift in [1, 2, 4, 8, 16, 32] {
            word ^= word << shift;
        }
        before = word >> 63;
        word
    })
}
