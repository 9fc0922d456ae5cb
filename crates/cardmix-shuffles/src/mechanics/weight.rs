use super::WideWeight;
use crate::Chance;
use crate::error::{Error, within};
use crate::limits::MAX_MATRIX_WORK;
use cardmix_core::counting::{fraction, gcd, lcm, quotient};
use cardmix_core::wide::WideFloat;
use num_bigint::BigUint;
use num_rational::BigRational;
use num_traits::{One, Zero};

/// A chance, exact or in floats, so that each formula is written once.
pub trait Weight: Clone {
    /// The type for the steps of a formula that could leave the range of this one.
    type Wide: WideWeight;

    fn narrowed(wide: Self::Wide) -> Self;
    fn ratio(numerator: impl Into<BigUint>, denominator: impl Into<BigUint>) -> Self;
    fn zero() -> Self;
    fn is_zero(&self) -> bool;
    fn add(&mut self, other: &Self);
    fn mul(&self, other: &Self) -> Self;

    /// The bits of the denominator, or 0 for a float.
    fn bits(&self) -> f64;

    /// Word operations in one multiply and add, on chances whose denominators have `bits` bits.
    fn cost(bits: f64) -> f64;

    fn one() -> Self {
        Self::ratio(1u32, 1u32)
    }

    fn of(chance: Chance) -> Self {
        Self::ratio(chance.numerator(), chance.denominator())
    }

    /// Refuses `operations` multiplications of `bits`-bit chances if they would take too long.
    fn afford(operations: f64, bits: f64) -> Result<(), Error> {
        let work = (operations * Self::cost(bits)) as u64;
        within(
            "operations for a one-card matrix",
            work,
            MAX_MATRIX_WORK,
            "use floats, fewer cards, or simulation",
        )
    }
}

impl Weight for f64 {
    type Wide = WideFloat;

    fn narrowed(wide: WideFloat) -> Self {
        wide.to_f64()
    }

    fn ratio(numerator: impl Into<BigUint>, denominator: impl Into<BigUint>) -> Self {
        quotient(&numerator.into(), &denominator.into())
    }

    fn zero() -> Self {
        0.0
    }

    #[inline]
    fn is_zero(&self) -> bool {
        *self == 0.0
    }

    #[inline]
    fn add(&mut self, other: &Self) {
        *self += other;
    }

    #[inline]
    fn mul(&self, other: &Self) -> Self {
        self * other
    }

    fn bits(&self) -> f64 {
        0.0
    }

    fn cost(_: f64) -> f64 {
        1.0
    }
}

/// A fraction that is reduced only at the end. Terms of a sum mostly share their denominator, so
/// this saves a gcd on every operation.
#[derive(Debug, Clone)]
pub(crate) struct Unreduced {
    numerator: BigUint,
    denominator: BigUint,
}

impl Unreduced {
    pub(crate) fn reduced(self) -> BigRational {
        fraction(self.numerator, self.denominator)
    }
}

impl Weight for Unreduced {
    type Wide = Self;

    fn narrowed(wide: Self) -> Self {
        wide
    }

    fn ratio(numerator: impl Into<BigUint>, denominator: impl Into<BigUint>) -> Self {
        Self { numerator: numerator.into(), denominator: denominator.into() }
    }

    fn zero() -> Self {
        Self { numerator: BigUint::ZERO, denominator: BigUint::one() }
    }

    fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    fn add(&mut self, other: &Self) {
        if self.is_zero() {
            self.clone_from(other);
        } else if self.denominator == other.denominator {
            self.numerator += &other.numerator;
        } else if !other.is_zero() {
            let common = lcm(&self.denominator, &other.denominator);
            self.numerator = &self.numerator * (&common / &self.denominator)
                + &other.numerator * (&common / &other.denominator);
            self.denominator = common;
        }
    }

    fn mul(&self, other: &Self) -> Self {
        Self {
            numerator: &self.numerator * &other.numerator,
            denominator: &self.denominator * &other.denominator,
        }
    }

    fn bits(&self) -> f64 {
        self.denominator.bits() as f64
    }

    fn cost(bits: f64) -> f64 {
        200.0 + (bits / 64.0).powi(2)
    }
}

impl WideWeight for Unreduced {
    fn whole(number: usize) -> Self {
        Self::ratio(number, 1u32)
    }

    fn div(&self, other: &Self) -> Self {
        // Two sums over one denominator would otherwise keep it twice.
        if self.denominator == other.denominator {
            return Self::ratio(self.numerator.clone(), other.numerator.clone());
        }
        Self::ratio(&self.numerator * &other.denominator, &self.denominator * &other.numerator)
    }

    fn share_denominator(weights: &mut [Self]) {
        let mut common = BigUint::one();
        for weight in weights.iter_mut() {
            let shared = gcd(&weight.numerator, &weight.denominator);
            weight.numerator /= &shared;
            weight.denominator /= &shared;
            common = lcm(&common, &weight.denominator);
        }
        for weight in weights {
            weight.numerator *= &common / &weight.denominator;
            weight.denominator.clone_from(&common);
        }
    }
}
