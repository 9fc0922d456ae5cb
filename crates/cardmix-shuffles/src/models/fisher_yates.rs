use super::parts::*;
use super::swap::swap_plan;
use cardmix_perm::internal::factorial;
use rand::seq::SliceRandom;

plain_model! {
    /// The uniform shuffle. It is `rand`'s own.
    FisherYates, "fisher-yates"
}

impl Shuffle for FisherYates {
    #[inline]
    fn shuffle<T, R: Rng + ?Sized>(&self, cards: &mut [T], rng: &mut R) {
        cards.shuffle(rng);
    }
}

impl Mechanics for FisherYates {
    fn chance_of(&self, permutation: &Permutation) -> Result<BigRational, Error> {
        Ok(fraction(1, factorial(permutation.len())))
    }

    fn matrix<W: Weight>(&self, cards: usize) -> Result<Matrix<W>, Error> {
        Ok(Matrix { size: cards, entries: vec![W::ratio(1u32, cards); cards * cards] })
    }

    fn plan(&self, cards: usize) -> Plan {
        swap_plan(cards, (0..cards - 1).map(|position| (position, position..cards)))
    }

    fn outcome_bits(&self, cards: usize) -> f64 {
        cards as f64 * (cards as f64).log2()
    }
}
