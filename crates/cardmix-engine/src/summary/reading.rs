//! Floats that may have passed through a reader of text.
//!
//! Many readers, `serde_json` among them unless a feature says otherwise, may get the last bits of a
//! long decimal wrong. So a summary writes each long float a second time, as a string that it parses
//! itself. Forms from the first release lack those strings, so summaries also take two floats that differ
//! by no more than a misreading to be the same.

/// How far two readings of `value` may be apart. A reader rounds the digits, a power of ten and their
/// product, which costs a few units in the last place; this allows several times that.
pub(super) fn slack(value: f64) -> f64 {
    16.0 * f64::EPSILON * value.abs().max(f64::MIN_POSITIVE)
}

/// Whether these could be two readings of one float.
pub(super) fn agree(a: f64, b: f64) -> bool {
    (a - b).abs() <= slack(a.abs().max(b.abs()))
}

#[cfg(feature = "serde")]
pub(super) use stored::{in_full, recovered};

#[cfg(feature = "serde")]
mod stored {
    use crate::error::Error;
    use cardmix_core::scanner::excerpt;

    /// The float as a string, unless it is so short that every reader gets it right: nine digits
    /// before the point and six after make a whole number that a float holds, and one exact division.
    pub(in crate::summary) fn in_full(value: f64) -> Option<String> {
        let is_short = value.abs() < 1e9 && (value * 1e6).round() / 1e6 == value;
        (!is_short).then(|| format!("{value:?}"))
    }

    /// The float that was written, given what the reader made of it and its string, if it has one.
    pub(in crate::summary) fn recovered(read: f64, in_full: Option<&str>) -> Result<f64, Error> {
        let Some(text) = in_full else { return Ok(read) };
        match text.parse::<f64>() {
            Ok(value) if value.is_finite() && super::agree(value, read) => Ok(value),
            _ => Err(Error::invalid(format!("`{}` is not {read} in full", excerpt(text)))),
        }
    }
}
