//! Factorials, binomials and fractions of any size. Nothing here checks a limit.

pub use crate::gcd::gcd;
use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;
use num_traits::{One, Pow, ToPrimitive, Zero};

/// The product of `factor(i)` over `range`, as a balanced tree so that fast multiplication applies.
pub fn product(range: std::ops::Range<usize>, factor: &impl Fn(usize) -> BigUint) -> BigUint {
    if range.len() <= 16 {
        return range.map(factor).product();
    }
    let middle = range.start + range.len() / 2;
    product(range.start..middle, factor) * product(middle..range.end, factor)
}

/// n!
pub fn factorial(n: usize) -> BigUint {
    product(0..n, &|i| BigUint::from(i + 1))
}

/// top·(top−1)···(top−count+1), which is 0 when `count > top`.
pub fn falling_factorial(top: &BigUint, count: usize) -> BigUint {
    if *top < BigUint::from(count) {
        return BigUint::zero();
    }
    product(0..count, &|i| top - i)
}

/// C(top, count), which is 0 when `count > top`.
pub fn binomial(top: impl Into<BigUint>, count: usize) -> BigUint {
    falling_factorial(&top.into(), count) / factorial(count)
}

/// C(n, 0) to C(n, n).
pub fn binomial_row(n: usize) -> Vec<BigUint> {
    let mut row = vec![BigUint::one()];
    for i in 0..n {
        row.push(&row[i] * (n - i) / (i + 1));
    }
    row
}

/// (Σ counts)! / Π count!
pub fn multinomial(counts: &[usize]) -> BigUint {
    factorial(counts.iter().sum()) / product(0..counts.len(), &|i| factorial(counts[i]))
}

/// ln n!
pub fn ln_factorial(n: usize) -> f64 {
    libm::lgamma(n as f64 + 1.0)
}

/// The least common multiple of two positive numbers.
pub fn lcm(a: &BigUint, b: &BigUint) -> BigUint {
    if a == b { a.clone() } else { a / gcd(a, b) * b }
}

/// A reduced fraction. The denominator must not be 0.
pub fn fraction(numerator: impl Into<BigInt>, denominator: impl Into<BigUint>) -> BigRational {
    let ((sign, top), bottom) = (numerator.into().into_parts(), denominator.into());
    let Some(twos) = top.trailing_zeros().min(bottom.trailing_zeros()) else {
        return BigRational::zero();
    };
    let (top, bottom) = (top >> twos, bottom >> twos);
    // Riffles put a large power of two below the line, which the gcd need not see.
    let shared = gcd(&top, &(&bottom >> bottom.trailing_zeros().unwrap_or(0)));
    BigRational::new_raw(BigInt::from_biguint(sign, top / &shared), (bottom / shared).into())
}

/// The nearest `f64` to a quotient, however large its two parts.
pub fn quotient(numerator: &BigUint, denominator: &BigUint) -> f64 {
    to_f64(&BigRational::new_raw(numerator.clone().into(), denominator.clone().into()))
}

/// The natural logarithm of a quotient, with a small relative error even where that is near 1.
pub fn ln_quotient(numerator: &BigUint, denominator: &BigUint) -> f64 {
    if numerator.is_zero() {
        return f64::NEG_INFINITY;
    }
    if numerator.bits().abs_diff(denominator.bits()) <= 1 {
        return if numerator >= denominator {
            quotient(&(numerator - denominator), denominator).ln_1p()
        } else {
            (-quotient(&(denominator - numerator), denominator)).ln_1p()
        };
    }
    let leading = |number: &BigUint| {
        let dropped = number.bits().saturating_sub(64);
        ((number >> dropped).to_f64().unwrap_or(f64::NAN), dropped as f64)
    };
    let ((top, top_shift), (bottom, bottom_shift)) = (leading(numerator), leading(denominator));
    (top / bottom).ln() + (top_shift - bottom_shift) * std::f64::consts::LN_2
}

/// baseᵉˣᵖᵒⁿᵉⁿᵗ, with 0⁰ = 1.
pub fn power(base: impl Into<BigUint>, exponent: usize) -> BigUint {
    let base = base.into();
    let twos = base.trailing_zeros().unwrap_or(0);
    Pow::pow(base >> twos, exponent) << (twos * exponent as u64)
}

/// The nearest `f64` to a fraction, reduced or not.
pub fn to_f64(value: &BigRational) -> f64 {
    value.to_f64().unwrap_or(f64::NAN)
}

/// Steps to the next order lexicographically; after the last one, returns `false` and changes nothing.
pub fn next_order<T: Ord>(items: &mut [T]) -> bool {
    let Some(pivot) = items.windows(2).rposition(|pair| pair[0] < pair[1]) else {
        return false;
    };
    let successor = pivot + items[pivot + 1..].partition_point(|item| *item > items[pivot]);
    items.swap(pivot, successor);
    items[pivot + 1..].reverse();
    true
}

/// How often each number from 0 up stands in `labels`.
pub fn counts_of(labels: &[usize]) -> Vec<usize> {
    let mut counts = vec![0; labels.iter().max().map_or(0, |last| last + 1)];
    labels.iter().for_each(|&label| counts[label] += 1);
    counts
}
