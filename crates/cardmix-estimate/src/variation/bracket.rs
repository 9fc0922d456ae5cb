//! Total variation where an outcome's likelihood ratio L can only be estimated.
//!
//! # Derivation
//!
//! The distance is the mean of (1 − L)⁺ over fair outcomes. Noise in an estimate L̂ would inflate that
//! mean, so the truth is bracketed by two means, whatever the noise.
//!
//! 1. **Draw** a fair outcome, and several independent, unbiased estimates of its L − 1.
//! 2. **The lower term.** For any event, the fair mean of L − 1 on it is how much too likely it is,
//!    which is at most the distance. For each estimate, the others choose the event "L is above 1".
//!    The estimate is independent of that choice, so it measures the event without bias.
//! 3. **The upper term** is (1 − L̂)⁺, with L̂ the mean of them all. That is convex in L̂, so by Jensen's
//!    inequality its mean is at least the distance.
//! 4. **The interval** runs from the lower end of the one mean to the upper end of the other.
//!
//! More inner effort brings the two together. The upper term is at most 1 and the lower at least −1,
//! so neither end depends on having seen the rare, huge values of a heavy-tailed L̂. Where a pilot
//! shows L̂ to be steady, other terms vary less but have no such bound. The interval is then marked as
//! approximate, since it rests on a guess: that the lower term is above −1, or, near a fair deck, that
//! no term is beyond twice the largest seen.

use cardmix_engine::internal::{
    Accumulator, Adjusted, Batch, EachTrial, Moments, Sample, TrialRng, Width, run,
};
use cardmix_engine::{Error, Estimate, Simulation, Trials};
use cardmix_shuffles::FisherYates;

/// L̂ − 1 counts only up to this in the lower mean. Cutting it off can only lower that mean, and
/// keeps its variance finite.
const LARGEST_EXCESS: f64 = 30.0;

/// With fewer trials than this, the largest term seen says too little about the largest possible.
const TRIALS_TO_JUDGE_A_RANGE: u64 = 32;

/// A gap between the means that fills this share of the interval will not close with more trials.
const STUBBORN_GAP: f64 = 0.9;

/// What is known of the estimates beforehand. L̂ − 1 has mean 0, so any multiple of it may be added
/// to a term; the cases differ only in that multiple, and so in their variance.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Assumption {
    /// Nothing: the estimates may be heavy-tailed. Both terms are bounded.
    Nothing,
    /// Their noise is small. The lower term then follows the upper, and is as steady. Both ends
    /// are approximate.
    Steady,
    /// They stay near 1. The terms use |L̂ − 1|/2, which varies least. Both ends are approximate.
    NearFair,
    /// They are L itself, so the two means are one.
    Exact,
}

/// How each outcome is treated.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Design {
    /// Independent estimates of its L. With one there is no lower mean.
    pub(crate) runs: usize,
    pub(crate) assumption: Assumption,
}

/// An estimate of total variation, with the two means behind it.
#[derive(Debug, Clone, Copy)]
pub struct Bracket {
    /// From the lower mean's lower end to the upper mean's upper end.
    pub estimate: Estimate,
    /// The mean that is below the distance.
    pub lower_mean: f64,
    /// The mean that is above it.
    pub upper_mean: f64,
}

impl From<Estimate> for Bracket {
    fn from(estimate: Estimate) -> Self {
        Self { estimate, lower_mean: estimate.value, upper_mean: estimate.value }
    }
}

pub(super) fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

impl Assumption {
    /// Step 3.
    fn upper_term(self, excesses: &[f64]) -> f64 {
        match self {
            Self::NearFair => mean(excesses).abs() / 2.0,
            _ => (-mean(excesses)).max(0.0),
        }
    }

