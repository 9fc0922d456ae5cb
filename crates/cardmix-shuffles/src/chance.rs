use crate::Error;
use cardmix_core::counting::fraction;
use cardmix_core::scanner::excerpt;
use num_rational::{BigRational, Ratio};
use std::{fmt, str::FromStr};

/// An exact probability: a model's parameter. It is written and stored as `0.25`, `1/4` or `25%`.
/// A stored number is read too.
///
/// # Examples
/// ```
/// use cardmix_shuffles::Chance;
///
/// assert_eq!("25%".parse::<Chance>()?, Chance::new(1, 4)?);
/// assert_eq!(Chance::new(2, 6)?.to_string(), "1/3");
/// assert_eq!(Chance::try_from(0.1)?, Chance::new(1, 10)?);
/// # Ok::<(), cardmix_shuffles::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Chance(Ratio<u64>);

impl Chance {
    /// 1/2.
    pub const HALF: Self = Self(Ratio::new_raw(1, 2));

    pub(crate) const ONE: Self = Self::in_lowest_terms(1, 1);

    /// For constants, whose terms must have no common factor.
    pub(crate) const fn in_lowest_terms(numerator: u64, denominator: u64) -> Self {
        Self(Ratio::new_raw(numerator, denominator))
    }

    /// `numerator / denominator`.
    ///
    /// # Errors
    /// Unless that is between 0 and 1.
    pub fn new(numerator: u64, denominator: u64) -> Result<Self, Error> {
        if denominator == 0 || numerator > denominator {
            return Err(Error::invalid(format!(
                "a chance must be between 0 and 1, not {numerator}/{denominator}"
            )));
        }
        Ok(Self(Ratio::new(numerator, denominator)))
    }

    /// The numerator in lowest terms.
    pub fn numerator(self) -> u64 {
        *self.0.numer()
    }

    /// The denominator in lowest terms.
    pub fn denominator(self) -> u64 {
        *self.0.denom()
    }

    /// The chance of the opposite.
    #[must_use]
    pub fn complement(self) -> Self {
        Self(Ratio::new_raw(self.denominator() - self.numerator(), self.denominator()))
    }

    pub(crate) fn is_zero(self) -> bool {
        self.numerator() == 0
    }

    /// Whether this is 0 or 1.
    pub(crate) fn is_certain(self) -> bool {
        self.denominator() == 1
    }
}

impl From<Chance> for BigRational {
    fn from(chance: Chance) -> Self {
        fraction(chance.numerator(), chance.denominator())
    }
}

impl From<Chance> for f64 {
    fn from(chance: Chance) -> Self {
        chance.numerator() as f64 / chance.denominator() as f64
    }
}

/// The shortest decimal that rounds to the float, so that `0.1` is exactly 1/10. It is refused unless
/// it is from 0 to 1 and has at most 19 places.
impl TryFrom<f64> for Chance {
    type Error = Error;

    fn try_from(chance: f64) -> Result<Self, Error> {
        // Adding 0 turns −0 into 0.
        (chance + 0.0).to_string().parse()
    }
}

/// A decimal if six places hold it exactly, and otherwise a fraction.
impl fmt::Display for Chance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const MILLION: u64 = 1_000_000;
        if self.is_certain() || !MILLION.is_multiple_of(self.denominator()) {
            return f.pad(&self.0.to_string());
        }
        let millionths = self.numerator() * (MILLION / self.denominator());
        f.pad(format!("0.{millionths:06}").trim_end_matches('0'))
    }
}

impl FromStr for Chance {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let text = text.trim();
        let value = match (text.strip_suffix('%'), text.split_once('/')) {
            (Some(percent), _) => {
                decimal(percent).and_then(|(top, bottom)| Some((top, bottom.checked_mul(100)?)))
            }
            (_, Some((top, bottom))) => top.trim().parse().ok().zip(bottom.trim().parse().ok()),
            _ => decimal(text),
        };
        value.and_then(|(top, bottom)| Self::new(top, bottom).ok()).ok_or_else(|| {
            Error::invalid(format!("`{}` is not a chance: write a number from 0 to 1 as 0.25, 1/4 or 25%, in at most 19 digits", excerpt(text)))
        })
    }
}

/// A numerator, and a power of ten below it.
pub(crate) fn decimal(text: &str) -> Option<(u64, u64)> {
    let text = text.trim();
    let (whole, places) = text.split_once('.').unwrap_or((text, ""));
    let digits = [whole, places].concat();
    if !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    Some((digits.parse().ok()?, 10u64.checked_pow(places.len().try_into().ok()?)?))
}

#[cfg(feature = "serde")]
cardmix_core::serde_as_text_or_number!(Chance, "a chance such as 0.25, \"1/4\" or \"25%\"");
