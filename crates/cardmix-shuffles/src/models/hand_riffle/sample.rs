//! Draws the word of a [`HandRiffle`], in O(n).
//!
//! Under the chain, words with the same cut, ends and number of runs are equally likely. So once
//! those are drawn, each packet is broken into its runs at uniform gaps.

use super::{HandRiffle, SetEnds};
use crate::Chance;
use crate::draw::{Bits, biased_word, choose_in_word};
use crate::lottery::{self, Lottery, NEGLIGIBLE};
use rand::Rng;

/// How a word of two packets falls into runs.
#[derive(Clone, Copy)]
struct Runs {
    top_first: bool,
    count: usize,
}

impl Runs {
    /// The runs of the top packet, and of the bottom one.
    fn of_packets(self) -> [usize; 2] {
        let top = (self.count + usize::from(self.top_first)) / 2;
        [top, self.count - top]
    }
}

/// What is drawn before the rest of a word.
enum Outline {
    /// Only the ends, since the cut has no law of its own.
    Ends(SetEnds),
    /// One packet holds all the cards.
    Uncut,
    /// The cards in each packet, and their runs.
    Packets { top: usize, bottom: usize, runs: Runs },
}

impl HandRiffle {
    /// A bit for each of two or more positions, set where the top packet fills it.
    #[inline(never)]
    pub(super) fn draw_word<R: Rng + ?Sized>(&self, cards: usize, rng: &mut R) -> Bits {
        match self.draw_outline(cards, rng) {
            Outline::Ends(ends) => self.word_with_ends(cards, ends, rng),
            Outline::Uncut => Bits::new(cards, || 0),
            Outline::Packets { top, bottom, runs } => word_with_runs(top, bottom, runs, rng),
        }
    }

    /// The same for up to 64 cards, with the same draws. Bits beyond the deck may be set.
    #[inline(never)]
    pub(super) fn draw_short_word<R: Rng + ?Sized>(&self, cards: usize, rng: &mut R) -> u64 {
        match self.draw_outline(cards, rng) {
            Outline::Ends(ends) => self.word_with_ends(cards, ends, rng).words()[0],
            Outline::Uncut => 0,
            Outline::Packets { top, bottom, runs } => short_word_with_runs(top, bottom, runs, rng),
        }
    }

    #[inline]
    fn draw_outline<R: Rng + ?Sized>(&self, cards: usize, rng: &mut R) -> Outline {
        let mut happens = |chance: Chance| biased_word(chance, rng) & 1 == 1;
        let ends = SetEnds {
            top_first: self.top.map(&mut happens),
            top_last: self.bottom.map(|stays| !happens(stays)),
        };
        let Some(spread) = self.spread else { return Outline::Ends(ends) };
        let top = self.cuts(cards, spread, ends).sample(rng);
        if top == 0 || top == cards {
            return Outline::Uncut;
        }
        let bottom = cards - top;
        Outline::Packets { top, bottom, runs: self.runs(top, bottom, ends, rng.next_u64()) }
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

    /// The runs that a random word draws, given the sizes of the packets and the ends that are set.
    fn runs(&self, top: usize, bottom: usize, ends: SetEnds, word: u64) -> Runs {
        let setting = |end: Option<bool>| end.map_or(2, u64::from);
        let (after_top, after_bottom) = (self.chain.after_top, self.chain.after_bottom);
        let name = [
            after_top.denominator(),
            after_top.numerator(),
            after_bottom.denominator(),
            after_bottom.numerator(),
            (top + bottom) as u64,
            0,
            9 * top as u64 + 3 * setting(ends.top_first) + setting(ends.top_last),
        ];
        let drawn = lottery::draw(name, word, &|lottery| self.fill(lottery, top, bottom, ends));
        Runs { top_first: drawn % 2 == 1, count: drawn / 2 }
    }

    /// Enters each way to fall into runs, as twice their count, and 1 more if the top packet is first.
    ///
    /// Let s and t be the chances that the top and the bottom packet give way after a card, and a
    /// and b their odds. The words with i runs of the one and j of the other weigh together
    /// C(top−1, i−1) aⁱ · C(bottom−1, j−1) bʲ, divided by s or t for the packet at each end.
    fn fill(&self, lottery: &mut Lottery, top: usize, bottom: usize, ends: SetEnds) {
        let s = f64::from(self.chain.after_top.complement());
        let t = f64::from(self.chain.after_bottom);
        let (a, b) = (s / (1.0 - s), t / (1.0 - t));
        // The factors by which one more run of a packet changes the weight.
        let more_top = |runs: usize| a * (top - runs) as f64 / runs as f64;
        let more_bottom = |runs: usize| b * (bottom - runs) as f64 / runs as f64;
        let more_both = |pairs: usize| more_top(pairs) * more_bottom(pairs);

        // Each packet has `pairs` runs, and one more if it gives both ends.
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
                    lottery.enter(2 * count + usize::from(top_first), weight * factor);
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
    }
}

/// A uniform word with these packets and runs.
fn word_with_runs<R: Rng + ?Sized>(top: usize, bottom: usize, runs: Runs, rng: &mut R) -> Bits {
    // 1. In each packet, mark the last card of each run but the final one.
    let [top_runs, bottom_runs] = runs.of_packets();
    let top_marks = Bits::choose(top - 1, top_runs - 1, rng);
    let bottom_marks = Bits::choose(bottom - 1, bottom_runs - 1, rng);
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
        let word = flipped_by(next_changes() ^ before);
        before = word >> 63;
        word
    })
}

/// [`word_with_runs`] for up to 64 cards, in registers.
#[inline]
fn short_word_with_runs<R: Rng + ?Sized>(
    top: usize,
    bottom: usize,
    runs: Runs,
    rng: &mut R,
) -> u64 {
    let [top_runs, bottom_runs] = runs.of_packets();
    let top_ends = choose_in_word(top - 1, top_runs - 1, rng) | 1 << (top - 1);
    let bottom_ends = choose_in_word(bottom - 1, bottom_runs - 1, rng) | 1 << (bottom - 1);
    let (mut first, mut second) =
        if runs.top_first { (top_ends, bottom_ends) } else { (bottom_ends, top_ends) };
    let (mut last_cards, mut second_taken) = (0u64, 0);
    while second != 0 {
        let first_end = first.trailing_zeros();
        last_cards |= 1 << (first_end + second_taken);
        second_taken = second.trailing_zeros() + 1;
        last_cards |= 1 << (first_end + second_taken);
        (first, second) = (first & (first - 1), second & (second - 1));
    }
    flipped_by(last_cards << 1 | u64::from(runs.top_first))
}

/// The word each of whose bits is the parity of the `changes` up to it.
#[inline]
fn flipped_by(changes: u64) -> u64 {
    [1, 2, 4, 8, 16, 32].into_iter().fold(changes, |word, shift| word ^ word << shift)
}

#[cfg(test)]
mod tests {
    use crate::{HandRiffle, Mash};
    use rand::{SeedableRng, rngs::Xoshiro256PlusPlus};

    #[test]
    fn short_words_are_the_long_ones() {
        let wide = HandRiffle::builder().spread(30.0).build().unwrap();
        for (riffle, cards) in itertools::iproduct!([Mash::new().as_riffle(), wide], 2..=64) {
            let mut rng = Xoshiro256PlusPlus::seed_from_u64(cards as u64);
            let mut twin = rng.clone();
            for _ in 0..200 {
                let short = riffle.draw_short_word(cards, &mut rng) & u64::MAX >> (64 - cards);
                assert_eq!([short], riffle.draw_word(cards, &mut twin).words());
            }
        }
    }
}
