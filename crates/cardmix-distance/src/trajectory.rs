//! Follows a chain's likelihood ratios in floats, and keeps account of the rounding.
//!
//! While the ratios L are far from 1 they are sums of positive terms, so each has a small relative
//! error. Once all are within a half of 1, the excess L − 1 is followed instead, which keeps tiny
//! distances precise: an error made at one step then shrinks as the chain itself mixes.

use crate::error::{Error, afford_work, within};
use crate::limits::MAX_CHAIN_STEPS;
use crate::tally::{Sum, entropy_term};
use crate::value::float;
use crate::{Float, Metric};

/// Below this, an excess is called 0, which keeps the arithmetic clear of subnormal numbers.
const NEGLIGIBLE: f64 = 1e-280;

/// A chain that treats every starting point alike, such as a walk on a group.
pub(crate) trait Chain {
    /// The likelihood ratios at the start.
    fn start(&self) -> Vec<f64>;
    /// Replaces each value by an average of values.
    fn step(&self, values: Vec<f64>) -> Vec<f64>;
    /// The roundings that a value passes through in one step.
    fn roundings(&self) -> f64;
    /// The operations in one step.
    fn cost(&self) -> f64;
    /// The fair chance of each value's class, if they are not all equal.
    fn shares(&self) -> Option<&[f64]> {
        None
    }
    /// What is seen of the values, and the fair chances of that, if not everything is.
    fn observe(&self, _values: &[f64]) -> Option<(Vec<f64>, &[f64])> {
        None
    }
}

#[derive(Debug, Clone, Copy)]
struct Summary {
    variation: f64,
    least: f64,
    most: f64,
    l2: f64,
    /// In nats.
    entropy: f64,
}

impl Summary {
    fn of(values: &[f64], shares: Option<&[f64]>, offset: f64, with_entropy: bool) -> Self {
        let even = 1.0 / values.len() as f64;
        let terms = || {
            values
                .iter()
                .enumerate()
                .map(|(index, value)| (shares.map_or(even, |shares| shares[index]), value - offset))
        };
        let (least, most) = terms()
            .fold((0f64, 0f64), |(least, most), (_, excess)| (least.min(excess), most.max(excess)));
        let unit = most.max(-least).max(NEGLIGIBLE);
        let (mut variation, mut square) = (Sum::default(), Sum::default());
        for (share, excess) in terms() {
            variation.add(share * (-excess).max(0.0));
            square.add(share * (excess / unit).powi(2));
        }
        let entropy = if with_entropy {
            Sum::of(terms().map(|(share, excess)| share * entropy_term(excess)))
        } else {
            0.0
        };
        Self {
            variation: variation.value(),
            least,
            most,
            l2: square.value().sqrt() * unit,
            entropy,
        }
    }

    fn largest(&self) -> f64 {
        self.most.max(-self.least)
    }

    /// The metric, where each ratio is off by at most `relative` times itself, plus `absolute`.
    fn metric(&self, metric: Metric, relative: f64, absolute: f64) -> Float {
        let near_one = relative + absolute;
        let (value, error) = match metric {
            Metric::TotalVariation => (self.variation.min(1.0), near_one),
            Metric::Separation => ((-self.least).min(1.0), near_one),
            Metric::LInfinity => (self.largest(), near_one + relative * self.most),
            Metric::L2 => (self.l2, near_one + relative * self.l2),
            _ => {
                let error = relative * (self.entropy + 1.0)
                    + 2.0 * absolute * (2.0 * self.variation + absolute);
                (self.entropy / std::f64::consts::LN_2, error / std::f64::consts::LN_2)
            }
        };
        // The shares may come from logarithms of factorials.
        float(value, error + 256.0 * f64::EPSILON * value)
    }
}

/// The metric of likelihood ratios that are each off by at most `relative` times themselves.
pub(crate) fn metric_of_ratios(ratios: &[f64], metric: Metric, relative: f64) -> Float {
    Summary::of(ratios, None, 1.0, metric == Metric::Entropy).metric(metric, relative, 0.0)
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Trajectory {
    values: Vec<f64>,
    /// For each step so far: the whole chain, and what is seen of it.
    history: Vec<(Summary, Summary)>,
    /// The step from which `values` are excesses.
    switched: Option<usize>,
    with_entropy: bool,
}

impl Trajectory {
    pub(crate) fn distance(
        &mut self,
        chain: &impl Chain,
        times: u64,
        metric: Metric,
    ) -> Result<Float, Error> {
        if metric == Metric::Entropy && !self.with_entropy {
            *self = Self { with_entropy: true, ..Self::default() };
        }
        if self.history.is_empty() {
            self.values = chain.start();
            self.record(chain);
        }
        // A short chain may settle long before the count, so a brief try comes before a refusal.
        let affordable = within("repeats of a chain", times, MAX_CHAIN_STEPS, "use a bound")
            .and_then(|()| {
                afford_work(
                    times.saturating_sub(self.history.len() as u64) as f64 * chain.cost(),
                    "use fewer repeats, or a bound",
                )
            });
        let last =
            if affordable.is_ok() { times } else { times.min((2e8 / (chain.cost() + 1e3)) as u64) };
        while self.history.len() as u64 <= last && !self.is_settled() {
            self.values = chain.step(std::mem::take(&mut self.values));
            self.record(chain);
        }
        if times >= self.history.len() as u64 {
            if !self.is_settled() {
                affordable?;
            }
            return Ok(float(0.0, self.at(chain, self.history.len() - 1, metric).high()));
        }
        Ok(self.at(chain, times as usize, metric))
    }

    fn is_settled(&self) -> bool {
        self.history.last().is_some_and(|(whole, _)| whole.largest() < NEGLIGIBLE)
    }

    fn record(&mut self, chain: &impl Chain) {
        let offset = if self.switched.is_some() { 0.0 } else { 1.0 };
        if self.switched.is_some() {
            // Rounding must not add a constant, which would never fade.
            let mean = match chain.shares() {
                Some(shares) => {
                    Sum::of(self.values.iter().zip(shares).map(|(value, share)| value * share))
                }
                None => Sum::of(self.values.iter().copied()) / self.values.len() as f64,
            };
            self.values.iter_mut().for_each(|value| *value -= mean);
        }
        let observed = chain.observe(&self.values);
        let whole = Summary::of(
            &self.values,
            chain.shares(),
            offset,
            self.with_entropy && observed.is_none(),
        );
        let seen = observed.map_or(whole, |(values, shares)| {
            Summary::of(&values, Some(shares), offset, self.with_entropy)
        });
        if self.switched.is_none() && whole.largest() < 0.5 {
            self.switched = Some(self.history.len());
            self.values.iter_mut().for_each(|value| *value -= 1.0);
        }
        self.history.push((whole, seen));
    }

    fn at(&self, chain: &impl Chain, times: usize, metric: Metric) -> Float {
        let rounding = (chain.roundings() + 8.0) * f64::EPSILON;
        let seen = &self.history[times].1;
        let Some(switched) = self.switched.filter(|&switched| switched < times) else {
            return seen.metric(metric, rounding * (times + 1) as f64, 0.0);
        };
        // An error with mean 0 shrinks, in t steps, by twice the total variation after t steps.
        let remaining = |step: usize| (2.0 * self.history[times - step].0.variation).min(1.0) * 2.0;
        let inherited = 1.5 * (switched + 1) as f64 * remaining(switched);
        let made: f64 = (switched..times)
            .map(|step| self.history[step].0.largest() * remaining(step + 1))
            .sum();
        seen.metric(metric, 0.0, rounding * (inherited + made) + NEGLIGIBLE)
    }
}
