//! The numbers that a recursion's polynomials are made of, and how a row of them is laid out.
//!
//! One recursion serves exact counts and floats. A *row* is one polynomial, lowest degree first. For
//! floats it has a margin of zeros on each side, so that vector code may read past its ends.

use num_bigint::BigUint;
use num_traits::{One, Zero};
use std::{array::from_fn, ops::AddAssign};

pub(crate) trait Coefficient: Clone + Zero + One + for<'a> AddAssign<&'a Self> {
    /// The zeros on each side of a row, whose length is a multiple of this.
    const MARGIN: usize;

    /// The length of a row with this many degrees.
    fn stride(degrees: usize) -> usize {
        degrees.next_multiple_of(Self::MARGIN.max(1)) + 2 * Self::MARGIN
    }

    /// Adds `row` times each of `N` polynomials to each of `N` rows, as far as those reach.
    fn add_products<const N: usize>(sums: &mut [Self], row: &[Self], polynomials: &[Self]);

    /// Brings tiny values back into range, and gives the logarithm of what they were divided by.
    fn rescale(_values: &mut [Self]) -> f64 {
        0.0
    }
}

impl Coefficient for BigUint {
    const MARGIN: usize = 0;

    fn add_products<const N: usize>(sums: &mut [Self], row: &[Self], polynomials: &[Self]) {
        let stride = sums.len() / N;
        let terms = polynomials.len() / N;
        for (sum, polynomial) in sums.chunks_exact_mut(stride).zip(polynomials.chunks_exact(terms))
        {
            for (shift, count) in
                polynomial.iter().enumerate().take(stride).filter(|(_, count)| !count.is_zero())
            {
                sum[shift..].iter_mut().zip(row).for_each(|(sum, term)| *sum += term * count);
            }
        }
    }
}

/// The floats that are summed side by side: one AVX-512 register, or two of AVX2.
const LANES: usize = 8;

/// Rows are rescaled once all their values are below this, long before one more kind could make them
/// underflow.
const RESCALE_BELOW: f64 = 1e-30;

#[inline(always)]
fn lanes(values: &[f64], from: usize) -> [f64; LANES] {
    let values = &values[from..from + LANES];
    from_fn(|lane| values[lane])
}

impl Coefficient for f64 {
    const MARGIN: usize = LANES;

    /// Each few sums stay in registers, and the margins spare the loop any ragged end.
    #[inline(always)]
    fn add_products<const N: usize>(sums: &mut [f64], row: &[f64], polynomials: &[f64]) {
        let stride = sums.len() / N;
        let terms = polynomials.len() / N;
        let polynomials: [&[f64]; N] = from_fn(|index| &polynomials[index * terms..][..terms]);
        // Each chunk of the sums between the margins, by the index at which it begins.
        for top in (1..stride / LANES - 1).map(|chunk| chunk * LANES) {
            let mut held: [[f64; LANES]; N] = from_fn(|index| lanes(sums, index * stride + top));
            // Only these terms of a polynomial bring any of the row into the chunk.
            for shift in (top + LANES + 1).saturating_sub(row.len())..terms.min(top) {
                let row = lanes(row, top - shift);
                for (sums, polynomial) in held.iter_mut().zip(polynomials) {
                    *sums = from_fn(|lane| sums[lane] + row[lane] * polynomial[shift]);
                }
            }
            for (index, held) in held.iter().enumerate() {
                sums[index * stride + top..][..LANES].copy_from_slice(held);
            }
        }
    }

    #[inline(always)]
    fn rescale(values: &mut [f64]) -> f64 {
        if values.iter().any(|&value| value > RESCALE_BELOW) {
            return 0.0;
        }
        let largest = values.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
        values.iter_mut().for_each(|value| *value /= largest);
        largest.ln()
    }
}
