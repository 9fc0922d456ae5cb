//! Weights for laws that are found by dividing one tiny chance by another.

use super::Weight;
use cardmix_core::wide::WideFloat;
use num_bigint::BigUint;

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

impl Weight for WideFloat {
    type Wide = Self;

    fn narrowed(wide: Self) -> Self {
        wide
    }

    fn ratio(numerator: impl Into<BigUint>, denominator: impl Into<BigUint>) -> Self {
        Self::of_number(&numerator.into()) / Self::of_number(&denominator.into())
    }

    fn zero() -> Self {
        Self::ZERO
    }

    fn is_zero(&self) -> bool {
        WideFloat::is_zero(*self)
    }

    #[inline]
    fn add(&mut self, other: &Self) {
        *self = *self + *other;
    }

    #[inline]
    fn mul(&self, other: &Self) -> Self {
        *self * *other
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
        Self::ONE * number as f64
    }

    #[inline]
    fn div(&self, other: &Self) -> Self {
        *self / *other
    }

    fn share_denominator(_: &mut [Self]) {}
}
