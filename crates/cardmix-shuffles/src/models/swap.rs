//! A swap of one fixed position with a uniform one.

use super::parts::*;
use std::ops::Range;

/// One semi-random transposition: `swap(position=1)`. The card at a given position is swapped with
/// a uniform one, which may be itself. The text counts from 1, and the code from 0.
///
/// # Examples
/// ```
/// use cardmix_shuffles::{Model, Swap};
///
/// let top = Swap::new(0);
/// assert_eq!((top.to_string().as_str(), top.law(5)?.len()), ("swap(position=1)", 5));
/// # Ok::<(), cardmix_shuffles::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Swap {
    position: usize,
}

impl Swap {
    /// The swap of the card at `position`, counted from 0.
    pub const fn new(position: usize) -> Self {
        // No slice has a last position this large, and it leaves room to count from 1.
        Self { position: if position == usize::MAX { position - 1 } else { position } }
    }

    /// The position that is always swapped, counted from 0.
    pub fn position(&self) -> usize {
        self.position
    }

    /// Follows `matrix` by this step, in O(n²).
    pub(super) fn follow<W: Weight>(&self, matrix: &mut Matrix<W>) {
        let cards = matrix.size;
        let (chosen, passed) = (W::ratio(1u32, cards), W::ratio(cards - 1, cards));
        for row in matrix.entries.chunks_mut(cards) {
            let (leaving, mut total) = (row[self.position].mul(&chosen), W::zero());
            for entry in row.iter_mut() {
                total.add(entry);
                *entry = entry.mul(&passed);
                entry.add(&leaving);
            }
            row[self.position] = total.mul(&chosen);
        }
    }
}

impl Shuffle for Swap {
    own_routine!();

    #[inline]
    fn shuffle<T, R: Rng + ?Sized>(&self, cards: &mut [T], rng: &mut R) {
        if let Some(last) = cards.len().checked_sub(1) {
            cards.swap(self.position.min(last), below(cards.len(), rng));
        }
    }
}

describe!(Swap, step => Action::Swaps(Swaps::At(step.position())), Cost::new(6.0, 0.0));

impl Mechanics for Swap {
    fn least_cards(&self, _: usize) -> usize {
        self.position + 1
    }

    fn chance_of(&self, permutation: &Permutation) -> Result<BigRational, Error> {
        let (cards, other) = (permutation.len(), permutation.destinations()[self.position]);
        Ok(fraction(u32::from(*permutation == swapped(cards, self.position, other)), cards))
    }

    fn matrix<W: Weight>(&self, cards: usize) -> Result<Matrix<W>, Error> {
        let mut matrix = Matrix::identity(cards);
        self.follow(&mut matrix);
        Ok(matrix)
    }

    fn plan(&self, cards: usize) -> Plan {
        swap_plan(cards, std::iter::once((self.position, 0..cards)))
    }

    fn outcome_bits(&self, cards: usize) -> f64 {
        (cards as f64).log2()
    }
}

pub(super) fn swapped(cards: usize, first: usize, second: usize) -> Permutation {
    moved(cards, |deck| deck.swap(first, second))
}

/// The plan that swaps each position in turn with a uniform one of its range.
pub(super) fn swap_plan(
    cards: usize,
    swaps: impl ExactSizeIterator<Item = (usize, Range<usize>)>,
) -> Plan {
    let mut plan = Builder::new(cards, 0, swaps.len());
    for (done, (position, others)) in swaps.enumerate() {
        for other in others.clone() {
            plan.edge(done, done + 1, fraction(1, others.len()), swapped(cards, position, other));
        }
    }
    plan.finish()
}

impl Notation for Swap {
    const NAME: &str = "swap";
    const FORMS: &[&str] = &["swap(position=1)"];
    const KEYS: &[&str] = &["position"];

    fn read(arguments: &Arguments) -> Result<Self, Error> {
        let position = arguments.required::<Self, usize>("position")?.checked_sub(1);
        position
            .map(Self::new)
            .ok_or_else(|| Error::invalid("positions count from 1, the top card"))
    }
}

impl fmt::Display for Swap {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "swap(position={})", self.position + 1)
    }
}
