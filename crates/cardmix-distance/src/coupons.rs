//! The coupon collector: how many of n coupons are still missing after k draws.

use crate::error::{Error, afford_work};
use std::collections::BTreeMap;
use std::ops::{Add, Mul};

/// A positive number with a range far beyond that of `f64`: `part` times 2²⁵⁶ to the power `scale`.
///
/// A tiny chance here meets a huge factorial, so neither may underflow or overflow.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Wide {
    part: f64,
    scale: i32,
}

impl Wide {
    const UNIT: f64 = f64::from_bits((1023 + 256) << 52);
    pub(crate) const ZERO: Self = Self { part: 0.0, scale: i32::MIN / 2 };
    pub(crate) const ONE: Self = Self { part: 1.0, scale: 0 };

    #[inline]
    fn normalised(part: f64, scale: i32) -> Self {
        if part == 0.0 {
            Self::ZERO
        } else if part > Self::UNIT.sqrt() {
            Self { part: part / Self::UNIT, scale: scale + 1 }
        } else if part < Self::UNIT.sqrt().recip() {
            Self { part: part * Self::UNIT, scale: scale - 1 }
        } else {
            Self { part, scale }
        }
    }

    pub(crate) fn ln(self) -> f64 {
        self.part.ln() + f64::from(self.scale) * Self::UNIT.ln()
    }

    pub(crate) fn to_f64(self) -> f64 {
        libm::scalbn(self.part, self.scale.saturating_mul(256))
    }
}

impl Add for Wide {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        let (large, small) = if self.scale >= other.scale { (self, other) } else { (other, self) };
        match large.scale - small.scale {
            0 => Self::normalised(large.part + small.part, large.scale),
            1 => Self::normalised(large.part + small.part / Self::UNIT, large.scale),
            _ => large,
        }
    }
}

impl Mul<f64> for Wide {
    type Output = Self;

    #[inline]
    fn mul(self, factor: f64) -> Self {
        Self::normalised(self.part * factor, self.scale)
    }
}

impl Mul for Wide {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self::normalised(self.part * other.part, self.scale.saturating_add(other.scale))
    }
}

/// The laws found so far, by number of draws, so that a search does not start afresh each time.
#[derive(Debug, Clone, Default)]
pub(crate) struct Coupons(BTreeMap<u64, Vec<Wide>>);

impl Coupons {
    /// The draws that [`missing`](Self::missing) would still have to follow.
    pub(crate) fn draws_left(&self, draws: u64) -> u64 {
        draws - self.0.range(..=draws).next_back().map_or(0, |(&done, _)| done)
    }

    /// The chance of each number of missing coupons. Each is off by at most [`relative_error`].
    pub(crate) fn missing(&mut self, coupons: usize, draws: u64) -> Result<&[Wide], Error> {
        const KEPT: usize = 64;
        let known = self.0.range(..=draws).next_back();
        let done = known.map_or(0, |(&done, _)| done);
        afford_work(
            16.0 * coupons as f64 * (draws as f64 + coupons as f64),
            "use the bounds for top-in",
        )?;
        let mut law = known.map_or_else(
            || [vec![Wide::ZERO; coupons], vec![Wide::ONE]].concat(),
            |(_, law)| law.clone(),
        );
        let shares: Vec<f64> = (0..=coupons).map(|count| count as f64 / coupons as f64).collect();
        for _ in done..draws {
            for missing in 0..coupons {
                law[missing] = law[missing] * shares[coupons - missing]
                    + law[missing + 1] * shares[missing + 1];
            }
            law[coupons] = Wide::ZERO;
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
