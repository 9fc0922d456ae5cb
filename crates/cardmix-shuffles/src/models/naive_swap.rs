use super::Swap;
use super::parts::*;
use super::swap::swap_plan;
use crate::model::check_law_size;

plain_model! {
    /// The classic bug: each position in turn is swapped with a uniform position of the whole
    /// deck. It is n steps of [`Swap`]. Its nⁿ paths cannot fall evenly on n! orders.
    ///
    /// # Examples
    /// ```
    /// use cardmix_shuffles::{Model, NaiveSwap};
    ///
    /// // 27 ways fall on 6 orders.
    /// let law = NaiveSwap::new().law(3)?;
    /// assert_eq!(law.values().max().unwrap().to_string(), "5/27");
    /// # Ok::<(), cardmix_shuffles::Error>(())
    /// ```
    NaiveSwap, "naive-swap"
}

impl Shuffle for NaiveSwap {
    own_routine!();

    fn shuffle<T, R: Rng + ?Sized>(&self, cards: &mut [T], rng: &mut R) {
        for position in 0..cards.len() {
            Swap::new(position).shuffle(cards, rng);
        }
    }
}

describe!(NaiveSwap, _ => Action::Swaps(Swaps::EachInTurn), Cost::new(40.0, 2.5));

impl Mechanics for NaiveSwap {
    fn chance_of(&self, permutation: &Permutation) -> Result<BigRational, Error> {
        let cards = permutation.len();
        check_law_size(cards)?;
        Ok(fraction(paths_to_order(&mut permutation.arrangement(), cards), power(cards, cards)))
    }

    fn matrix<W: Weight>(&self, cards: usize) -> Result<Matrix<W>, Error> {
        let mut matrix = Matrix::identity(cards);
        for position in 0..cards {
            Swap::new(position).follow(&mut matrix);
        }
        Ok(matrix)
    }

    fn plan(&self, cards: usize) -> Plan {
        swap_plan(cards, (0..cards).map(|position| (position, 0..cards)))
    }

    fn outcome_bits(&self, cards: usize) -> f64 {
        cards as f64 * (cards as f64).log2()
    }
}

/// The ways to put `deck` in order by undoing the swaps of positions `swaps − 1` down to 0.
fn paths_to_order(deck: &mut [usize], swaps: usize) -> u32 {
    // Below `swaps` lie the only positions that are still certain to be touched, and each swap
    // brings at most one card home to the others.
    let astray = (swaps..deck.len()).filter(|&position| deck[position] != position).count();
    if astray > swaps || !can_be_sorted(deck, swaps) {
        return 0;
    }
    let Some(position) = swaps.checked_sub(1) else {
        return 1;
    };
    let mut paths = 0;
    for other in 0..deck.len() {
        deck.swap(position, other);
        paths += paths_to_order(deck, position);
        deck.swap(position, other);
    }
    paths
}

/// A permutation with c cycles takes at least n − c swaps.
fn can_be_sorted(deck: &[usize], swaps: usize) -> bool {
    let (mut seen, mut needed) = (0u32, 0);
    for start in 0..deck.len() {
        seen |= 1 << start;
        let mut card = deck[start];
        while seen >> card & 1 == 0 {
            seen |= 1 << card;
            card = deck[card];
            needed += 1;
        }
    }
    needed <= swaps
}
