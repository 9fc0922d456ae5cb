use super::parts::*;
use super::{HandRiffle, HandRiffleBuilder};

/// Two halves of a sleeved deck, pushed together with an offset: `mash`, or with any of the
/// settings of a [`HandRiffle`], whose law it has.
///
/// The offset is modelled by what it does to the end cards: the bottom half sits higher, so each of
/// them is usually buried. No measurements of a mash are known to us, so the defaults are
/// assumptions: `mash(neatness=0.75, spread=2, top=0.1, bottom=0.1)`.
///
/// # Examples
/// ```
/// use cardmix_shuffles::Mash;
///
/// let riffle = Mash::new().as_riffle();
/// assert_eq!(riffle.to_string(), "riffle(neatness=0.75, spread=2, top=0.1, bottom=0.1)");
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Mash {
    riffle: HandRiffle,
}

/// Sleeves slip between each other more evenly than bare cards fall from the thumbs.
const NEATNESS: Chance = Chance::in_lowest_terms(3, 4);

/// About that of the riffles that have been recorded.
const SPREAD: f64 = 2.0;

/// The offset fails to bury an end card now and then.
const END_STAYS: Chance = Chance::in_lowest_terms(1, 10);

fn defaults() -> HandRiffleBuilder {
    HandRiffle::builder().neatness(NEATNESS).spread(SPREAD).top(END_STAYS).bottom(END_STAYS)
}

impl Mash {
    /// The mash with the assumed settings. For others, parse them or build a [`HandRiffle`].
    pub fn new() -> Self {
        Self { riffle: defaults().build().expect("the defaults are in range") }
    }

    /// The riffle with the same law and the same seeded output.
    pub fn as_riffle(&self) -> HandRiffle {
        self.riffle
    }
}

impl Default for Mash {
    fn default() -> Self {
        Self::new()
    }
}

describe!(Mash, step => step.riffle.action(), Cost::PLAIN);

same_law!(Mash, riffle);

impl Notation for Mash {
    const NAME: &str = "mash";
    const FORMS: &[&str] =
        &["mash", "mash(neatness=0.75, bias=0.5, spread=2, top=0.1, bottom=0.1)"];
    const KEYS: &[&str] = HandRiffle::KEYS;

    fn read(arguments: &Arguments) -> Result<Self, Error> {
        Ok(Self { riffle: defaults().read(arguments)? })
    }
}

/// Only the settings that differ from the defaults.
impl fmt::Display for Mash {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let defaults: Vec<String> = Self::new().riffle.settings().collect();
        let changed: Vec<String> =
            self.riffle.settings().filter(|setting| !defaults.contains(setting)).collect();
        if changed.is_empty() {
            f.write_str("mash")
        } else {
            write!(f, "mash({})", changed.join(", "))
        }
    }
}
