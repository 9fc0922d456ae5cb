//! Riffles of a deck that is not sorted, or a deal that is not ordered.
//!
//! Each outcome's L is estimated by [annealing](super::annealing), inside the
//! [bracket]. How much annealing is needed varies a thousandfold between questions,
//! so a small pilot measures the noise first. It shares no draws with the trials that count.

use super::annealing::Annealer;
use super::bracket::{self, Assumption, Bracket, Design, mean};
use super::{Side, fair_outcomes};
use cardmix_engine::internal::{Batch, EachTrial, Stages, TrialRng, run_stage};
use cardmix_engine::{Error, Trials};
use cardmix_perm::Deck;
use cardmix_shuffles::Packets;

/// Independent estimates of each outcome's L. Three choose the event that the fourth measures.
const RUNS: usize = 4;

/// Outcomes in a round of the pilot: enough to know a variance to within a third.
const PILOT: u64 = 32;

/// A small run gets a pilot of this share of its trials, but of no fewer outcomes than the least.
const PILOT_SHARE: u64 = 4;
const LEAST_PILOT: u64 = 8;

/// Steps in the shortest run, which take about as long as setting its chains up.
const LEAST_STEPS: f64 = 2_000.0;

/// Steps in the longest run, over the root of the trials: the bias must fall as the error does.
const MOST_STEPS: f64 = 12_000.0;

/// Each round of the pilot tries this many times the effort of the last.
const GROWTH: u64 = 4;

/// Estimates that all lie this close to 1 count as near fair. Further out, L is too skewed for
/// |L − 1| to be the steadier term.
const NEAR_FAIR: f64 = 0.6;

/// Below this variance of ln L̂, an estimate is hardly ever far above the others of its outcome.
const STEADY_NOISE: f64 = 0.05;

/// L has mean 1, so a pilot whose mean is below this has yet to find where the weight lies.
const FOUND_MEAN: f64 = 0.5;

/// If every estimate is still below this after some rounds, the distance is near 1, and more
/// effort would not show in it.
const HOPELESS_RATIO: f64 = 0.1;
const ROUNDS_BEFORE_GIVING_UP: u64 = 2;

/// Once the signal is this many times the noise, the noise falls in step with the effort, and the
/// effort that is needed can be read off.
const CLEAR_SIGNAL: f64 = 4.0;

/// An estimate of 0 is taken as this when its logarithm is needed.
const LEAST_RATIO: f64 = 0.001;

/// No term of the bracket has a larger standard deviation than one that is 0 or 1.
const LARGEST_DEVIATION: f64 = 0.5;

/// The bias is never tuned for fewer trials than this, or for more.
const TUNED_TRIALS: [u64; 2] = [16, 1_000_000];

/// What one round of the pilot saw.
struct Pilot {
    /// The variance of an outcome's mean estimate, about its own L.
    noise: f64,
    /// The variance of L between outcomes.
    signal: f64,
    is_near_fair: bool,
    is_found: bool,
    is_all_tiny: bool,
}

impl Pilot {
    fn of(outcomes: &[[f64; RUNS]]) -> Self {
        let means: Vec<f64> = outcomes.iter().map(|excesses| mean(excesses)).collect();
        let is_near_fair = means.iter().all(|excess| excess.abs() < NEAR_FAIR);
        // Only the noise near L = 1 widens the gap, and far from it ratios matter, not differences.
        let level = |&excess: &f64| {
            if is_near_fair { excess } else { libm::log1p(excess.max(LEAST_RATIO - 1.0)) }
        };
        let variance = |excesses: &[f64]| {
            let levels: Vec<f64> = excesses.iter().map(level).collect();
            let centre = mean(&levels);
            let squares: f64 = levels.iter().map(|level| (level - centre).powi(2)).sum();
            squares / (levels.len() - 1) as f64
        };
        let within: Vec<f64> = outcomes.iter().map(|excesses| variance(excesses)).collect();
        // The means of the outcomes vary by signal and noise together, and the runs within one
        // outcome by noise alone.
        let noise = mean(&within) / RUNS as f64;
        Self {
            noise,
            signal: (variance(&means) - noise).max(0.0),
            is_near_fair,
            is_found: 1.0 + mean(&means) > FOUND_MEAN,
            is_all_tiny: means.iter().all(|excess| 1.0 + excess < HOPELESS_RATIO),
        }
    }

