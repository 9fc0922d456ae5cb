//! Adds up a distance in floats from logarithms, so that tiny ones keep their digits and a stated error.

use crate::value::float;
use crate::{Float, Metric};
use std::f64::consts::LN_2;

/// Outcomes that share a likelihood ratio L, their chance over the fair one.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Class {
    /// ln of the class's fair chance.
    pub(crate) ln_share: f64,
    /// ln L, which is −∞ for impossible outcomes.
    pub(crate) ln_ratio: f64,
    /// The absolute error of `ln_share`.
    pub(crate) share_error: f64,
    /// The absolute error of `ln_ratio`.
    pub(crate) ratio_error: f64,
}

/// A compensated sum, whose rounding does not grow with the number of terms.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Sum {
    total: f64,
    lost: f64,
}

impl Sum {
    #[inline]
    pub(crate) fn add(&mut self, term: f64) {
        let total = self.total + term;
        let taken = total - self.total;
        self.lost += (self.total - (total - taken)) + (term - taken);
        self.total = total;
    }

    pub(crate) fn value(self) -> f64 {
        if self.total.is_finite() { self.total + self.lost } else { self.total }
    }

    pub(crate) fn of(terms: impl IntoIterator<Item = f64>) -> f64 {
        let mut sum = Self::default();
        terms.into_iter().for_each(|term| sum.add(term));
        sum.value()
    }
}

/// L ln L − L + 1 for L = 1 + `excess`. These terms are never negative, and sum to the entropy.
pub(crate) fn entropy_term(excess: f64) -> f64 {
    if excess <= -1.0 {
        1.0
    } else if excess.abs() < 0.1 {
        (2..18).rev().fold(0.0, |sum, k| 1.0 / f64::from(k * (k - 1)) - excess * sum)
            * excess
            * excess
    } else {
        (1.0 + excess) * excess.ln_1p() - excess
    }
}

/// Sums one metric over classes, with every term positive, so tiny results keep their precision.
#[derive(Debug)]
pub(crate) struct FloatTally {
    metric: Metric,
    /// The two sums are in units of eˢᶜᵃˡᵉ, since squares of ratios leave the range of `f64`.
    scale: f64,
    sum: Sum,
    error: f64,
    /// For the two maxima: the greatest value, lower end and upper end so far.
    extreme: [f64; 3],
}

impl FloatTally {
    /// An empty tally.
    pub(crate) fn new(metric: Metric) -> Self {
        Self {
            metric,
            scale: f64::NEG_INFINITY,
            sum: Sum::default(),
            error: 0.0,
            extreme: [0.0; 3],
        }
    }

    /// Adds a class. Every class must be added, impossible ones too, unless its term is negligible.
    pub(crate) fn add(&mut self, class: Class) {
        let Class { ln_share, ln_ratio, .. } = class;
        let (excess, size) =
            (ln_ratio.exp_m1(), if ln_ratio.is_finite() { ln_ratio.abs() } else { 0.0 });
        let slack =
            if ln_ratio.is_finite() { class.ratio_error + f64::EPSILON * size } else { 0.0 };
        let relative = (class.share_error + f64::EPSILON * (ln_share.abs() + 4.0)).exp_m1();
        match self.metric {
            Metric::TotalVariation if ln_ratio < slack => {
                let share = ln_share.exp();
                self.accumulate(
                    0.0,
                    share * (-excess).max(0.0),
                    relative,
                    share * (1.0 + excess) * slack.exp_m1(),
                );
            }
            Metric::TotalVariation => {}
            Metric::Separation | Metric::LInfinity => {
                let sign =
                    if self.metric == Metric::Separation || ln_ratio < 0.0 { -1.0 } else { 1.0 };
                for (extreme, shift) in self.extreme.iter_mut().zip([0.0, -slack, slack]) {
                    *extreme = extreme.max(sign * (ln_ratio + sign * shift).exp_m1());
                }
            }
            Metric::L2 => {
                // |L − 1| is eᵘⁿⁱᵗ · gap, and is off by at most eᵘⁿⁱᵗ · drift.
                let (unit, gap, drift) = if ln_ratio > 0.0 {
                    (ln_ratio, -(-ln_ratio).exp_m1(), slack.exp_m1())
                } else {
                    (0.0, -excess, (1.0 + excess) * slack.exp_m1())
                };
                let most = gap + drift;
                if most > 0.0 {
                    let (ln_term, part) =
                        (ln_share + 2.0 * (unit + most.ln()), (gap / most).powi(2));
                    self.accumulate(
                        ln_term,
                        part,
                        relative + 2.0 * f64::EPSILON * (unit - most.ln()).abs(),
                        drift / most * 2.0,
                    );
                }
            }
            _ => {
                let chance = (ln_share + ln_ratio).exp();
                let term = if ln_ratio > 1.0 {
                    chance * (ln_ratio - 1.0) + ln_share.exp()
                } else {
                    ln_share.exp() * entropy_term(excess)
                };
                self.accumulate(
                    0.0,
                    term,
                    relative + 32.0 * f64::EPSILON,
                    chance * (size + slack) * slack.exp_m1(),
                );
            }
        }
    }

    fn accumulate(&mut self, scale: f64, term: f64, relative_error: f64, absolute_error: f64) {
        if scale > self.scale + 1.0 {
            let shrink = (self.scale - scale).exp();
            self.sum = Sum { total: self.sum.value() * shrink, lost: 0.0 };
            self.error = self.error * shrink + 4.0 * f64::EPSILON * self.sum.total;
            self.scale = scale;
        }
        let unit = (scale - self.scale).exp();
        self.sum.add(term * unit);
        self.error += (term * relative_error + absolute_error) * unit;
    }

    /// The metric.
    pub(crate) fn finish(self) -> Float {
        let (sum, [value, low, high]) = (self.sum.value(), self.extreme);
        match self.metric {
            Metric::TotalVariation => float(sum.min(1.0), self.error),
            Metric::Separation | Metric::LInfinity => float(value, (high - value).max(value - low)),
            Metric::L2 if sum == 0.0 => float(0.0, self.error.sqrt() * (self.scale / 2.0).exp()),
            Metric::L2 => {
                let root = ((self.scale + sum.ln()) / 2.0).exp();
                float(root, root * (self.error / sum + f64::EPSILON * (self.scale.abs() + 4.0)))
            }
            _ => float(sum / LN_2, self.error / LN_2),
        }
    }
}
