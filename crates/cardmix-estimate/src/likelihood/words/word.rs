//! Steps 1 to 3 of [words](super): a word of weighted copies of the cards, and how steps are undone on it.

use super::undo::{Aim, Packet, Restack};
use crate::likelihood::cards::{Card, Cards, IN_ORDER};
use crate::likelihood::cuts::{Choice, Edges};
use cardmix_engine::internal::TrialRng;
use cardmix_shuffles::internal::below;
use rand::RngExt;
use rand_distr::{Binomial, Distribution};

#[derive(Debug, Clone, Copy)]
pub(super) struct Letter {
    pub(super) weight: f64,
    pub(super) card: Card,
}

#[derive(Default)]
pub(super) struct Word {
    pub(super) letters: Vec<Letter>,
    spare: Vec<Letter>,
}

/// Where one restacking cut the word.
#[derive(Default, Clone)]
pub(super) struct Markers {
    /// The index of each marker in the word as it was, in order.
    pub(super) indices: Vec<usize>,
}

impl Word {
    pub(super) fn restart(&mut self, arrangement: &[Card]) {
        self.letters.clear();
        self.letters.extend(arrangement.iter().map(|&card| Letter { weight: 1.0, card }));
    }

    /// Each card may have come from any packet, so the word is written once for each.
    pub(super) fn undo_riffle(&mut self, packets: &[Packet]) {
        self.spare.clear();
        for packet in packets {
            let scaled =
                |letter: &Letter| Letter { weight: letter.weight * packet.weight, ..*letter };
            if packet.is_reversed {
                self.spare.extend(self.letters.iter().rev().map(scaled));
            } else {
                self.spare.extend(self.letters.iter().map(scaled));
            }
        }
        std::mem::swap(&mut self.letters, &mut self.spare);
    }

    /// Draws the cards that begin packets, cuts the word before each, and stacks the pieces in
    /// reverse. Gives a factor for the estimate, which is 0 if the markers clash.
    pub(super) fn undo_restack(
        &mut self,
        restack: &Restack,
        markers: &mut Markers,
        rng: &mut TrialRng,
    ) -> f64 {
        markers.indices.clear();
        let cards = restack.law.cards;
        let count = match restack.law.choice {
            Choice::EachGap(p) => {
                // Marking each card with chance p is marking a binomial number of uniform ones. The
                // top card may be among them, and then cuts nothing.
                Binomial::new(cards as u64, p).map_or(0, |count| count.sample(rng) as usize)
            }
            Choice::Gaps(count) => count,
            Choice::OnePlace => 1,
            Choice::Aimed(_) => 0,
        };
        let factor = match &restack.aim {
            Some(aim) => self.mark_aimed(aim, markers, rng),
            None => self.mark_uniform(cards, count, markers, rng),
        };
        if factor > 0.0 {
            self.spare.clear();
            // Whichever copies are chosen later, those of one piece make one packet.
            let mut end = self.letters.len();
            for &start in markers.indices.iter().rev().chain(&[0]) {
                self.spare.extend_from_slice(&self.letters[start..end]);
                end = start;
            }
            std::mem::swap(&mut self.letters, &mut self.spare);
        }
        factor
    }

    /// Any `count` cards are the markers. Each keeps one copy, drawn by weight, with weight 1.
    fn mark_uniform(
        &mut self,
        cards: usize,
        count: usize,
        markers: &mut Markers,
        rng: &mut TrialRng,
    ) -> f64 {
        // For each marker, the weight of its copies that are still to be passed over.
        let mut to_pass = [None; size_of::<Cards>()];
        let mut unused = IN_ORDER;
        for drawn in 0..count {
            // A partial Fisher–Yates shuffle gives distinct cards.
            unused.swap(drawn, drawn + below(cards - drawn, rng));
            // A card's copies weigh 1 in all, so a uniform number picks one by weight.
            to_pass[usize::from(unused[drawn])] = Some(rng.random::<f64>());
        }
        for (index, letter) in self.letters.iter_mut().enumerate() {
            let Some(left) = &mut to_pass[usize::from(letter.card)] else { continue };
            let is_kept = (0.0..letter.weight).contains(left);
            *left -= letter.weight;
            // The other copies stay in place with weight 0, so that indices can be retraced.
            letter.weight = f64::from(is_kept);
            if is_kept {
                markers.indices.push(index);
            }
        }
        // Only rounding can leave a marker without a copy.
        f64::from(markers.indices.len() == count)
    }

    /// Each marker is a letter near its cut's usual place, and its weight makes up for that.
    fn mark_aimed(&mut self, aim: &Aim, markers: &mut Markers, rng: &mut TrialRng) -> f64 {
        let count = aim.counts.sample(rng);
        let mut kept = Vec::new();
        for cut in 0..count {
            let target = aim.usual_cuts.get(cut).filter(|_| count == aim.usual_cuts.len());
            // Heavy tails keep the weights of far letters bounded.
            let closeness = |place: f64| {
                target.map_or(1.0, |target| {
                    (1.0 + (place - target.place).powi(2) / (4.0 * target.variance)).powi(-3)
                })
            };
            // The weight before a letter is the mean number of cards above it, which stands in for
            // its position.
            let candidates = self.letters.iter().scan(0.0, |place, letter| {
                *place += letter.weight;
                Some((letter.weight, closeness(*place - letter.weight)))
            });
            let total: f64 = candidates.clone().map(|(weight, closeness)| weight * closeness).sum();
            let mut to_pass = rng.random::<f64>() * total;
            let chosen = candidates.enumerate().find(|(_, (weight, closeness))| {
                to_pass -= weight * closeness;
                to_pass < 0.0
            });
            let Some((index, (_, closeness))) = chosen else { return 0.0 };
            markers.indices.push(index);
            // The letter's weight, over the chance that it was drawn.
            kept.push(Letter { weight: total / closeness, card: self.letters[index].card });
        }
        let mut is_marker = [false; size_of::<Cards>()];
        let is_repeated = kept
            .iter()
            .any(|letter| std::mem::replace(&mut is_marker[usize::from(letter.card)], true));
        // Each set of markers must count once, so it counts only when drawn in order.
        if is_repeated || !markers.indices.is_sorted() {
            return 0.0;
        }
        for letter in self.letters.iter_mut().filter(|letter| is_marker[usize::from(letter.card)]) {
            letter.weight = 0.0;
        }
        // The weights go into the factor, so that each card's copies still sum to 1.
        let mut factor = aim.count_chances[count].recip();
        for (&index, letter) in markers.indices.iter().zip(kept) {
            self.letters[index].weight = 1.0;
            factor *= letter.weight;
        }
        factor
    }
}

impl Markers {
    /// Takes `chosen`, indices into the word of `length` letters after this restacking was undone,
    /// back to the word before. Gives the edges of the packets that they then turn out to make.
    pub(super) fn trace(&self, cards: usize, length: usize, chosen: &mut [usize]) -> Edges {
        for index in chosen.iter_mut() {
            // The piece from `start` to `end` now begins at `length − end`.
            let piece = self.indices.partition_point(|&marker| marker < length - *index);
            let start = if piece == 0 { 0 } else { self.indices[piece - 1] };
            let end = self.indices.get(piece).copied().unwrap_or(length);
            *index = start + *index + end - length;
        }
        // A marker cuts below as many cards as have their chosen letter before it.
        let mut edges: Edges = 1 | 1 << cards;
        for &marker in &self.indices {
            edges |= 1 << chosen.iter().filter(|&&index| index < marker).count();
        }
        edges
    }
}
