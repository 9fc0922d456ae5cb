//! The two ways in which a result is worded. They make the same claims, and differ only in what they call
//! a distance and a routine.
//!
//! A total variation of 0.1 means that no event's chance is off by more than 10 percentage points. So the
//! plain voice counts in those points, and calls the customary levels by the play that they suit.

use crate::Value;
use crate::search::LEVELS;
use crate::words::percent;
use cardmix_shuffles::Routine;
use cardmix_shuffles::internal::instructions;

/// What each of the customary levels is enough for.
const PLAYS: [&str; LEVELS.len()] = ["casual play", "careful play", "money games"];

/// The greatest share below 1 that three digits can show.
const NEARLY_ALL: f64 = 0.999;

/// Stands for any share that is too small for `f64` to show.
pub const NEARLY_NONE: f64 = 1e-300;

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
            Self::Plain => match LEVELS.iter().position(|&customary| customary == level) {
                Some(index) => PLAYS[index].to_owned(),
                None => "your level".to_owned(),
            },
        }
    }

    pub(crate) fn routine(self, routine: &Routine) -> String {
        match self {
            Self::Technical => format!("`{routine}`"),
            Self::Plain => format!("“{}”", instructions(routine).join(", ")),
        }
    }
}

/// What a level means, as a sentence.
pub(crate) fn meaning(level: f64) -> String {
    let figure =
        if level < LEAST_DECIMAL { in_hundredths(level, f64::ceil) } else { percent(level) };
    let points = points(figure).replace(" point", " percentage point");
    format!("Enough, here, means that no chance in the game is off by more than {points}.")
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
    let low = if value.low() < 1.0 { value.low().min(NEARLY_ALL) } else { value.low() };
    let high = if value.high() > 0.0 { value.high().max(NEARLY_NONE) } else { 0.0 };
    [in_hundredths(low, f64::floor), in_hundredths(high, f64::ceil)]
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

    #[test]
    fn what_is_not_certain_or_impossible_does_not_read_so() {
        let bounds =
            |low, high| Value::Bounds(cardmix_distance::internal::ordered_bounds(low, high));
        assert_eq!(ends_in_hundredths(&bounds(1.0 - 1e-14, 1.0)), ["99.9", "100"]);
        assert_eq!(ends_in_hundredths(&bounds(0.0, 0f64.next_up())), ["0", "1e-298"]);
        assert!(meaning(1e-13).ends_with("more than 1e-11 percentage points."));
        assert!(meaning(0.01).ends_with("more than 1 percentage point."));
    }
}
