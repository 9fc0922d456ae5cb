//! Small pieces of wording, and a transition's chance in words.

use crate::Transition;
use std::fmt;

/// What is said wherever a best estimate is shown.
pub(crate) const ABOUT: &str =
    "\"About\" is a best estimate and no bound. It tends to be a little low.";

impl Transition {
    /// What kind of number the chance is, and how far a simulated range can be trusted.
    pub fn kind_in_words(&self) -> String {
        let kind = self.chance.kind();
        let Some(estimate) = self.simulation else { return kind.to_owned() };
        let percent = percent(estimate.confidence);
        if estimate.is_approximate {
            format!("{kind}, at about {percent}%: the upper end is approximate")
        } else {
            format!("{kind}, at {percent}%")
        }
    }
}

/// The chance, what kind of number it is, and its method.
impl fmt::Display for Transition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} ({}; {})", self.chance, self.kind_in_words(), self.method)
    }
}

/// A share in hundredths, without the last bits that the product leaves.
pub(crate) fn percent(share: f64) -> String {
    format!("{:?}", (share * 1e12).round() / 1e10).trim_end_matches(".0").to_owned()
}

/// An estimate, to the few digits that it deserves.
pub(crate) fn rough(estimate: f64) -> String {
    match estimate {
        0.0 => "0".to_owned(),
        0.000_1..0.01 => format!("{estimate:.4}"),
        0.01..1_000.0 => format!("{estimate:.3}"),
        _ => format!("{estimate:.0e}"),
    }
}

pub(crate) fn capitalised(words: &str) -> String {
    let mut letters = words.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}
