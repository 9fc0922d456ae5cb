//! Exact sums of floats and of their squares, and the intervals that follow from them.

use super::betting::{Bets, FromEdge};
use super::interval;
use super::sample::Sample;
use crate::estimate::Adjusted;
use crate::total::{Total, Width};
use crate::{Error, Estimate};
use cardmix_core::counting::to_f64;
use num_bigint::BigInt;
use num_rational::BigRational;

/// Every finite `f64` is a whole number of 2 to the power −1074.
pub(super) const PLACES: usize = 1074;

/// Sums floats and their squares exactly, in bins of 32 exponents. A batch cannot overflow it.
#[derive(Debug)]
pub struct Accumulator {
    sums: [i128; 64],
    squares: [i128; 130],
    least: f64,
    most: f64,
}

impl Default for Accumulator {
    fn default() -> Self {
        Self { sums: [0; 64], squares: [0; 130], least: f64::INFINITY, most: f64::NEG_INFINITY }
    }
}

impl Accumulator {
    /// Adds a finite value.
    #[inline]
    pub fn add(&mut self, value: f64) {
        let (field, fraction) =
            ((value.to_bits() >> 52 & 0x7ff) as usize, value.to_bits() & ((1 << 52) - 1));
        let (shift, digits) = (field.saturating_sub(1), fraction | u64::from(field > 0) << 52);
        self.sums[shift / 32] +=
            i128::from(if value < 0.0 { -(digits as i64) } else { digits as i64 })
                * (1 << (shift % 32));
        let (square, scale) = (u128::from(digits).pow(2), 1i128 << (2 * shift % 32));
        self.squares[shift / 16] += i128::from(square as u64) * scale;
        self.squares[shift / 16 + 2] += (square >> 64) as i128 * scale;
        if value < self.least {
            self.least = value;
        }
        if value > self.most {
            self.most = value;
        }
    }

    /// The sums so far.
    pub fn finish(self) -> Moments {
        let total = |bins: &[i128]| {
            bins.iter()
                .enumerate()
                .filter(|(_, bin)| **bin != 0)
                .map(|(index, &bin)| BigInt::from(bin) << (32 * index))
                .sum()
        };
        Moments {
            sum: total(&self.sums),
            squares: total(&self.squares),
            least: self.least,
            most: self.most,
        }
    }
}

/// The exact sum of some values and of their squares.
#[derive(Debug, Clone, PartialEq)]
pub struct Moments {
    pub(super) sum: BigInt,
    pub(super) squares: BigInt,
    /// The least value.
    pub least: f64,
    /// The greatest.
    pub most: f64,
}

impl Total for Moments {
    fn absorb(&mut self, later: Self) -> Result<(), Error> {
        self.sum += later.sum;
        self.squares += later.squares;
        (self.least, self.most) = (self.least.min(later.least), self.most.max(later.most));
        Ok(())
    }
}

impl Moments {
    /// The mean, if there were `count` values.
    pub fn mean(&self, count: u64) -> f64 {
        to_f64(&BigRational::new_raw(self.sum.clone(), BigInt::from(count) << PLACES))
    }

    /// n² times the variance, in units of the squares.
    pub(super) fn scatter(&self, count: u64) -> BigInt {
        &self.squares * count - &self.sum * &self.sum
    }

    /// The root mean square about the mean.
    pub fn deviation(&self, count: u64) -> f64 {
        to_f64(&BigRational::new_raw(self.scatter(count).sqrt(), BigInt::from(count) << PLACES))
    }

    /// A lower end for the mean of values that are never below `edge`. It holds for every such law.
    pub fn at_least(&self, sample: &Sample, edge: f64) -> f64 {
        let mean = self.mean(sample.len());
        let seen = self.seen_from(sample.len(), mean - edge, mean - self.least);
        (mean - seen.margin(Bets::usual(sample.len(), sample.tail()))).max(edge)
    }

    /// An upper end for the mean of `count` values that are never above `edge`. With the same `bets`, the
    /// ends after every count hold together.
    pub fn at_most(&self, count: u64, edge: f64, bets: Bets) -> f64 {
        let mean = self.mean(count);
        (mean + self.seen_from(count, edge - mean, self.most - mean).margin(bets)).min(edge)
    }

    fn seen_from(&self, count: u64, room: f64, worst: f64) -> FromEdge {
        FromEdge { count: count as f64, room, worst, deviation: self.deviation(count) }
    }

    /// The interval for values that are known to lie from `least` to `most`.
    pub fn bounded(&self, sample: &Sample, least: f64, most: f64) -> Estimate {
        let mean = self.mean(sample.len());
        let high = self.at_most(sample.len(), most, Bets::usual(sample.len(), sample.tail()));
        sample.estimate(mean, self.at_least(sample, least), high)
    }

    /// An approximate interval, for values that are only thought to lie from `least` to `most`.
    ///
    /// Each end supposes one more trial at that end of the range, and fits a beta law to the mean
    /// under random weights (after Gaffke, 2005). Its tail is too light for very skewed values.
    pub fn fitted(&self, sample: &Sample, least: f64, most: f64) -> Estimate {
        let (n, mean, span) = (sample.len() as f64, self.mean(sample.len()), most - least);
        let spread = (self.deviation(sample.len()) / span).powi(2);
        // How far the end lies from the edge of the range that the mean is `inward` from.
        let end = |inward: f64, added: f64, level: f64| {
            let centre = (n * inward + added) / (n + 1.0);
            let variance =
                n * (spread + (inward - added).powi(2) / (n + 1.0)) / ((n + 1.0) * (n + 2.0));
            let size = centre * (1.0 - centre) / variance - 1.0;
            span * if size.is_finite() && size > 0.0 {
                interval::beta_quantile(centre * size, (1.0 - centre) * size, level)
            } else {
                added
            }
        };
        let inward = ((mean - least) / span).clamp(0.0, 1.0);
        if !inward.is_finite() {
            return sample.estimate(mean, least, most).approximate();
        }
        sample
            .estimate(
                mean,
                least + end(inward, 0.0, sample.tail()),
                least + end(inward, 1.0, 1.0 - sample.tail()),
            )
            .within(least, most)
            .approximate()
    }

    /// An approximate interval for values of unknown range: the wider of Student's, and of that for a range a
    /// little beyond what was seen. If nothing varied, a value 1 away may yet be unseen.
    pub(crate) fn unbounded(&self, sample: &Sample) -> Estimate {
        let n = sample.len() as f64;
        let margin = if self.most > self.least { (self.most - self.least) / 2.0 } else { 1.0 };
        let found = self.fitted(sample, self.least - margin, self.most + margin);
        let student = if n > 1.0 {
            interval::student_quantile(sample.tail(), n - 1.0) * self.deviation(sample.len())
                / (n - 1.0).sqrt()
        } else {
            f64::INFINITY
        };
        Estimate {
            low: found.low.min(found.value - student),
            high: found.high.max(found.value + student),
            ..found
        }
    }

    /// How far a run to a precision has come, if this is its interval.
    pub fn width(&self, estimate: Estimate) -> Width {
        Width { half: estimate.half_width(), deviation: self.deviation(estimate.trials) }
    }
}
