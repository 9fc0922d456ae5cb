//! The two riffles whose top packet is reversed.

use super::Riffle;
use super::parts::*;
use crate::error::within;
use crate::limits::{MAX_CHANCE_CARDS, MAX_GILBREATH_CARDS};
use crate::mechanics::{TopPacket, label_matrix, two_packet_plan};
use cardmix_core::counting::{factorial, product};
use cardmix_perm::{Facing, SignedPermutation};

plain_model! {
    /// Gilbreath's shuffle: a riffle whose top packet was counted off one by one, and so is reversed.
    ///
    /// Its 2ⁿ⁻¹ permutations are equally likely. They are those in which the top j cards are
    /// successive ones, for every j, so a deck stacked in a repeating pattern of j suits still has
    /// one of each suit in every group of j (the Gilbreath principle).
    ///
    /// # Examples
    /// ```
    /// use cardmix_shuffles::Gilbreath;
    ///
    /// assert_eq!(Gilbreath::all(4)?.count(), 8);
    /// assert!(Gilbreath::all(4)?.all(|permutation| Gilbreath::can_make(&permutation)));
    /// # Ok::<(), cardmix_shuffles::Error>(())
    /// ```
    Gilbreath, "gilbreath"
}

plain_model! {
    /// The top packet is turned over, so reversed and face up, before the riffle (Bayer and
    /// Diaconis, section 5.3). Its order alone is that of a [`Gilbreath`] shuffle.
    ///
    /// # Examples
    /// ```
    /// use cardmix_perm::Facing;
    /// use cardmix_shuffles::{FlipRiffle, Shuffle};
    /// use rand::{SeedableRng, rngs::Xoshiro256PlusPlus};
    ///
    /// let mut tarot: Vec<_> = (0..78).map(|card| (card, Facing::Down)).collect();
    /// FlipRiffle::new().times(9).shuffle_facing(&mut tarot, &mut Xoshiro256PlusPlus::seed_from_u64(1));
    /// assert!(tarot.iter().any(|&(_, facing)| facing == Facing::Up));
    /// ```
    FlipRiffle, "flip-riffle"
}

impl Gilbreath {
    /// Whether one Gilbreath shuffle can make `permutation`, in O(n).
    pub fn can_make(permutation: &Permutation) -> bool {
        let to = permutation.destinations();
        let (dealt, rest) = to.split_at(to.iter().position(|&position| position == 0).unwrap_or(0));
        dealt.iter().rev().is_sorted() && rest.is_sorted()
    }

    /// The 2ⁿ⁻¹ permutations that one Gilbreath shuffle can make, lazily.
    ///
    /// # Errors
    /// If `cards` is above [`MAX_GILBREATH_CARDS`].
    pub fn all(cards: usize) -> Result<impl Iterator<Item = Permutation>, Error> {
        within(
            "cards to list the Gilbreath permutations",
            cards as u64,
            MAX_GILBREATH_CARDS as u64,
            "sample them",
        )?;
        // The first position gets the same card from either packet, so its bit is left clear.
        let words = (0..1u64 << cards.saturating_sub(1)).map(|word| word << 1);
        Ok(words.map(move |word| moved(cards, |deck| riffle_reversed(deck, || word, |_| ()))))
    }

    /// The chance that the suit trick works with a fair deck: that each group of `suits` cards
    /// holds one of every suit. After a Gilbreath shuffle of the stacked deck it is certain.
    ///
    /// With s suits of m cards it is s!ᵐ · m!ˢ / (sm)!.
    ///
    /// # Errors
    /// Unless `suits` divides `cards`, or if `cards` is above [`MAX_CHANCE_CARDS`].
    pub fn fair_trick_chance(cards: usize, suits: usize) -> Result<BigRational, Error> {
        within(
            "cards for an exact chance",
            cards.max(suits) as u64,
            MAX_CHANCE_CARDS as u64,
            "the chance is all but 0",
        )?;
        if suits == 0 || !cards.is_multiple_of(suits) {
            return Err(Error::invalid(format!("{cards} cards do not make {suits} equal suits")));
        }
        let ways = product(0..cards / suits, &|group| factorial(suits) * power(group + 1, suits));
        Ok(fraction(ways, factorial(cards)))
    }
}

impl FlipRiffle {
    /// The exact chance that one flip riffle makes `outcome`, facings included: 2⁻ⁿ or 0.
    pub fn signed_chance(&self, outcome: &SignedPermutation) -> BigRational {
        let cut = outcome.facings().iter().take_while(|&&facing| facing == Facing::Up).count();
        let (top, bottom) = outcome.permutation().destinations().split_at(cut);
        let possible = !outcome.facings()[cut..].contains(&Facing::Up)
            && top.iter().rev().is_sorted()
            && bottom.is_sorted();
        fraction(u32::from(possible), power(2u32, outcome.len()))
    }
}

#[inline]
fn riffle_reversed<T>(cards: &mut [T], next_word: impl FnMut() -> u64, turn: impl FnMut(&mut T)) {
    let word = Bits::new(cards.len(), next_word);
    let top = &mut cards[..word.count()];
    top.reverse();
    top.iter_mut().for_each(turn);
    Kernel::best().interleave(1, cards, word.replay());
}

impl Shuffle for Gilbreath {
    own_routine!();

    fn shuffle<T, R: Rng + ?Sized>(&self, cards: &mut [T], rng: &mut R) {
        riffle_reversed(cards, || rng.next_u64(), |_| ());
    }
}

impl Shuffle for FlipRiffle {
    own_routine!();

    fn shuffle<T, R: Rng + ?Sized>(&self, cards: &mut [T], rng: &mut R) {
        Gilbreath.shuffle(cards, rng);
    }

    fn shuffle_facing<T, R: Rng + ?Sized>(&self, cards: &mut [(T, Facing)], rng: &mut R) {
        riffle_reversed(cards, || rng.next_u64(), |(_, facing)| *facing = facing.turned());
    }
}

macro_rules! reversed_mechanics {
    ($model:ident, $packet:expr) => {
        impl Mechanics for $model {
            fn drawn_cut(&self, cards: usize, rng: &mut dyn Rng) -> Option<usize> {
                Riffle::new().drawn_cut(cards, rng)
            }

            fn chance_of(&self, permutation: &Permutation) -> Result<BigRational, Error> {
                Ok(fraction(
                    u32::from(Gilbreath::can_make(permutation)),
                    power(2u32, permutation.len() - 1),
                ))
            }

            fn matrix<W: Weight>(&self, cards: usize) -> Result<Matrix<W>, Error> {
                label_matrix(cards, 2, |label| label == 0)
            }

            fn plan(&self, cards: usize) -> Plan {
                two_packet_plan(cards, $packet, |_, _, _| Chance::HALF.into())
            }

            fn outcome_bits(&self, cards: usize) -> f64 {
                cards as f64
            }
        }
    };
}

reversed_mechanics!(Gilbreath, TopPacket::Reversed);
reversed_mechanics!(FlipRiffle, TopPacket::TurnedOver);

fn reversed_top(reversal: Reversal) -> Action {
    Action::Riffle(PacketRule::Alternating { count: 2, first_reversed: 0, reversal })
}

describe!(Gilbreath, _ => reversed_top(Reversal::Dealt), Cost::new(40.0, 0.9));
describe!(FlipRiffle, _ => reversed_top(Reversal::Turned), Cost::new(40.0, 0.9));
