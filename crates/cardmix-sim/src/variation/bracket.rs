//! Total variation where the likelihood ratio L can only be estimated.
//!
//! For an unbiased L̂, the mean of (1 − L̂)⁺ is above the distance, by convexity. And L̂ − 1, counted
//! only where an independent estimate is above 1, has a mean below it. Where L stays near 1, the same
//! two with |L̂ − 1|/2 and the sign vary far less; their means are equal, since L̂ − 1 has mean 0.

use super::annealing::Annealer;
use super::{Side, fair_outcomes};
use crate::engine::{Batch, TrialRng, Width, run, run_stage};
use crate::summary::{Accumulator, Moments, Sample};
use crate::{Error, Estimate, Trials};
use cardmix_perm::Deck;
use cardmix_shuffles::Packets;

/// Independent estimates of each outcome's L.
const RUNS: usize = 4;

/// Outcomes in each round of the pilot that sets the inner effort.
const PILOT: u64 = 32;

/// The most steps in a run, over the root of the trials.
const MOST_STEPS: f64 = 12_000.0;

/// Counting L̂ − 1 only up to this keeps the lower mean below the truth, and its variance finite.
const LARGEST_EXCESS: f64 = 30.0;

type Excesses = [f64; RUNS];

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

/// The terms of the lower mean and the upper.
fn terms(excesses: &Excesses, is_near_fair: bool) -> [f64; 2] {
    let all = mean(excesses);
    let counted = std::array::from_fn::<_, RUNS, _>(|run| {
        let others: f64 =
            (0..RUNS).filter(|&other| other != run).map(|other| excesses[other]).sum();
        match (is_near_fair, others > 0.0) {
            (true, is_likely) => excesses[run] * if is_likely { 0.5 } else { -0.5 },
            (false, true) => excesses[run].min(LARGEST_EXCESS),
            (false, false) => 0.0,
        }
    });
    [mean(&counted), if is_near_fair { all.abs() / 2.0 } else { (-all).max(0.0) }]
}

pub(super) fn estimate(
    fixed: &Deck,
    side: Side,
    packets: &Packets,
    trials: &Trials,
) -> Result<Estimate, Error> {
    let (annealer, outcomes) = (Annealer::new(fixed.len(), packets)?, fair_outcomes(fixed));
    let excesses = |outcome: &[usize], effort: u64, rng: &mut TrialRng| -> Excesses {
        let (source, target) = side.order(fixed.kinds(), outcome);
        std::array::from_fn(|_| annealer.run(source, target, effort, rng).excess())
    };
    let pilot = |round: u64, effort: u64| {
        run_stage(&trials.stage(round, PILOT), |batch: Batch| {
            let mut found = Vec::new();
            outcomes.each(batch, |_, outcome, rng| {
                found.push(excesses(outcome, effort, rng));
                Ok(())
            })?;
            Ok(found)
        })
    };
    let (effort, is_near_fair) = tune(&annealer, trials, pilot)?;
    let batch = |batch: Batch| {
        let mut sums = [Accumulator::new(), Accumulator::new()];
        outcomes.each(batch, |_, outcome, rng| {
            sums.iter_mut()
                .zip(terms(&excesses(outcome, effort, rng), is_near_fair))
                .for_each(|(sum, term)| sum.add(term));
            Ok(())
        })?;
        Ok(sums.map(Accumulator::finish))
    };
    let estimate = |[below, above]: &[Moments; 2], sample: &Sample| {
        let lower = below.bounded(
            sample,
            below.least.min(if is_near_fair { -above.most } else { -1.0 }),
            below.most.max(above.most),
        );
        let upper = above.bounded(
            sample,
            0.0,
            if is_near_fair && sample.len() >= PILOT {
                2.0 * above.most
            } else {
                above.most.max(1.0)
            },
        );
        // The lower mean is the noisier where L is far from 1, so only their gap may move the value.
        let value = if is_near_fair {
            f64::midpoint(lower.value, upper.value)
        } else {
            upper.value - (upper.value - lower.high).max(0.0) / 2.0
        };
        sample.estimate(value, lower.low.min(upper.low), upper.high).within(0.0, 1.0)
    };
    let width = |moments: &[Moments; 2], sample: &Sample| {
        let [below, above] = moments.each_ref().map(|moments| moments.mean(sample.len()));
        let half = estimate(moments, sample).half_width();
        // A gap that more trials will not close puts the precision out of reach.
        Width {
            half,
            deviation: if above - below > 1.8 * half {
                f64::INFINITY
            } else {
                moments[1].deviation(sample.len())
            },
        }
    };
    let (moments, sample) = run(trials, batch, width)?;
    Ok(estimate(&moments, &sample))
}

/// Raises the effort until the gap between the two means is about as wide as their sampling error.
fn tune(
    annealer: &Annealer,
    trials: &Trials,
    pilot: impl Fn(u64, u64) -> Result<Vec<Excesses>, Error>,
) -> Result<(u64, bool), Error> {
    let (least, mut round) = (annealer.effort_for(2_000.0), 0);
    let mut effort = least;
    loop {
        let found = pilot(round, effort)?;
        let means: Vec<f64> = found.iter().map(|excesses| mean(excesses)).collect();
        let is_near_fair = means.iter().all(|excess| excess.abs() < 0.6);
        // Only the noise near L = 1 widens the gap, and far from it ratios matter, not differences.
        let level =
            |excess: f64| if is_near_fair { excess } else { libm::log1p(excess.max(-0.999)) };
        let spread = |values: &[f64]| {
            let centre = mean(&values.iter().map(|&value| level(value)).collect::<Vec<_>>());
            values.iter().map(|&value| (level(value) - centre).powi(2)).sum::<f64>()
                / (values.len() - 1) as f64
        };
        let noise =
            mean(&found.iter().map(|excesses| spread(excesses)).collect::<Vec<_>>()) / RUNS as f64;
        let signal = (spread(&means) - noise).max(0.0);
        let count = trials.expected(signal.sqrt().min(0.5)).clamp(16, 1_000_000) as f64;
        let (wanted, most) = (
            signal.min(1.0) / count.sqrt(),
            annealer.effort_for(MOST_STEPS * count.sqrt()).max(least),
        );
        let is_hopeless = round >= 2 && means.iter().all(|&excess| excess < -0.9);
        // L has mean 1. Estimates far below that have yet to find where its weight lies.
        let is_found = mean(&means) > -0.5;
        if noise <= wanted && is_found || is_hopeless || effort >= most {
            return Ok((if is_hopeless { least } else { effort }, is_near_fair));
        }
        if signal > 4.0 * noise && is_found {
            return Ok((
                ((effort as f64 * noise / wanted) as u64).clamp(effort, most),
                is_near_fair,
            ));
        }
        (effort, round) = ((4 * effort).min(most), round + 1);
    }
}
