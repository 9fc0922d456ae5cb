use super::Overhand;
use super::parts::*;

/// The Hindu shuffle: `hindu`, `hindu(p=1/4)`. Packets are drawn off the top, and each falls on the
/// one before. That is the law of the [`Overhand`] shuffle, in which each gap is cut with chance p.
///
/// No measurements are known to us, so the default p = 1/8 is an assumption: about seven packets
/// from 52 cards.
///
/// # Examples
/// ```
/// use cardmix_shuffles::{Hindu, Model, Overhand};
///
/// assert_eq!(Hindu::new().law(4)?, Overhand::with_cut_chance("1/8".parse()?).law(4)?);
/// # Ok::<(), cardmix_shuffles::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Hindu {
    overhand: Overhand,
}

impl Hindu {
    /// The shuffle with p = 1/8.
    pub const fn new() -> Self {
        Self::with_cut_chance(Chance::in_lowest_terms(1, 8))
    }

    /// The shuffle that cuts each gap with this chance.
    pub const fn with_cut_chance(cut_chance: Chance) -> Self {
        Self { overhand: Overhand::with_cut_chance(cut_chance) }
    }

    /// The chance p that a gap is cut.
    pub fn cut_chance(&self) -> Chance {
        self.overhand.cut_chance()
    }
}

impl Default for Hindu {
    fn default() -> Self {
        Self::new()
    }
}

describe!(Hindu, step => step.overhand.action(), Cost::new(50.0, 1.3));

same_law!(Hindu, overhand);

impl Notation for Hindu {
    const NAME: &str = "hindu";
    const FORMS: &[&str] = &["hindu", "hindu(p=1/4)"];
    const KEYS: &[&str] = &["p"];

    fn read(arguments: &Arguments) -> Result<Self, Error> {
        Ok(arguments.value("p")?.map_or_else(Self::new, Self::with_cut_chance))
    }
}

impl fmt::Display for Hindu {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if *self == Self::new() {
            f.write_str("hindu")
        } else {
            write!(f, "hindu(p={})", self.cut_chance())
        }
    }
}
