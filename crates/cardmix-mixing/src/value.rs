use cardmix_core::counting::{ln_quotient, to_f64};
use cardmix_distance::{Asymptotic, Bounds, Float};
use cardmix_engine::Estimate;
use num_rational::BigRational;
use num_traits::Signed;
use std::{f64::consts::LN_10, fmt};

/// A number that says what it is.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// A reduced fraction.
    Exact(BigRational),
    /// Deterministic, with a stated error.
    Float(Float),
    /// Simulated, with an interval.
    Estimate(Estimate),
    /// Only known to lie in a range.
    Bounds(Bounds),
    /// A total variation by a formula that holds only in a limit. It comes only from a
    /// [method](crate::Method) that was asked for, and its ends are just 0 and 1.
    Asymptotic(Asymptotic),
}

impl Value {
    /// `exact`, `float`, `estimate`, `bounds` or `asymptotic`.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Exact(_) => "exact",
            Self::Float(_) => "float",
            Self::Estimate(_) => "estimate",
            Self::Bounds(_) => "bounds",
            Self::Asymptotic(_) => "asymptotic",
        }
    }

    /// The best single number, which bounds do not have.
    pub fn value(&self) -> Option<f64> {
        match self {
            Self::Exact(fraction) => Some(to_f64(fraction)),
            Self::Float(float) => Some(float.value()),
            Self::Estimate(estimate) => Some(estimate.value),
            Self::Bounds(_) => None,
            Self::Asymptotic(limit) => Some(limit.value()),
        }
    }

    /// The lower end. For a fraction it is the nearest `f64`.
    pub fn low(&self) -> f64 {
        self.ends()[0]
    }

    /// The upper end, which may be infinite. For a fraction it is the nearest `f64`, but 0 only for 0.
    pub fn high(&self) -> f64 {
        self.ends()[1]
    }

    /// The two ends to four digits, rounded outwards.
    pub fn ends_in_words(&self) -> [String; 2] {
        [digits(self.low().min(1e308), f64::floor), digits(self.high(), f64::ceil)]
    }

    /// Whether it is a fraction or a float, and so needs no range beside it.
    pub(crate) fn is_computed(&self) -> bool {
        matches!(self, Self::Exact(_) | Self::Float(_))
    }

    fn ends(&self) -> [f64; 2] {
        match self {
            Self::Exact(fraction) => {
                let least = if fraction.is_positive() { 0f64.next_up() } else { 0.0 };
                [to_f64(fraction).min(f64::MAX), to_f64(fraction).max(least)]
            }
            Self::Float(float) => [float.low(), float.high()],
            Self::Estimate(estimate) => [estimate.low, estimate.high],
            Self::Bounds(bounds) => [bounds.low(), bounds.high()],
            Self::Asymptotic(_) => [0.0, 1.0],
        }
    }
}

/// Four significant digits, and then the range of an estimate. Ranges are rounded outwards.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let range = self.ends_in_words().join(" to ");
        f.pad(&match (self, self.value()) {
            (Self::Exact(fraction), Some(value))
                if fraction.is_positive() && !(1e-300..1e300).contains(&value) =>
            {
                let ln = ln_quotient(fraction.numer().magnitude(), fraction.denom().magnitude());
                // The offset lets 9.9996 round up into the next power.
                let (log, exponent) = (ln / LN_10, (ln / LN_10 + 2.2e-5).floor());
                format!("{:.3}e{exponent}", 10f64.powf(log - exponent).max(1.0))
            }
            (Self::Estimate(_), Some(value)) => format!("{} ({range})", digits(value, f64::round)),
            (_, Some(value)) if value.is_finite() => digits(value, f64::round),
            _ => range,
        })
    }
}

fn digits(value: f64, round: fn(f64) -> f64) -> String {
    if !value.is_normal() || !(1e-300..1e300).contains(&value.abs()) {
        return if value.abs() < f64::MIN_POSITIVE {
            "0".to_owned()
        } else if value.abs() < f64::MAX {
            format!("{value:.0e}")
        } else {
            "∞".to_owned()
        };
    }
    let unit = 10f64.powi(value.abs().log10().floor() as i32 - 3);
    // The last bits of a value that is already round must not push it on.
    let rounded = round((value / unit * 1e9).round() / 1e9) * unit;
    match (rounded.abs() * (1.0 + 1e-9)).log10().floor() as i32 {
        exponent @ -4..=3 => format!("{rounded:.*}", (3 - exponent) as usize),
        _ => format!("{rounded:.3e}"),
    }
}
