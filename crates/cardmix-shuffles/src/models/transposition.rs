use super::parts::*;
use super::swap::swapped;

plain_model! {
    /// Two positions, chosen independently, are swapped. With chance 1/n they are the same.
    ///
    /// # Examples
    /// ```
    /// use cardmix_shuffles::{Model, Transposition};
    ///
    /// // Six swaps, and the deck as it was.
    /// assert_eq!(Transposition::new().law(4)?.len(), 7);
    /// # Ok::<(), cardmix_shuffles::Error>(())
    /// ```
    Transposition, "transposition"
}

impl Shuffle for Transposition {
    own_routine!();

    fn shuffle<T, R: Rng + ?Sized>(&self, cards: &mut [T], rng: &mut R) {
        if !cards.is_empty() {
            cards.swap(below(cards.len(), rng), below(cards.len(), rng));
        }
    }
}

describe!(Transposition, _ => Action::Swaps(Swaps::Uniform), Cost::new(6.0, 0.0));

impl Mechanics for Transposition {
    fn chance_of(&self, permutation: &Permutation) -> Result<BigRational, Error> {
        let cards = permutation.len();
        let ways = match cards - permutation.fixed_points() {
            0 => cards,
            2 => 2,
            _ => 0,
        };
        Ok(fraction(ways, cards * cards))
    }

    fn matrix<W: Weight>(&self, cards: usize) -> Result<Matrix<W>, Error> {
        let (moves, stays) = (
            W::ratio(2u32, cards * cards),
            W::ratio(cards * cards - 2 * (cards - 1), cards * cards),
        );
        Ok(Matrix::from_fn(
            cards,
            |from, to| if from == to { stays.clone() } else { moves.clone() },
        ))
    }

    fn plan(&self, cards: usize) -> Plan {
        let pairs = (0..cards).flat_map(|first| (0..first).map(move |second| (first, second, 2)));
        Plan::choice(pairs.chain([(0, 0, cards)]).map(|(first, second, ways)| {
            (swapped(cards, first, second).into(), fraction(ways, cards * cards))
        }))
    }

    fn outcome_bits(&self, cards: usize) -> f64 {
        (cards as f64 * (cards - 1) as f64 / 2.0 + 1.0).log2()
    }
}
