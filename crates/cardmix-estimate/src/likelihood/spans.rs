//! The weights of spelling every span of the cards, which make a long run of riffles cheap.
//!
//! Undoing a riffle writes a word twice, so k riffles make it 2ᵏ times as long. But a span of cards
//! is spelt by a first part in the first copy and the rest in the second. So the weights of all the
//! spans follow from those before the riffle, in O(n³) whatever the length.

use num_traits::{One, Zero};
use std::ops::{AddAssign, Mul};

/// For each `end` and each `start` up to it, the weight of spelling the cards from `start` to `end`.
#[derive(Debug, Clone)]
pub struct Spans<T> {
    by_end: Vec<Vec<T>>,
}

impl<T> Spans<T>
where
    T: Clone + Zero + One + AddAssign,
    for<'a> &'a T: Mul<&'a T, Output = T>,
{
    /// The spans of a word of `cards` cards, whose letters are each a card and a weight.
    pub fn of_word(cards: usize, letters: impl IntoIterator<Item = (usize, T)>) -> Self {
        let empty = |end: usize| {
            (0..=end).map(|start| if start == end { T::one() } else { T::zero() }).collect()
        };
        let mut by_end: Vec<Vec<T>> = (0..=cards).map(empty).collect();
        for (card, weight) in letters {
            let (shorter, longer) = by_end.split_at_mut(card + 1);
            for (sum, before) in longer[0].iter_mut().zip(&shorter[card]) {
                *sum += before * &weight;
            }
        }
        Self { by_end }
    }

    /// The spans once a riffle is undone, whose two packets have these weights for each card.
    #[must_use]
    pub fn undo_riffle(&self, top: &T, bottom: &T) -> Self {
        let first = self.scaled(top);
        let second = self.scaled(bottom);
        let join = |rests: &Vec<T>| {
            let mut sums = vec![T::zero(); rests.len()];
            for (firsts, rest) in first.iter().zip(rests).filter(|(_, rest)| !rest.is_zero()) {
                sums.iter_mut().zip(firsts).for_each(|(sum, first)| *sum += first * rest);
            }
            sums
        };
        Self { by_end: second.iter().map(join).collect() }
    }

    fn scaled(&self, weight: &T) -> Vec<Vec<T>> {
        let powers = std::iter::successors(Some(T::one()), |power| Some(power * weight));
        let powers: Vec<T> = powers.take(self.by_end.len()).collect();
        let scale = |spans: &Vec<T>| {
            spans
                .iter()
                .zip(powers[..spans.len()].iter().rev())
                .map(|(span, power)| span * power)
                .collect()
        };
        self.by_end.iter().map(scale).collect()
    }

    /// The weight of spelling the whole deck.
    pub fn whole(&self) -> T {
        self.by_end[self.by_end.len() - 1][0].clone()
    }
}