    /// Step 2, averaged over which estimate does the measuring.
    fn lower_term(self, excesses: &[f64]) -> f64 {
        let total: f64 = excesses.iter().sum();
        let mut sum = 0.0;
        for &excess in excesses {
            // With one estimate there are no others, so the event is empty.
            let others_say_likely = total - excess > 0.0;
            sum += match (self, others_say_likely) {
                (Self::Exact, _) => (-excess).max(0.0),
                (Self::Nothing, true) => excess.min(LARGEST_EXCESS),
                // The other outcomes are too rare by just as much as the event is too likely.
                (Self::Steady, false) => -excess,
                // Half of each of those two measures.
                (Self::NearFair, true) => excess / 2.0,
                (Self::NearFair, false) => -excess / 2.0,
                (Self::Nothing, false) | (Self::Steady, true) => 0.0,
            };
        }
        sum / excesses.len() as f64
    }

    /// Step 4, from the sums of the two terms.
    fn bracket(self, [below, above]: &[Moments; 2], sample: &Sample) -> Bracket {
        let upper = match self {
            // A range of 1 would swamp a tiny distance, so twice the largest term seen stands for it.
            Self::NearFair if sample.len() >= TRIALS_TO_JUDGE_A_RANGE => {
                above.fitted(sample, 0.0, 2.0 * above.most)
            }
            Self::NearFair => above.fitted(sample, 0.0, above.most.max(1.0)),
            Self::Steady => above.fitted(sample, 0.0, 1.0),
            Self::Nothing | Self::Exact => above.bounded(sample, 0.0, 1.0),
        };
        // The lower term follows the upper one, so it may reach as far as either has.
        let largest_lower = below.most.max(above.most);
        let lower = match self {
            Self::Exact => return upper.into(),
            // Only its lower end is a claim, and that needs only the lower edge.
            Self::Nothing => {
                let guessed = below.fitted(sample, -1.0, largest_lower);
                sample.estimate(guessed.value, below.at_least(sample, -1.0), guessed.high)
            }
            Self::Steady => below.fitted(sample, below.least.min(-1.0), largest_lower),
            Self::NearFair => below.fitted(sample, below.least.min(-above.most), largest_lower),
        };
        let value = if self == Self::Nothing {
            // The lower mean is much the noisier, so only a gap that is surely there moves the value.
            upper.value - (upper.value - lower.high).max(0.0) / 2.0
        } else {
            f64::midpoint(lower.value, upper.value)
        };
        // Each end is one-sided, so together they fail no more often than one interval does.
        let mut estimate = sample.estimate(value, lower.low.min(upper.low), upper.high);
        estimate.is_approximate = lower.is_approximate;
        Bracket {
            estimate: estimate.within(0.0, 1.0),
            lower_mean: lower.value.min(upper.value),
            upper_mean: upper.value,
        }
    }
}

/// Brackets the distance over `outcomes`. `excess` gives one unbiased estimate of L − 1.
pub(crate) fn measure(
    outcomes: &Simulation<FisherYates, usize>,
    design: Design,
    trials: &Trials,
    excess: &(dyn Fn(&[usize], &mut TrialRng) -> f64 + Sync),
) -> Result<Bracket, Error> {
    let batch = |batch: Batch| {
        let (mut below, mut above) = (Accumulator::default(), Accumulator::default());
        let mut excesses = vec![0.0; design.runs];
        outcomes.each(batch, |_, outcome, rng| {
            // 1. The runs draw one after another, so they are independent given the outcome.
            excesses.fill_with(|| excess(outcome, rng));
            below.add(design.assumption.lower_term(&excesses));
            above.add(design.assumption.upper_term(&excesses));
            Ok(())
        })?;
        Ok([below.finish(), above.finish()])
    };
    let width = |moments: &[Moments; 2], sample: &Sample| {
        let found = design.assumption.bracket(moments, sample);
        let half = found.estimate.half_width();
        // An infinite deviation makes a run to a precision give up at once.
        let is_out_of_reach = found.upper_mean - found.lower_mean > STUBBORN_GAP * 2.0 * half;
        let deviation =
            if is_out_of_reach { f64::INFINITY } else { moments[1].deviation(sample.len()) };
        Width { half, deviation }
    };
    let (moments, sample) = run(trials, batch, width)?;
    Ok(design.assumption.bracket(&moments, &sample))
}