    /// What the bracket may assume, for runs of `gain` times the pilot's effort.
    fn assumption(&self, gain: f64) -> Assumption {
        if self.is_near_fair {
            Assumption::NearFair
        } else if self.is_found && self.noise / gain < STEADY_NOISE && self.signal < 1.0 {
            Assumption::Steady
        } else {
            Assumption::Nothing
        }
    }
}

/// One question, ready to be estimated.
pub(super) struct Unsorted<'a> {
    fixed: &'a Deck,
    side: Side,
    annealer: Annealer,
    /// The work done so far.
    pub(super) spent: f64,
}

impl<'a> Unsorted<'a> {
    pub(super) fn new(fixed: &'a Deck, side: Side, packets: &Packets) -> Result<Self, Error> {
        Ok(Self { fixed, side, annealer: Annealer::new(fixed.len(), packets)?, spent: 0.0 })
    }

    /// The work of one trial at the least effort.
    pub(super) fn least_cost(&self) -> f64 {
        self.cost(self.annealer.effort_for(LEAST_STEPS))
    }

    fn cost(&self, effort: u64) -> f64 {
        RUNS as f64 * self.annealer.cost(effort)
    }

    fn excess(&self, outcome: &[usize], effort: u64, rng: &mut TrialRng) -> f64 {
        let (source, target) = self.side.order(self.fixed.kinds(), outcome);
        self.annealer.run(source, target, effort, rng).excess()
    }

    /// The bracket, from trials that each take at most about `most_cost`.
    pub(super) fn estimate(&mut self, trials: &Trials, most_cost: f64) -> Result<Bracket, Error> {
        let (effort, assumption) = self.tune(trials, most_cost)?;
        let found = bracket::measure(
            &fair_outcomes(self.fixed),
            Design { runs: RUNS, assumption },
            trials,
            &|outcome, rng| self.excess(outcome, effort, rng),
        )?;
        self.spent += found.estimate.trials as f64 * self.cost(effort);
        Ok(found)
    }

    fn pilot(&mut self, trials: &Trials, round: u64, effort: u64) -> Result<Pilot, Error> {
        let count = (trials.expected(LARGEST_DEVIATION) / PILOT_SHARE).clamp(LEAST_PILOT, PILOT);
        let outcomes = fair_outcomes(self.fixed);
        let found = run_stage(&trials.stage(round, count), |batch: Batch| {
            let mut found = Vec::new();
            outcomes.each(batch, |_, outcome, rng| {
                found.push(std::array::from_fn(|_| self.excess(outcome, effort, rng)));
                Ok(())
            })?;
            Ok(found)
        })?;
        self.spent += count as f64 * self.cost(effort);
        Ok(Pilot::of(&found))
    }

    /// Raises the effort until the gap between the two means is about as wide as their sampling
    /// error.
    fn tune(&mut self, trials: &Trials, most_cost: f64) -> Result<(u64, Assumption), Error> {
        let least = self.annealer.effort_for(LEAST_STEPS);
        let affordable = self.annealer.effort_within(most_cost / RUNS as f64);
        let mut effort = least;
        for round in 0.. {
            let pilot = self.pilot(trials, round, effort)?;
            let expected = trials.expected(pilot.signal.sqrt().min(LARGEST_DEVIATION));
            let root = (expected.clamp(TUNED_TRIALS[0], TUNED_TRIALS[1]) as f64).sqrt();
            // The gap grows with noise over signal, and the sampling error falls as 1/√trials.
            let wanted_noise = pilot.signal.min(1.0) / root;
            let most = self.annealer.effort_for(MOST_STEPS * root).min(affordable).max(least);

            // The distance is all but 1, which the least effort shows as well as any.
            if pilot.is_all_tiny && round >= ROUNDS_BEFORE_GIVING_UP {
                break;
            }
            if (pilot.is_found && pilot.noise <= wanted_noise) || effort >= most {
                return Ok((effort, pilot.assumption(1.0)));
            }
            // The noise now falls in step with the effort, so no further round is needed.
            if pilot.is_found && pilot.signal > CLEAR_SIGNAL * pilot.noise {
                let needed = (effort as f64 * pilot.noise / wanted_noise) as u64;
                let chosen = needed.clamp(effort, most);
                return Ok((chosen, pilot.assumption(chosen as f64 / effort as f64)));
            }
            effort = (GROWTH * effort).min(most);
        }
        Ok((least, Assumption::Nothing))
    }
}
