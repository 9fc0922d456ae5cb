//! Step 4 of [words](super): the total weight of the subsequences that spell 0, 1, 2, and so on.
//!
//! One pass finds it. A copy of card c extends every spelling of the first c cards that lies before
//! it, so it adds their weight times its own to the spellings of c + 1 cards.

use super::undo::Packet;
use super::word::Letter;
use crate::likelihood::cards::Cards;
use cardmix_engine::internal::TrialRng;
use rand::RngExt;

/// For each count of cards, the weight of spelling that many with the letters read so far.
type Spelt = [f64; size_of::<Cards>() + 1];

/// A word that is written out once for each of `packets`, without ever being stored so.
pub(super) struct Repeated<'a> {
    pub(super) letters: &'a [Letter],
    pub(super) packets: &'a [Packet],
    pub(super) cards: usize,
}

impl Repeated<'_> {
    /// Calls `visit` with each letter's card, and the weight of spelling up to that card.
    #[inline(always)]
    fn read(&self, mut visit: impl FnMut(usize, f64)) -> f64 {
        let mut spelt: Spelt = [0.0; size_of::<Cards>() + 1];
        spelt[0] = 1.0;
        for packet in self.packets {
            let take = |letter: &Letter| {
                // No card is beyond 127, and saying so spares the checks of the indices.
                let card = usize::from(letter.card) % size_of::<Cards>();
                spelt[card + 1] += spelt[card] * (letter.weight * packet.weight);
                visit(card, spelt[card + 1]);
            };
            if packet.is_reversed {
                self.letters.iter().rev().for_each(take);
            } else {
                self.letters.iter().for_each(take);
            }
        }
        spelt[self.cards]
    }

    pub(super) fn total(&self) -> f64 {
        self.read(|_, _| ())
    }

    /// One spelling, drawn by weight: for each card, the index of its letter among all that are read.
    pub(super) fn draw(&self, record: &mut Vec<(usize, f64)>, rng: &mut TrialRng) -> Vec<usize> {
        record.clear();
        self.read(|card, spelt| record.push((card, spelt)));
        let mut chosen = vec![0; self.cards];
        // From the last card back, each must take a copy that lies before the one just chosen.
        let mut end = record.len();
        for card in (0..self.cards).rev() {
            // The sums rise along the card's copies, so the one wanted is the first above a
            // uniform share of the last.
            let mut copies = (0..end).rev().filter(|&index| record[index].0 == card);
            let last = copies.next().unwrap_or(0);
            let share = rng.random::<f64>() * record[last].1;
            end = copies.take_while(|&index| record[index].1 > share).last().unwrap_or(last);
            chosen[card] = end;
        }
        chosen
    }
}
