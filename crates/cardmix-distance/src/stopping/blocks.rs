//! The block-pattern time on the circle: a geometric number of whole blocks.

use super::TimeLaw;
use crate::error::{Error, afford_bits};
use crate::{Float, value::float};
use cardmix_core::counting::{binomial_row, fraction, ln_quotient, power};
use num_bigint::BigUint;
use num_rational::BigRational;

#[derive(Debug, Clone)]
pub(super) struct Blocks {
    length: usize,
    /// Of the 2ˡᵉⁿᵍᵗʰ blocks, those that stop the walk and those that do not.
    stopping: BigUint,
    passing: BigUint,
}

impl Blocks {
    pub(super) fn new(points: usize, length: usize) -> Result<Self, Error> {
        if points.is_multiple_of(2) || length < (points - 1).max(1) {
            return Err(Error::invalid(format!(
                "blocks of {length} steps cannot reach each of {points} points: the points must be odd, and a block at least one step and at least the points less one"
            )));
        }
        let mut by_point = vec![BigUint::ZERO; points];
        for (rights, blocks) in binomial_row(length).into_iter().enumerate() {
            by_point[rights % points] += blocks;
        }
        let stopping = by_point.into_iter().min().unwrap_or_default() * points;
        Ok(Self { length, passing: power(2u32, length) - &stopping, stopping })
    }
}

impl TimeLaw for Blocks {
    fn tail(&self, times: u64) -> Result<BigRational, Error> {
        afford_bits(times as f64)?;
        let blocks = times as usize / self.length;
        Ok(fraction(power(self.passing.clone(), blocks), power(2u32, self.length * blocks)))
    }

    fn tail_float(&self, times: u64) -> Result<Float, Error> {
        let blocks = times / self.length as u64;
        let ln_tail = if blocks == 0 {
            0.0
        } else {
            blocks as f64 * ln_quotient(&self.passing, &power(2u32, self.length))
        };
        Ok(float(ln_tail.exp(), ln_tail.exp() * 8.0 * f64::EPSILON * ln_tail.abs().min(1e3)))
    }

    fn moments(&self) -> Result<[BigRational; 2], Error> {
        let steps = power(2u32, self.length) * self.length;
        Ok([
            fraction(steps.clone(), self.stopping.clone()),
            fraction(steps * &self.passing * self.length, power(self.stopping.clone(), 2)),
        ])
    }
}
