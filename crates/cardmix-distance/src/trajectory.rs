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
pub(crate) const NEGLIGIBLE: f64 = 1e-280;

/// Vectors as long as a chain's values, whose contents mean nothing.
pub(crate) type Spare = Vec<Vec<f64>>;

/// A chain that treats every starting point alike, such as a walk on a group.
pub(crate) trait Chain {
    /// The likelihood ratios at the start.
    fn start(&self) -> Vec<f64>;
    /// Replaces each value by an average of values.
    fn step(&self, values: Vec<f64>) -> Vec<f64>;
    /// The same, for a chain that can reuse its working vectors from step to step. Fresh memory
    /// costs more than a pass over it.
    fn step_reusing(&self, values: Vec<f64>, _spare: &mut Spare) -> Vec<f64> {
        self.step(values)
    }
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

/// Values are taken this many at a time, so that the processor can work on them side by side.
const LANES: usize = 8;

/// The mean of each of the `terms` of the values, under their shares or else with equal weights.
///
/// A few terms are added in pairs, in three roundings, and those sums are then compensated.
#[inline]
fn means<const N: usize>(
    values: &[f64],
    shares: Option<&[f64]>,
    terms: impl Fn(f64) -> [f64; N],
) -> [f64; N] {
    let even = [1.0 / values.len() as f64; LANES];
    let mut sums = [Sum::default(); N];
    let mut add = |values: &[f64; LANES], shares: &[f64; LANES]| {
        for (which, sum) in sums.iter_mut().enumerate() {
            let [a, b, c, d, e, f, g, h] =
                std::array::from_fn(|lane| shares[lane] * terms(values[lane])[which]);
            sum.add(((a + c) + (e + g)) + ((b + d) + (f + h)));
        }
    };
    let (groups, rest) = values.as_chunks();
    let rest_shares = match shares {
        Some(shares) => {
            let (share_groups, rest_shares) = shares.as_chunks();
            groups.iter().zip(share_groups).for_each(|(values, shares)| add(values, shares));
            rest_shares
        }
        None => {
            groups.iter().for_each(|values| add(values, &even));
            &even[..rest.len()]
        }
    };
    for (&value, share) in rest.iter().zip(rest_shares) {
        sums.iter_mut().zip(terms(value)).for_each(|(sum, term)| sum.add(share * term));
    }
    sums.map(Sum::value)
}

/// The lesser of two numbers, in one instruction: `f64::min` also looks for a NaN.
#[inline]
fn lesser(first: f64, second: f64) -> f64 {
    if first < second { first } else { second }
}

/// The greater of two numbers, likewise.
#[inline]
fn greater(first: f64, second: f64) -> f64 {
    if first > second { first } else { second }
}

/// The least and the greatest among the values and `also`.
fn extremes(values: &[f64], also: f64) -> [f64; 2] {
    let mut least = [also; LANES];
    let mut most = [also; LANES];
    let (groups, rest) = values.as_chunks::<LANES>();
    for group in groups {
        for lane in 0..LANES {
            least[lane] = lesser(least[lane], group[lane]);
            most[lane] = greater(most[lane], group[lane]);
        }
    }
    [
        least.iter().chain(rest).copied().fold(also, lesser),
        most.iter().chain(rest).copied().fold(also, greater),
    ]
}

impl Summary {
    /// The summary of excesses that are the `values` less `offset`.
    fn of(values: &[f64], shares: Option<&[f64]>, offset: f64, with_entropy: bool) -> Self {
        let [least, most] = extremes(values, offset).map(|value| value - offset);
        // Squares are taken in this unit, or they might leave the range of `f64`.
        let unit = most.max(-least).max(NEGLIGIBLE);
        let per_unit = unit.recip();
        let [variation, square] = means(values, shares, |value| {
            let scaled = (value - offset) * per_unit;
            [greater(offset - value, 0.0), scaled * scaled]
        });
        let [entropy] = if with_entropy {
            means(values, shares, |value| [entropy_term(value - offset)])
        } else {
            [0.0]
        };
        Self { variation, least, most, l2: square.sqrt() * unit, entropy }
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
    spare: Spare,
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
            self.values = chain.step_reusing(std::mem::take(&mut self.values), &mut self.spare);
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

    /// The steps that [`distance`](Self::distance) would still take, at most.
    pub(crate) fn steps_left(&self, times: u64) -> u64 {
        if self.is_settled() {
            0
        } else {
            times.saturating_sub(self.history.len().saturating_sub(1) as u64)
        }
    }

    fn is_settled(&self) -> bool {
        self.history.last().is_some_and(|(whole, _)| whole.largest() < NEGLIGIBLE)
    }

    fn record(&mut self, chain: &impl Chain) {
        let offset = if self.switched.is_some() { 0.0 } else { 1.0 };
        if self.switched.is_some() {
            // Rounding must not add a constant, which would never fade.
            let [mean] = means(&self.values, chain.shares(), |value| [value]);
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
