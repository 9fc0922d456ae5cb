//! The two ways in which a result is worded. They make the same claims, and differ only in what they call
//! a distance and a routine.
//!
//! A total variation of 0.1 means that no event's chance is off by more than 10 percentage points. So the
//! plain voice counts in those points.

use crate::Value;
use crate::words::percent;
use cardmix_shuffles::Routine;
use cardmix_shuffles::internal::instructions;

/// The significant digits of a percentage.
const DIGITS: i32 = 3;

/// A percentage below this is shown as a power of ten.
const LEAST_DECIMAL: f64 = 1e-4;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Voice {
    /// For those who know the metrics and the notation.
    Technical,
    /// For anyone. It is only for total variation.
    Plain,
}

impl Voice {
    /// A level that the user chose, or a customary one.
    pub(crate) fn level(self, level: f64) -> String {
        match self {
            Self::Technical => level.to_string(),
            Self::Plain => points(percent(level)),
        }
    }

    /// The two ends of a range, rounded outwards.
    pub(crate) fn ends(self, value: &Value) -> [String; 2] {
        match self {
            Self::Technical => value.ends_in_words(),
            Self::Plain => ends_in_hundredths(value).map(points),
        }
    }

    pub(crate) fn routine(self, routine: &Routine) -> String {
        match self {
            Self::Technical => format!("`{routine}`"),
            Self::Plain => format!("“{}”", instructions(routine).join(", ")),
        }
    }
}

/// A number of percentage points.
pub(crate) fn points(number: String) -> String {
    let ending = if number == "1" { "" } else { "s" };
    format!("{number} point{ending}")
}

/// A share in hundredths, to three digits and without trailing zeros.
pub fn in_hundredths(share: f64, round: fn(f64) -> f64) -> String {
    let hundredths = 100.0 * share;
    if !hundredths.is_normal() {
        return "0".to_owned();
    }
    let power = hundredths.log10().floor() as i32 + 1 - DIGITS;
    // The last bits of a value that is already round must not push it on.
    let digits = round((hundredths / 10f64.powi(power.max(f64::MIN_10_EXP)) * 1e9).round() / 1e9);
    let rounded: f64 = format!("{digits}e{}", power.max(f64::MIN_10_EXP)).parse().unwrap_or(0.0);
    if rounded < LEAST_DECIMAL { format!("{rounded:e}") } else { rounded.to_string() }
}

/// The two ends of a value in hundredths, rounded outwards.
pub fn ends_in_hundredths(value: &Value) -> [String; 2] {
    [in_hundredths(value.low(), f64::floor), in_hundredths(value.high(), f64::ceil)]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn hundredths_have_three_digits_and_round_as_asked() {
        let shown =
            |share| [f64::floor, f64::round, f64::ceil].map(|way| in_hundredths(share, way));
        assert_eq!(shown(0.010_987), ["1.09", "1.1", "1.1"]);
        assert_eq!(shown(0.07), ["7", "7", "7"]);
        assert_eq!(shown(0.999_96), ["99.9", "100", "100"]);
        assert_eq!(shown(1.234e-9), ["1.23e-7", "1.23e-7", "1.24e-7"]);
        assert_eq!(shown(0.0), ["0", "0", "0"]);
    }
}
