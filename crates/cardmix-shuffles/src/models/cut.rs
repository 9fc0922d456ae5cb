//! Cuts, each of which only rotates the deck.

use super::parts::*;

/// Cards move from the top to the bottom: `cut`, `cut(binomial)`, `cut(at=16)`.
///
/// # Examples
/// ```
/// use cardmix_perm::Permutation;
/// use cardmix_shuffles::{Cut, Model};
///
/// let order = Permutation::parse_arrangement("3 4 1 2")?;
/// assert_eq!(Cut::Binomial.chance(&order)?.to_string(), "3/8");
/// # Ok::<(), cardmix_shuffles::Error>(())
/// ```
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Cut {
    /// Each of the n cuts, the empty one included, is equally likely.
    #[default]
    Uniform,
    /// A binomial number of cards, so near the middle.
    Binomial,
    /// Exactly this many cards.
    At(usize),
}

impl Cut {
    /// The uniform cut.
    pub const fn new() -> Self {
        Self::Uniform
    }

    /// The chance that the deck turns by `shift`, as a fraction that is not reduced.
    fn shift_chance(self, cards: usize, shift: usize) -> (BigUint, BigUint) {
        match self {
            Self::Uniform => (1u32.into(), cards.into()),
            // Cutting all the cards is cutting none.
            Self::Binomial => (binomial(cards, shift) + u32::from(shift == 0), power(2u32, cards)),
            Self::At(at) => (u32::from(at % cards == shift).into(), 1u32.into()),
        }
    }
}

fn rotation(cards: usize, shift: usize) -> Permutation {
    moved(cards, |deck| deck.rotate_left(shift))
}

impl Shuffle for Cut {
    own_routine!();

    fn shuffle<T, R: Rng + ?Sized>(&self, cards: &mut [T], rng: &mut R) {
        cards.rotate_left(match *self {
            Self::Uniform => below(cards.len(), rng),
            Self::Binomial => Bits::new(cards.len(), || rng.next_u64()).count(),
            Self::At(at) => at.min(cards.len()),
        });
    }
}

impl Describe for Cut {
    fn action(&self) -> Action {
        Action::Cuts(match *self {
            Self::Uniform => Cuts::Uniform,
            Self::Binomial => Cuts::Binomial,
            Self::At(cards) => Cuts::At(cards),
        })
    }

    fn cost(&self) -> Cost {
        Cost::new(25.0, 0.1)
    }
}

impl Mechanics for Cut {
    fn least_cards(&self, _: usize) -> usize {
        if let Self::At(at) = *self { at } else { 0 }
    }

    fn chance_of(&self, permutation: &Permutation) -> Result<BigRational, Error> {
        let (cards, shift) = (permutation.len(), permutation.arrangement()[0]);
        let (ways, total) = self.shift_chance(cards, shift);
        Ok(fraction(ways * u32::from(*permutation == rotation(cards, shift)), total))
    }

    fn matrix<W: Weight>(&self, cards: usize) -> Result<Matrix<W>, Error> {
        let shifts: Vec<W> = (0..cards)
            .map(|shift| self.shift_chance(cards, shift))
            .map(|(ways, total)| W::ratio(ways, total))
            .collect();
        Ok(Matrix::from_fn(cards, |from, to| shifts[(from + cards - to) % cards].clone()))
    }

    fn plan(&self, cards: usize) -> Plan {
        Plan::choice((0..cards).map(|shift| {
            let (ways, total) = self.shift_chance(cards, shift);
            (rotation(cards, shift).into(), fraction(ways, total))
        }))
    }

    fn outcome_bits(&self, cards: usize) -> f64 {
        if let Self::At(_) = self { 0.0 } else { (cards as f64).log2() }
    }

    fn keeps(&self, _: usize) -> Keeps {
        Keeps::SPACING
    }
}

impl Notation for Cut {
    const NAME: &str = "cut";
    const FORMS: &[&str] = &["cut", "cut(binomial)", "cut(at=16)"];
    const KEYS: &[&str] = &["binomial", "at"];

    fn read(arguments: &Arguments) -> Result<Self, Error> {
        match (arguments.flag("binomial")?, arguments.value("at")?) {
            (false, None) => Ok(Self::Uniform),
            (true, None) => Ok(Self::Binomial),
            (false, Some(at)) => Ok(Self::At(at)),
            (true, Some(_)) => Err(Self::misused()),
        }
    }
}

impl fmt::Display for Cut {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Uniform => f.write_str("cut"),
            Self::Binomial => f.write_str("cut(binomial)"),
            Self::At(at) => write!(f, "cut(at={at})"),
        }
    }
}
