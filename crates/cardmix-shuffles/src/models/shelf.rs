//! The shelf machine, which sorts the cards by a random shelf and side.

use super::parts::*;
use crate::kernel::Labels;
use crate::limits::MAX_SHELVES;
use crate::mechanics::{Pass, label_matrix, label_plan};
use cardmix_core::counting::binomial_row;
use num_traits::Zero;

/// A casino shelf machine: `shelf(shelves=10)`, or `shelf` for ten. Each card goes to a uniform
/// shelf, on top of its pile or under it, and the piles are stacked.
///
/// With m shelves, an arrangement with v valleys has chance
/// 2²ᵛ⁺¹ / (2m)ⁿ · Σₛ C(n+m−s−1, n) C(n−1−2v, s−v) (Diaconis, Fulman and Holmes, 2013).
///
/// # Examples
/// ```
/// use cardmix_perm::Permutation;
/// use cardmix_shuffles::{Model, Shelf};
///
/// let order = Permutation::parse_arrangement("1 2 3")?;
/// assert_eq!(Shelf::with_shelves(1)?.chance(&order)?.to_string(), "1/4");
/// # Ok::<(), cardmix_shuffles::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Shelf {
    shelves: usize,
}

impl Shelf {
    /// The machine with ten shelves.
    pub const fn new() -> Self {
        Self { shelves: 10 }
    }

    /// The machine with this many shelves.
    ///
    /// # Errors
    /// Unless `shelves` is from 1 to [`MAX_SHELVES`].
    pub fn with_shelves(shelves: usize) -> Result<Self, Error> {
        if !(1..=MAX_SHELVES).contains(&shelves) {
            return Err(Error::invalid(format!(
                "a machine has 1 to {MAX_SHELVES} shelves, not {shelves}"
            )));
        }
        Ok(Self { shelves })
    }

    /// The number of shelves.
    pub fn shelves(&self) -> usize {
        self.shelves
    }
}

impl Default for Shelf {
    fn default() -> Self {
        Self::new()
    }
}

impl Shuffle for Shelf {
    own_routine!();

    fn shuffle<T, R: Rng + ?Sized>(&self, cards: &mut [T], rng: &mut R) {
        let kinds = 2 * self.shelves;
        Labels::with(
            cards.len(),
            kinds,
            || below(kinds, rng),
            |labels| labels.sort_reversing_odd(cards),
        );
    }
}

/// How many of the (2m)ⁿ labellings make one given arrangement with `valleys` valleys, where
/// `by_descents[s]` is C(n+m−s−1, n) for s below n.
pub fn shelf_labellings(by_descents: &[BigUint], valleys: usize) -> BigUint {
    let spread = binomial_row(by_descents.len() - 1 - 2 * valleys);
    spread
        .iter()
        .zip(&by_descents[valleys..])
        .map(|(ways, labellings)| ways * labellings)
        .sum::<BigUint>()
        << (2 * valleys + 1)
}

impl Describe for Shelf {
    fn action(&self) -> Action {
        // A card goes on a shelf's pile or under it, so each shelf is two piles.
        let count = 2 * self.shelves();
        Action::Piles(PacketRule::Alternating {
            count,
            first_reversed: 1,
            reversal: Reversal::Dealt,
        })
    }

    fn cost(&self) -> Cost {
        Cost::PLAIN
    }
}

impl Mechanics for Shelf {
    fn chance_of(&self, permutation: &Permutation) -> Result<BigRational, Error> {
        let (cards, shelves) = (permutation.len(), self.shelves);
        let mut by_descents = vec![BigUint::zero(); cards];
        let mut ways = binomial(cards + shelves - 1, cards);
        for (s, entry) in by_descents.iter_mut().enumerate().take(shelves) {
            let next = &ways * (shelves - s - 1) / (cards + shelves - s - 1);
            *entry = std::mem::replace(&mut ways, next);
        }
        Ok(fraction(
            shelf_labellings(&by_descents, permutation.inverse().valleys()),
            power(2 * shelves, cards),
        ))
    }

    fn matrix<W: Weight>(&self, cards: usize) -> Result<Matrix<W>, Error> {
        Ok(label_matrix(cards, 2 * self.shelves, |label| label % 2 == 1)?.transposed())
    }

    fn plan(&self, cards: usize) -> Plan {
        let share = fraction(1, 2 * self.shelves);
        let pass = |label: usize| Pass {
            first: share.clone(),
            later: share.clone(),
            reversed: label % 2 == 1,
            optional: true,
        };
        label_plan(cards, &(0..2 * self.shelves).map(pass).collect::<Vec<_>>()).inverse()
    }

    fn outcome_bits(&self, cards: usize) -> f64 {
        cards as f64 * (2.0 * self.shelves as f64).log2()
    }
}

impl Notation for Shelf {
    const NAME: &str = "shelf";
    const FORMS: &[&str] = &["shelf", "shelf(shelves=10)"];
    const KEYS: &[&str] = &["shelves"];

    fn read(arguments: &Arguments) -> Result<Self, Error> {
        arguments.value("shelves")?.map_or(Ok(Self::new()), Self::with_shelves)
    }
}

impl fmt::Display for Shelf {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "shelf(shelves={})", self.shelves)
    }
}
