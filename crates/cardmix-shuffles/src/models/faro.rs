use super::parts::*;

/// The perfect shuffle, which has no randomness: `faro(out)`, `faro(in)`. The deck is cut in half
/// and the halves alternate. In an odd deck the half that drops first is the larger.
///
/// # Examples
/// ```
/// use cardmix_perm::Permutation;
/// use cardmix_shuffles::{Faro, Model};
///
/// let order = Permutation::parse_arrangement("1 3 2 4")?;
/// assert_eq!(Faro::Out.chance(&order)?.to_string(), "1");
/// # Ok::<(), cardmix_shuffles::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Faro {
    /// The top card stays on top.
    Out,
    /// The top card becomes the second.
    In,
}

impl Faro {
    #[inline]
    fn weave<T>(self, cards: &mut [T]) {
        const EVEN_POSITIONS: u64 = u64::MAX / 3;
        let word = if self == Self::Out { EVEN_POSITIONS } else { !EVEN_POSITIONS };
        Kernel::best().interleave(1, cards, || word);
    }

    fn permutation(self, cards: usize) -> Permutation {
        moved(cards, |deck| self.weave(deck))
    }
}

impl Shuffle for Faro {
    own_routine!();

    fn shuffle<T, R: Rng + ?Sized>(&self, cards: &mut [T], _: &mut R) {
        self.weave(cards);
    }
}

describe!(Faro, _ => Action::Fixed, Cost::new(15.0, 0.6));

fixed_mechanics!(
    Faro,
    fn drawn_cut(&self, cards: usize, _: &mut dyn Rng) -> Option<usize> {
        Some(if *self == Self::Out { cards.div_ceil(2) } else { cards / 2 })
    }
);

impl Notation for Faro {
    const NAME: &str = "faro";
    const FORMS: &[&str] = &["faro(out)", "faro(in)"];
    const KEYS: &[&str] = &["out", "in"];

    fn read(arguments: &Arguments) -> Result<Self, Error> {
        match (arguments.flag("out")?, arguments.flag("in")?) {
            (true, false) => Ok(Self::Out),
            (false, true) => Ok(Self::In),
            _ => Err(Self::misused()),
        }
    }
}

impl fmt::Display for Faro {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if *self == Self::Out { "faro(out)" } else { "faro(in)" })
    }
}
