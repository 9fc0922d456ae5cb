//! The coupon collector: how many of n coupons are still missing after k draws.

use crate::error::{Error, afford_work};
use cardmix_core::wide::WideFloat;
use std::collections::BTreeMap;

/// The laws found so far, by number of draws, so that a search does not start afresh each time.
#[derive(Debug, Clone, Default)]
pub(crate) struct Coupons(BTreeMap<u64, Vec<WideFloat>>);

impl Coupons {
    /// The draws that [`missing`](Self::missing) would still have to follow.
    pub(crate) fn draws_left(&self, draws: u64) -> u64 {
        draws - self.0.range(..=draws).next_back().map_or(0, |(&done, _)| done)
    }

    /// The chance of each number of missing coupons. Each is off by at most [`relative_error`].
    pub(crate) fn missing(&mut self, coupons: usize, draws: u64) -> Result<&[WideFloat], Error> {
        const KEPT: usize = 64;
        let known = self.0.range(..=draws).next_back();
        let done = known.map_or(0, |(&done, _)| done);
        afford_work(
            16.0 * coupons as f64 * (draws as f64 + coupons as f64),
            "use the bounds for top-in",
        )?;
        let mut law = known.map_or_else(
            || [vec![WideFloat::ZERO; coupons], vec![WideFloat::ONE]].concat(),
            |(_, law)| law.clone(),
        );
        let shares: Vec<f64> = (0..=coupons).map(|count| count as f64 / coupons as f64).collect();
        for _ in done..draws {
            for missing in 0..coupons {
                law[missing] = law[missing] * shares[coupons - missing]
                    + law[missing + 1] * shares[missing + 1];
            }
            law[coupons] = WideFloat::ZERO;
        }
        if self.0.len() >= KEPT {
            self.0.pop_first();
        }
        Ok(self.0.entry(draws).or_insert(law))
    }
}

pub(crate) fn relative_error(coupons: usize, draws: u64) -> f64 {
    2.0 * f64::EPSILON * (draws as f64 + coupons as f64)
}
