use super::parts::*;
use crate::kernel::deal_piles;

/// The pile shuffle, which has no randomness: `pile(piles=7)`, or `pile` for seven. The cards are
/// dealt round the piles, which reverses each, and the piles are stacked with the first on top.
///
/// # Examples
/// ```
/// use cardmix_perm::Permutation;
/// use cardmix_shuffles::{Model, Pile};
///
/// let order = Permutation::parse_arrangement("3 1 4 2")?;
/// assert_eq!(Pile::with_piles(2)?.chance(&order)?.to_string(), "1");
/// # Ok::<(), cardmix_shuffles::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Pile {
    piles: usize,
}

impl Pile {
    /// Dealing into seven piles.
    pub const fn new() -> Self {
        Self { piles: 7 }
    }

    /// Dealing into this many piles.
    ///
    /// # Errors
    /// If `piles` is 0.
    pub fn with_piles(piles: usize) -> Result<Self, Error> {
        if piles == 0 {
            return Err(Error::invalid("dealing needs at least 1 pile, not 0"));
        }
        Ok(Self { piles })
    }

    /// The number of piles.
    pub fn piles(&self) -> usize {
        self.piles
    }

    fn permutation(self, cards: usize) -> Permutation {
        moved(cards, |deck| deal_piles(deck, self.piles))
    }
}

impl Default for Pile {
    fn default() -> Self {
        Self::new()
    }
}

impl Shuffle for Pile {
    own_routine!();

    fn shuffle<T, R: Rng + ?Sized>(&self, cards: &mut [T], _: &mut R) {
        deal_piles(cards, self.piles);
    }
}

describe!(Pile, _ => Action::Fixed, Cost::new(40.0, 0.9));

fixed_mechanics!(Pile);

impl Notation for Pile {
    const NAME: &str = "pile";
    const FORMS: &[&str] = &["pile", "pile(piles=7)"];
    const KEYS: &[&str] = &["piles"];

    fn read(arguments: &Arguments) -> Result<Self, Error> {
        arguments.value("piles")?.map_or(Ok(Self::new()), Self::with_piles)
    }
}

impl fmt::Display for Pile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "pile(piles={})", self.piles)
    }
}
