//! Weights for laws that are found by dividing one tiny chance by another.

use super::Weight;
use num_bigint::BigUint;
use num_traits::ToPrimitive;

/// A [`Weight`] that neither underflows nor overflows, and so can be divided.
pub trait WideWeight: Weight {
    fn whole(number: usize) -> Self;

    /// `other` must not be 0.
    fn div(&self, other: &Self) -> Self;

    /// Puts exact weights over their least common denominator, so that their sums need no gcd.
    fn share_denominator(weights: &mut [Self]);

    fn pow(&self, exponent: usize) -> Self {
        if exponent == 0 {
            return Self::whole(1);
        }
        let half = self.pow(exponent / 2);
        let even = half.mul(&half);
        if exponent.is_multiple_of(2) { even } else { even.mul(self) }
    }
}

/// A float that is not negative, with an exponent of 64 bits. It rounds as `f64` does.
#[derive(Debug, Clone, Copy)]
pub struct WideFloat {
    /// 0, or at least 1 and below 2.
    mantissa: f64,
    exponent: i64,
}

const FRACTION_BITS: u32 = f64::MANTISSA_DIGITS - 1;
const EXPONENT_BIAS: i64 = f64::MAX_EXP as i64 - 1;

/// 2 to a power of at most 1023, or 0 below the normal floats.
fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits(((exponent + EXPONENT_BIAS).max(0) as u64) << FRACTION_BITS)
}

impl WideFloat {
    /// `value` times 2 to the power `exponent`. `value` is 0, or far from the ends of `f64`.
    #[inline]
    fn new(value: f64, exponent: i64) -> Self {
        if value == 0.0 {
            return Self { mantissa: 0.0, exponent: 0 };
        }
        let shift = (value.to_bits() >> FRACTION_BITS) as i64 - EXPONENT_BIAS;
        Self { mantissa: value * power_of_two(-shift), exponent: exponent + shift }
    }

    fn of_number(number: BigUint) -> Self {
        let dropped = number.bits().saturating_sub(64);
        Self::new((number >> dropped).to_f64().unwrap_or_default(), dropped as i64)
    }

    /// The value must be within the range of `f64`, or below it.
    pub(crate) fn to_f64(self) -> f64 {
        self.mantissa * power_of_two(self.exponent)
    }

    pub(crate) fn ln(self) -> f64 {
        self.mantissa.ln() + self.exponent as f64 * std::f64::consts::LN_2
    }
}

impl Weight for WideFloat {
    type Wide = Self;

    fn narrowed(wide: Self) -> Self {
        wide
    }

    fn ratio(numerator: impl Into<BigUint>, denominator: impl Into<BigUint>) -> Self {
        Self::of_number(numerator.into()).div(&Self::of_number(denominator.into()))
    }

    fn zero() -> Self {
        Self::new(0.0, 0)
    }

    fn is_zero(&self) -> bool {
        self.mantissa == 0.0
    }

    #[inline]
    fn add(&mut self, other: &Self) {
        if self.is_zero() {
            *self = *other;
        } else if !other.is_zero() {
            let exponent = self.exponent.max(other.exponent);
            let scaled = |term: &Self| term.mantissa * power_of_two(term.exponent - exponent);
            *self = Self::new(scaled(self) + scaled(other), exponent);
        }
    }

    #[inline]
    fn mul(&self, other: &Self) -> Self {
        Self::new(self.mantissa * other.mantissa, self.exponent + other.exponent)
    }

    fn bits(&self) -> f64 {
        0.0
    }

    fn cost(_: f64) -> f64 {
        10.0
    }
}

impl WideWeight for WideFloat {
    #[inline]
    fn whole(number: usize) -> Self {
        Self::new(number as f64, 0)
    }

    #[inline]
    fn div(&self, other: &Self) -> Self {
        Self::new(self.mantissa / other.mantissa, self.exponent - other.exponent)
    }

    fn share_denominator(_: &mut [Self]) {}
}
