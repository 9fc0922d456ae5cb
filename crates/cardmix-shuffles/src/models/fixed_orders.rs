//! The magicians' shuffles that use no randomness.

use super::parts::*;
use crate::kernel::separate;

/// The first, third, fifth … positions of a word.
const FROM_FIRST: u64 = u64::MAX / 3;

plain_model! {
    /// The deck is dealt into one pile, which reverses it. No card is turned over.
    ///
    /// # Examples
    /// ```
    /// use cardmix_shuffles::{Reverse, Routine};
    ///
    /// let moves = Routine::from(Reverse::new()).fixed_permutation(5)?.unwrap();
    /// assert_eq!(moves.arrangement(), [4, 3, 2, 1, 0]);
    /// # Ok::<(), cardmix_shuffles::Error>(())
    /// ```
    Reverse, "reverse"
}

plain_model! {
    /// Monge's shuffle: the second card goes on top of the first, the third below them, the fourth
    /// on top, and so on. Twelve of them restore 52 cards.
    ///
    /// # Examples
    /// ```
    /// use cardmix_shuffles::{Monge, Routine};
    ///
    /// let moves = Routine::from(Monge::new()).fixed_permutation(5)?.unwrap();
    /// assert_eq!(moves.arrangement(), [3, 1, 0, 2, 4]);
    /// # Ok::<(), cardmix_shuffles::Error>(())
    /// ```
    Monge, "monge"
}

plain_model! {
    /// The milk shuffle, which leaves the cards 1, n, 2, n−1, … from the top.
    ///
    /// # Examples
    /// ```
    /// use cardmix_shuffles::{Milk, Routine};
    ///
    /// let moves = Routine::from(Milk::new()).fixed_permutation(5)?.unwrap();
    /// assert_eq!(moves.arrangement(), [0, 4, 1, 3, 2]);
    /// # Ok::<(), cardmix_shuffles::Error>(())
    /// ```
    Milk, "milk"
}

plain_model! {
    /// The down-under deal: one card is dealt face down on a pile and the next goes to the bottom,
    /// until none is left.
    ///
    /// # Examples
    /// ```
    /// use cardmix_shuffles::{DownUnder, Routine};
    ///
    /// let moves = Routine::from(DownUnder::new()).fixed_permutation(5)?.unwrap();
    /// assert_eq!(moves.arrangement(), [1, 3, 4, 2, 0]);
    /// # Ok::<(), cardmix_shuffles::Error>(())
    /// ```
    DownUnder, "down-under"
}

impl Reverse {
    fn arrange<T>(cards: &mut [T]) {
        cards.reverse();
    }
}

impl Monge {
    fn arrange<T>(cards: &mut [T]) {
        let on_top = Bits::new(cards.len(), || !FROM_FIRST);
        separate(cards, &on_top);
        cards[..on_top.count()].reverse();
    }
}

impl Milk {
    fn arrange<T>(cards: &mut [T]) {
        let from_top = Bits::new(cards.len(), || FROM_FIRST);
        cards[from_top.count()..].reverse();
        Kernel::best().interleave(1, cards, from_top.replay());
    }
}

impl DownUnder {
    /// Each time through the cards in hand deals every other one, so the whole deal is O(n).
    fn arrange<T>(cards: &mut [T]) {
        let mut dealt = 0;
        let mut going_down = FROM_FIRST;
        while cards.len() - dealt > 1 {
            let in_hand = &mut cards[dealt..];
            let down = Bits::new(in_hand.len(), || going_down);
            separate(in_hand, &down);
            dealt += down.count();
            if in_hand.len() % 2 == 1 {
                going_down = !going_down;
            }
        }
        // The first card dealt lies at the bottom of the pile.
        cards.reverse();
    }
}

macro_rules! fixed_orders {
    ($($model:ident),*) => {$(
        impl $model {
            fn permutation(self, cards: usize) -> Permutation {
                moved(cards, Self::arrange)
            }
        }

        impl Shuffle for $model {
            own_routine!();

            fn shuffle<T, R: Rng + ?Sized>(&self, cards: &mut [T], _: &mut R) {
                Self::arrange(cards);
            }
        }

        fixed_mechanics!($model);
    )*};
}

fixed_orders!(Reverse, Monge, Milk, DownUnder);

describe!(Reverse, _ => Action::Cuts(Cuts::EveryGap), Cost::PLAIN);
describe!(Monge, _ => Action::Fixed, Cost::PLAIN);
describe!(Milk, _ => Action::Fixed, Cost::PLAIN);
describe!(DownUnder, _ => Action::Fixed, Cost::PLAIN);
