//! Exact counts in the narrowest integer that cannot overflow.

use crate::error::{Error, afford};
use cardmix_core::counting::ln_factorial;
use cardmix_core::work::addition_cost;
use num_bigint::BigUint;
use num_traits::{One, Zero};
use std::ops::{AddAssign, SubAssign};

/// In a product of two polynomials most factors are far shorter than the longest, so a product of
/// coefficients costs about this share of one between two of the longest.
pub(crate) const UNEVEN_PRODUCT: f64 = 1.0 / 8.0;

pub(crate) trait Count:
    Clone + Zero + One + Into<BigUint> + for<'a> AddAssign<&'a Self> + for<'a> SubAssign<&'a Self>
{
}

impl Count for u64 {}
impl Count for u128 {}
impl Count for BigUint {}

/// Calls a function that is generic over [`Count`], for counts of up to `bits` bits.
macro_rules! with_count {
    ($bits:expr, $($function:ident)::+($($argument:expr),*)) => {
        match $bits {
            bits if bits <= 63.0 => $($function)::+::<u64>($($argument),*),
            bits if bits <= 127.0 => $($function)::+::<u128>($($argument),*),
            _ => $($function)::+::<num_bigint::BigUint>($($argument),*),
        }
    };
}
pub(crate) use with_count;

/// Refuses more `additions`, or more counts `held` at once, than the limits allow.
pub(crate) fn afford_counts(
    bits: f64,
    additions: f64,
    held: f64,
    instead: &'static str,
) -> Result<(), Error> {
    let words = ((bits + 1.0) / 64.0).ceil();
    let (cost, bytes) = if bits <= 127.0 {
        (words, 8.0 * words)
    } else {
        (addition_cost(bits), 48.0 + 8.0 * words)
    };
    afford(additions * cost, held * bytes, instead)
}

#[inline]
pub(crate) fn add_to<C: Count>(sums: &mut [C], terms: &[C]) {
    sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum += term);
}

/// log₂ of the number of permutations that move cards only among their like.
pub(crate) fn alike_bits(counts: &[usize]) -> f64 {
    counts.iter().map(|&count| ln_factorial(count)).sum::<f64>() / std::f64::consts::LN_2
}

/// log₂ of the number of reorderings.
pub(crate) fn reordering_bits(counts: &[usize]) -> f64 {
    alike_bits(&[counts.iter().sum()]) - alike_bits(counts)
}
