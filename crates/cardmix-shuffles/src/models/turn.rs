use super::parts::*;
use cardmix_perm::{Facing, SignedPermutation};

plain_model! {
    /// Every card is turned end for end, and the order stays. Done to a part of the deck, it is how tarot
    /// cards come to be reversed. Only [`shuffle_facing`](Shuffle::shuffle_facing) shows it.
    ///
    /// # Examples
    /// ```
    /// use cardmix_shuffles::{Facing, Routine, Shuffle};
    /// use rand::{SeedableRng, rngs::Xoshiro256PlusPlus};
    ///
    /// let mut cards = [("sun", Facing::Down), ("moon", Facing::Down)];
    /// let top_card: Routine = "part(1..1: turn)".parse()?;
    /// top_card.shuffle_facing(&mut cards, &mut Xoshiro256PlusPlus::seed_from_u64(1));
    /// assert_eq!(cards, [("sun", Facing::Up), ("moon", Facing::Down)]);
    /// # Ok::<(), cardmix_shuffles::Error>(())
    /// ```
    Turn, "turn"
}

describe!(Turn, _ => Action::Turn, Cost::PLAIN);

impl Shuffle for Turn {
    own_routine!();

    fn shuffle<T, R: Rng + ?Sized>(&self, _: &mut [T], _: &mut R) {}

    fn shuffle_facing<T, R: Rng + ?Sized>(&self, cards: &mut [(T, Facing)], _: &mut R) {
        cards.iter_mut().for_each(|(_, facing)| *facing = facing.turned());
    }
}

fn unmoved(cards: usize) -> Permutation {
    moved(cards, |_| ())
}

impl Mechanics for Turn {
    fn chance_of(&self, permutation: &Permutation) -> Result<BigRational, Error> {
        Ok(fraction(u32::from(*permutation == unmoved(permutation.len())), 1u32))
    }

    fn matrix<W: Weight>(&self, cards: usize) -> Result<Matrix<W>, Error> {
        Ok(Matrix::identity(cards))
    }

    fn plan(&self, cards: usize) -> Plan {
        let turned = SignedPermutation::new(unmoved(cards), vec![Facing::Up; cards]);
        Plan::choice([(turned.expect("there is a facing for each card"), fraction(1, 1u32))])
    }

    fn outcome_bits(&self, _: usize) -> f64 {
        0.0
    }
}
