//! From any deck to a sorted one (Conger and Viswanath, 2.6).
//!
//! Between unlike neighbours a descent is forced or forbidden. Each run of alike cards is in a
//! uniform order of its own, whose descents the Eulerian numbers count. So the polynomial is a product
//! of Eulerian polynomials, times x to the forced descents.

use crate::count::{UNEVEN_PRODUCT, alike_bits};
use crate::error::{Error, afford};
use cardmix_core::counting::factorial;
use cardmix_core::work::multiplication_cost;
use cardmix_perm::eulerian_row;
use num_bigint::BigUint;

/// All that matters of a deck, whose kinds are numbered as they lie in the sorted one.
#[derive(Debug, PartialEq, Eq, Hash)]
pub(crate) struct Runs {
    /// The descents between unlike neighbours.
    descents: usize,
    /// The lengths of the runs of two cards or more, in rising order.
    lengths: Vec<usize>,
}

pub(crate) fn forced_descents(kinds: &[usize]) -> usize {
    kinds.windows(2).filter(|pair| pair[0] > pair[1]).count()
}

/// The lengths of the runs of two or more alike cards.
pub(crate) fn run_lengths(kinds: &[usize]) -> impl Iterator<Item = usize> {
    kinds.chunk_by(|a, b| a == b).map(<[usize]>::len).filter(|&length| length > 1)
}

impl Runs {
    pub(crate) fn of(kinds: &[usize]) -> Self {
        let mut lengths: Vec<usize> = run_lengths(kinds).collect();
        lengths.sort_unstable();
        Self { descents: forced_descents(kinds), lengths }
    }

    /// The polynomial to the sorted deck, which has `counts` cards of each kind.
    pub(crate) fn polynomial(&self, counts: &[usize]) -> Result<Vec<BigUint>, Error> {
        let free: usize = self.lengths.iter().sum();
        let each = multiplication_cost(alike_bits(&self.lengths)) * UNEVEN_PRODUCT;
        afford((free * free) as f64 * each, 0.0, "use fewer cards")?;

        // 1. Multiply the Eulerian polynomials of the runs.
        let mut product = vec![BigUint::from(1u32)];
        for &length in &self.lengths {
            let mut next = vec![BigUint::ZERO; product.len() + length - 1];
            for (shift, count) in eulerian_row(length)?.iter().enumerate() {
                next[shift..].iter_mut().zip(&product).for_each(|(sum, term)| *sum += term * count);
            }
            product = next;
        }

        // 2. Each way to share a kind's positions among its runs gives the same descents.
        let orders =
            |sizes: &[usize]| sizes.iter().map(|&size| factorial(size)).product::<BigUint>();
        let shares = orders(counts) / orders(&self.lengths);
        Ok(std::iter::repeat_n(BigUint::ZERO, self.descents)
            .chain(product.into_iter().map(|count| count * &shares))
            .collect())
    }
}
