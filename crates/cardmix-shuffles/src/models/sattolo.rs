use super::parts::*;
use super::swap::swap_plan;
use cardmix_core::counting::factorial;

plain_model! {
    /// Fisher–Yates with the off-by-one: no card may swap with itself. It makes a uniform cycle
    /// through all the cards, so none stays in place. Each such cycle has chance 1/(n−1)!.
    ///
    /// # Examples
    /// ```
    /// use cardmix_shuffles::{Model, Sattolo};
    ///
    /// assert!(Sattolo::new().law(5)?.keys().all(|order| order.cycle_type() == [5]));
    /// # Ok::<(), cardmix_shuffles::Error>(())
    /// ```
    Sattolo, "sattolo"
}

impl Shuffle for Sattolo {
    own_routine!();

    fn shuffle<T, R: Rng + ?Sized>(&self, cards: &mut [T], rng: &mut R) {
        for position in (1..cards.len()).rev() {
            cards.swap(position, below(position, rng));
        }
    }
}

describe!(Sattolo, _ => Action::Other, Cost::PLAIN);

impl Mechanics for Sattolo {
    fn chance_of(&self, permutation: &Permutation) -> Result<BigRational, Error> {
        let is_one_cycle = permutation.cycle_type().len() == 1;
        Ok(fraction(u32::from(is_one_cycle), factorial(permutation.len() - 1)))
    }

    fn matrix<W: Weight>(&self, cards: usize) -> Result<Matrix<W>, Error> {
        let elsewhere = W::ratio(1u32, cards - 1);
        Ok(Matrix::from_fn(
            cards,
            |from, to| if from == to { W::zero() } else { elsewhere.clone() },
        ))
    }

    fn plan(&self, cards: usize) -> Plan {
        swap_plan(cards, (1..cards).rev().map(|position| (position, 0..position)))
    }

    fn outcome_bits(&self, cards: usize) -> f64 {
        (cards - 1) as f64 * ((cards - 1) as f64).log2()
    }

    fn keeps(&self, _: usize) -> Keeps {
        // It always makes n − 1 swaps.
        Keeps { parity: true, ..Keeps::default() }
    }
}
