use super::parts::*;
use crate::mechanics::shifted;

plain_model! {
    /// The top card goes in at a uniform position, which may be the top.
    ///
    /// # Examples
    /// ```
    /// use cardmix_shuffles::{Model, TopIn};
    ///
    /// let to_the_bottom = TopIn::new().card_matrix(52)?.get(0, 51).unwrap().to_string();
    /// assert_eq!(to_the_bottom, "1/52");
    /// # Ok::<(), cardmix_shuffles::Error>(())
    /// ```
    TopIn, "top-in"
}

plain_model! {
    /// A uniform card goes to the top: the inverse of [`TopIn`].
    ///
    /// # Examples
    /// ```
    /// use cardmix_shuffles::{Model, RandomToTop};
    ///
    /// let from_the_bottom = RandomToTop::new().card_matrix(52)?.get(51, 0).unwrap().to_string();
    /// assert_eq!(from_the_bottom, "1/52");
    /// # Ok::<(), cardmix_shuffles::Error>(())
    /// ```
    RandomToTop, "random-to-top"
}

impl Shuffle for TopIn {
    own_routine!();

    fn shuffle<T, R: Rng + ?Sized>(&self, cards: &mut [T], rng: &mut R) {
        if let Some(passed) = cards.get_mut(..=below(cards.len(), rng)) {
            passed.rotate_left(1);
        }
    }
}

impl Shuffle for RandomToTop {
    own_routine!();

    fn shuffle<T, R: Rng + ?Sized>(&self, cards: &mut [T], rng: &mut R) {
        if let Some(passed) = cards.get_mut(..=below(cards.len(), rng)) {
            passed.rotate_right(1);
        }
    }
}

describe!(TopIn, _ => Action::Insertion, Cost::new(25.0, 0.1));

impl Mechanics for TopIn {
    fn chance_of(&self, permutation: &Permutation) -> Result<BigRational, Error> {
        Ok(fraction(u32::from(permutation.destinations()[1..].is_sorted()), permutation.len()))
    }

    fn matrix<W: Weight>(&self, cards: usize) -> Result<Matrix<W>, Error> {
        Ok(Matrix::from_fn(cards, |from, to| match from {
            0 => W::ratio(1u32, cards),
            _ if to == from => W::ratio(from, cards),
            _ if to + 1 == from => W::ratio(cards - from, cards),
            _ => W::zero(),
        }))
    }

    fn plan(&self, cards: usize) -> Plan {
        Plan::choice((0..cards).map(|to| (shifted(cards, 0, to).into(), fraction(1, cards))))
    }

    fn outcome_bits(&self, cards: usize) -> f64 {
        (cards as f64).log2()
    }
}

describe!(RandomToTop, _ => Action::Insertion, Cost::new(25.0, 0.1));

impl Mechanics for RandomToTop {
    fn chance_of(&self, permutation: &Permutation) -> Result<BigRational, Error> {
        TopIn.chance_of(&permutation.inverse())
    }

    fn matrix<W: Weight>(&self, cards: usize) -> Result<Matrix<W>, Error> {
        Ok(TopIn.matrix(cards)?.transposed())
    }

    fn plan(&self, cards: usize) -> Plan {
        TopIn.plan(cards).inverse()
    }

    fn outcome_bits(&self, cards: usize) -> f64 {
        TopIn.outcome_bits(cards)
    }
}
