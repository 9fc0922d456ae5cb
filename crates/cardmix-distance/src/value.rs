//! Numbers that say what they are.

use crate::Error;
use cardmix_core::counting::to_f64;
use num_rational::BigRational;
use num_traits::Zero;
use std::{cmp::Ordering, fmt};

/// A deterministic result in floats, with a bound on its rounding and truncation error.
///
/// A result beyond the range of `f64` has an infinite value, and one below that range is 0 with a
/// tiny error.
///
/// Floats are ordered by their values, and equal values by their errors. One that stands on the left
/// compares with an `f64` by its value. To prove that one true value
/// is below another, compare its [`high`](Self::high) with the other's [`low`](Self::low). A float is
/// serialised as `value` and `error`.
///
/// # Examples
/// ```
/// use cardmix_distance::{ClosedForm, DistanceCurve, Metric};
///
/// let mut riffles = ClosedForm::new(52, &"riffle".parse()?)?;
/// let six = riffles.distance_float(6, Metric::TotalVariation)?;
/// let seven = riffles.distance_float(7, Metric::TotalVariation)?;
/// assert!(seven < six && seven < 0.5);
/// # Ok::<(), cardmix_distance::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, PartialOrd)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Float {
    value: f64,
    error: f64,
    #[cfg_attr(feature = "serde", serde(skip))]
    ceiling: f64,
}

impl Float {
    /// A value that is off by at most `error`, as for a test of your own.
    ///
    /// # Errors
    /// Unless both are finite and not negative.
    ///
    /// # Examples
    /// ```
    /// let third = cardmix_distance::Float::new(0.333, 0.001)?;
    /// assert!(third < 0.5 && third.contains(1.0 / 3.0));
    /// # Ok::<(), cardmix_distance::Error>(())
    /// ```
    pub fn new(value: f64, error: f64) -> Result<Self, Error> {
        if ![value, error].iter().all(|number| (0.0..f64::INFINITY).contains(number)) {
            return Err(Error::invalid(format!(
                "a float's value and error must be finite and not negative, not {value} and {error}"
            )));
        }
        Ok(Self { value, error, ceiling: f64::INFINITY })
    }

    /// The computed value.
    pub fn value(self) -> f64 {
        self.value
    }

    /// The most that the value is off.
    pub fn error(self) -> f64 {
        self.error
    }

    /// The value less its error, and at least 0: nothing here is negative.
    pub fn low(self) -> f64 {
        if self.value.is_finite() { (self.value - self.error).max(0.0) } else { f64::MAX / 2.0 }
    }

    /// The value plus its error.
    pub fn high(self) -> f64 {
        (self.value + self.error).min(self.ceiling)
    }
    /// Whether `value` lies within the error.
    pub fn contains(self, value: f64) -> bool {
        Bounds::from(self).contains(value)
    }
}

/// A [`Float`] whose error also covers rounding `value` itself, and underflow.
pub fn float(value: f64, error: f64) -> Float {
    let error = error + 2.0 * f64::EPSILON * value.abs() + f64::MIN_POSITIVE;
    Float {
        value: value.max(0.0),
        error: if value.is_finite() { error } else { f64::INFINITY },
        ceiling: f64::INFINITY,
    }
}

/// The same result, for a quantity that cannot exceed `ceiling`.
#[must_use]
pub fn capped(float: Float, ceiling: f64) -> Float {
    Float { value: float.value.min(ceiling), ceiling, ..float }
}

/// The [`Float`] nearest to a fraction that is not negative.
pub fn exact_float(value: &BigRational) -> Float {
    if value.is_zero() {
        Float { value: 0.0, error: 0.0, ceiling: 0.0 }
    } else {
        float(to_f64(value), 0.0)
    }
}

impl PartialEq<f64> for Float {
    fn eq(&self, other: &f64) -> bool {
        self.value == *other
    }
}

impl PartialOrd<f64> for Float {
    fn partial_cmp(&self, other: &f64) -> Option<Ordering> {
        self.value.partial_cmp(other)
    }
}

impl From<Float> for f64 {
    fn from(float: Float) -> Self {
        float.value
    }
}

impl fmt::Display for Float {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.value.fmt(f)?;
        write!(f, " ± {:.0e}", self.error)
    }
}

/// A range that holds the true value. A one-sided bound leaves the other end trivial.
///
/// Where an end comes from simulation, the result that carries it also states the confidence. It is
/// serialised as `low` and `high`; JSON writes an infinite end as `null`.
///
/// # Examples
/// ```
/// let bounds = cardmix_distance::bounds::top_in_upper(52, 300);
/// assert_eq!(bounds.low(), 0.0);
/// assert!(bounds.contains(0.1) && !bounds.contains(0.2));
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Bounds {
    low: f64,
    high: f64,
}

impl Bounds {
    /// The range from `low` to `high`, which may be infinite.
    ///
    /// # Errors
    /// Unless `low` is finite, and from 0 to `high`.
    ///
    /// # Examples
    /// ```
    /// assert!(cardmix_distance::Bounds::new(0.1, 0.2)?.contains(0.15));
    /// # Ok::<(), cardmix_distance::Error>(())
    /// ```
    pub fn new(low: f64, high: f64) -> Result<Self, Error> {
        if !(low.is_finite() && (0.0..=high).contains(&low)) {
            return Err(Error::invalid(format!(
                "bounds need a finite lower end from 0 to the upper one, not {low} to {high}"
            )));
        }
        Ok(Self { low, high })
    }

    /// The true value is at least this.
    pub fn low(self) -> f64 {
        self.low
    }

    /// The true value is at most this, which may be infinite.
    pub fn high(self) -> f64 {
        self.high
    }

    /// Whether `value` lies within the bounds.
    pub fn contains(self, value: f64) -> bool {
        self.low <= value && value <= self.high
    }
}

/// [`Bounds`] that are not negative, and in order.
pub fn ordered_bounds(low: f64, high: f64) -> Bounds {
    let high = if high.is_nan() { f64::INFINITY } else { high.max(0.0) };
    Bounds { low: low.max(0.0).min(high).min(f64::MAX), high }
}

impl From<Float> for Bounds {
    fn from(float: Float) -> Self {
        ordered_bounds(float.low(), float.high())
    }
}

impl fmt::Display for Bounds {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.low.fmt(f)?;
        f.write_str(" to ")?;
        self.high.fmt(f)
    }
}

/// The value of a formula that holds only in a limit. It has no error bound, and is not a bound.
///
/// # Examples
/// ```
/// let riffles: cardmix_distance::Asymptotic = cardmix_distance::asymptotic::riffles_to_mix(64);
/// assert_eq!(riffles.value(), 9.0);
/// ```
#[derive(Debug, Clone, Copy, PartialEq, PartialOrd)]
pub struct Asymptotic(f64);

impl Asymptotic {
    /// Marks `value` as asymptotic.
    pub const fn new(value: f64) -> Self {
        Self(value)
    }

    /// The formula's value.
    pub fn value(self) -> f64 {
        self.0
    }
}

impl fmt::Display for Asymptotic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)?;
        f.write_str(" (asymptotic)")
    }
}
