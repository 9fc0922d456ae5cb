use super::Faro;
use super::parts::*;
use super::swap::swapped;

plain_model! {
    /// Thorp's shuffle: the deck is cut in half, and a coin orders each pair of cards, one from
    /// each half. In an odd deck the top half is the larger, and its last card goes to the bottom.
    ///
    /// # Examples
    /// ```
    /// use cardmix_shuffles::{Model, Thorp};
    ///
    /// // One coin for each of three pairs.
    /// assert_eq!(Thorp::new().law(6)?.len(), 8);
    /// # Ok::<(), cardmix_shuffles::Error>(())
    /// ```
    Thorp, "thorp"
}

impl Shuffle for Thorp {
    own_routine!();

    fn shuffle<T, R: Rng + ?Sized>(&self, cards: &mut [T], rng: &mut R) {
        const EVEN_POSITIONS: u64 = u64::MAX / 3;
        let mut remaining = cards.len();
        Kernel::best().interleave(1, cards, || {
            let mut coins = rng.next_u64() & EVEN_POSITIONS;
            if remaining < 64 && remaining % 2 == 1 {
                coins |= 1 << (remaining - 1);
            }
            remaining = remaining.saturating_sub(64);
            coins | (coins ^ EVEN_POSITIONS) << 1
        });
    }
}

/// The two positions that `card` may reach; they are the same for the unpaired card.
fn pair(cards: usize, card: usize) -> [usize; 2] {
    let first = 2 * (card % cards.div_ceil(2));
    [first, (first + 1).min(cards - 1)]
}

describe!(Thorp, _ => Action::PairedDrops, Cost::new(15.0, 0.6));

impl Mechanics for Thorp {
    fn drawn_cut(&self, cards: usize, _: &mut dyn Rng) -> Option<usize> {
        Some(cards.div_ceil(2))
    }

    fn chance_of(&self, permutation: &Permutation) -> Result<BigRational, Error> {
        let cards = permutation.len();
        let possible = permutation
            .destinations()
            .iter()
            .enumerate()
            .all(|(card, to)| pair(cards, card).contains(to));
        Ok(fraction(u32::from(possible), power(2u32, cards / 2)))
    }

    fn matrix<W: Weight>(&self, cards: usize) -> Result<Matrix<W>, Error> {
        let mut matrix = Matrix::zero(cards);
        for card in 0..cards {
            for to in pair(cards, card) {
                matrix.add(card, to, &W::of(Chance::HALF));
            }
        }
        Ok(matrix)
    }

    fn plan(&self, cards: usize) -> Plan {
        let mut plan = Builder::new(cards, 0, cards / 2 + 1);
        plan.edge(0, 1, fraction(1, 1u32), Faro::Out.plan(cards).moves.remove(0));
        for pair in 0..cards / 2 {
            plan.link(pair + 1, pair + 2, Chance::HALF.into());
            plan.edge(
                pair + 1,
                pair + 2,
                Chance::HALF.into(),
                swapped(cards, 2 * pair, 2 * pair + 1),
            );
        }
        plan.finish()
    }

    fn outcome_bits(&self, cards: usize) -> f64 {
        (cards / 2) as f64
    }
}
