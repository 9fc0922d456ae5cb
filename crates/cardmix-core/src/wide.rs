//! A float whose range is far beyond that of `f64`, for where a tiny chance meets a huge factorial.

use num_bigint::BigUint;
use num_traits::ToPrimitive;
use std::ops::{Add, Div, Mul};

/// The bits in one step of the scale. A part stays within half of that from 1, so the product or
/// quotient of two parts is brought back by one step.
const SCALE_BITS: i32 = 256;
const UNIT: f64 = f64::from_bits((1023 + SCALE_BITS as u64) << 52);

/// A number that is not negative: `part` times 2²⁵⁶ to the power `scale`. It rounds as `f64` does.
///
/// # Examples
/// ```
/// use cardmix_core::{counting::factorial, wide::WideFloat};
///
/// let [larger, smaller] = [1000, 999].map(|n| WideFloat::of_number(&factorial(n)));
/// assert!(larger.to_f64().is_infinite());
/// assert_eq!((larger / smaller).to_f64().round(), 1000.0);
/// ```
#[derive(Debug, Clone, Copy)]
pub struct WideFloat {
    part: f64,
    scale: i32,
}

impl WideFloat {
    /// 0. Its scale is below any other, so that a sum passes over it.
    pub const ZERO: Self = Self { part: 0.0, scale: i32::MIN / 4 };
    /// 1.
    pub const ONE: Self = Self { part: 1.0, scale: 0 };

    #[inline]
    fn normalised(part: f64, scale: i32) -> Self {
        if part == 0.0 {
            Self::ZERO
        } else if part > UNIT.sqrt() {
            Self { part: part / UNIT, scale: scale + 1 }
        } else if part < UNIT.sqrt().recip() {
            Self { part: part * UNIT, scale: scale - 1 }
        } else {
            Self { part, scale }
        }
    }

    /// A whole number of any size.
    pub fn of_number(number: &BigUint) -> Self {
        let dropped = number.bits().saturating_sub(64);
        let leading = (number >> dropped).to_f64().unwrap_or_default();
        let (scale, bits) = (dropped / SCALE_BITS as u64, dropped % SCALE_BITS as u64);
        Self::normalised(libm::scalbn(leading, bits as i32), scale as i32)
    }

    /// Whether it is 0.
    pub fn is_zero(self) -> bool {
        self.part == 0.0
    }

    /// The natural logarithm.
    pub fn ln(self) -> f64 {
        // From 1 up to 2 the part's own logarithm is small, so little cancels.
        let (half, bits) = libm::frexp(self.part);
        let exponent = f64::from(self.scale) * f64::from(SCALE_BITS) + f64::from(bits - 1);
        (2.0 * half).ln() + exponent * std::f64::consts::LN_2
    }

    /// The nearest `f64`, which may be 0 or infinite.
    pub fn to_f64(self) -> f64 {
        libm::scalbn(self.part, self.scale.saturating_mul(SCALE_BITS))
    }
}

impl Add for WideFloat {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        let (large, small) = if self.scale >= other.scale { (self, other) } else { (other, self) };
        match large.scale - small.scale {
            0 => Self::normalised(large.part + small.part, large.scale),
            1 => Self::normalised(large.part + small.part / UNIT, large.scale),
            _ => large,
        }
    }
}

/// The factor must be 0, or from 2⁻¹²⁸ to 2¹²⁸.
impl Mul<f64> for WideFloat {
    type Output = Self;

    #[inline]
    fn mul(self, factor: f64) -> Self {
        Self::normalised(self.part * factor, self.scale)
    }
}

impl Mul for WideFloat {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        Self::normalised(self.part * other.part, self.scale.saturating_add(other.scale))
    }
}

/// The divisor must not be 0.
impl Div for WideFloat {
    type Output = Self;

    #[inline]
    fn div(self, other: Self) -> Self {
        Self::normalised(self.part / other.part, self.scale - other.scale)
    }
}
