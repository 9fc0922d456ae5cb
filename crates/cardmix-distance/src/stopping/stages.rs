//! Times that are a sum of independent geometric waits.

use super::{TimeLaw, sum_of_fractions};
use crate::error::{Error, afford_bits, afford_work};
use crate::{Float, tally::Sum, value::float};
use cardmix_core::counting::{fraction, power};
use cardmix_core::work::addition_cost;
use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;

/// Each step passes stage `i` with chance `ways[i] / total`.
#[derive(Debug, Clone)]
pub(super) struct Stages {
    ways: Vec<u64>,
    total: u64,
}

impl Stages {
    pub(super) fn new(ways: Vec<u64>, total: u64) -> Self {
        Self { ways, total: total.max(1) }
    }
}

impl TimeLaw for Stages {
    fn tail(&self, times: u64) -> Result<BigRational, Error> {
        let bits = times as f64 * (self.total as f64 + 1.0).log2();
        afford_bits(bits)?;
        afford_work(
            2.0 * times as f64 * self.ways.len() as f64 * addition_cost(bits),
            "use floats",
        )?;
        let mut waiting: Vec<BigUint> =
            (0..self.ways.len()).map(|stage| u8::from(stage == 0).into()).collect();
        for _ in 0..times {
            let mut arriving = BigUint::ZERO;
            for (paths, &ways) in waiting.iter_mut().zip(&self.ways) {
                let leaving = &*paths * ways;
                *paths *= self.total - ways;
                *paths += std::mem::replace(&mut arriving, leaving);
            }
        }
        Ok(fraction(waiting.into_iter().sum::<BigUint>(), power(self.total, times as usize)))
    }

    fn tail_float(&self, times: u64) -> Result<Float, Error> {
        const NEGLIGIBLE: f64 = 1e-290;
        let (stages, total) = (self.ways.len() as f64, self.total as f64);
        // Chernoff's bound at half the slowest rate ends the work where the tail has underflowed.
        let rate = self.ways.iter().min().map_or(1.0, |&ways| ways as f64 / total / 2.0);
        let ln_bound =
            self.ways.iter().map(|&ways| -(-rate * total / ways as f64).ln_1p()).sum::<f64>()
                + (times as f64 - stages) * (-rate).ln_1p();
        if ln_bound < NEGLIGIBLE.ln() {
            return Ok(float(0.0, NEGLIGIBLE));
        }
        afford_work(times as f64 * stages, "use fewer steps")?;
        let mut waiting: Vec<f64> =
            (0..self.ways.len()).map(|stage| f64::from(stage == 0)).collect();
        let chances: Vec<_> = self
            .ways
            .iter()
            .map(|&ways| (ways as f64 / total, (self.total - ways) as f64 / total))
            .collect();
        for _ in 0..times {
            let mut arriving = 0.0;
            for (chance, (pass, stay)) in waiting.iter_mut().zip(&chances) {
                let next = *chance * stay + std::mem::replace(&mut arriving, *chance * pass);
                *chance = if next < 1e-305 { 0.0 } else { next };
            }
        }
        let tail = Sum::of(waiting);
        Ok(float(tail, tail * 2.0 * f64::EPSILON * times as f64 + NEGLIGIBLE))
    }

    fn moments(&self) -> Result<[BigRational; 2], Error> {
        let sum = |term: &dyn Fn(u64) -> (BigInt, BigUint)| {
            sum_of_fractions(&self.ways.iter().map(|&ways| term(ways)).collect::<Vec<_>>())
        };
        Ok([
            sum(&|ways| (self.total.into(), ways.into())),
            sum(&|ways| (BigInt::from(self.total - ways) * self.total, power(ways, 2))),
        ])
    }

    fn moments_float(&self) -> Result<[Float; 2], Error> {
        let waits = || {
            self.ways.iter().map(|&ways| {
                (self.total as f64 / ways as f64, (self.total - ways) as f64 / ways as f64)
            })
        };
        Ok([
            Sum::of(waits().map(|(mean, _)| mean)),
            Sum::of(waits().map(|(mean, odds)| mean * odds)),
        ]
        .map(|moment| float(moment, 2.0 * f64::EPSILON * moment)))
    }
}
