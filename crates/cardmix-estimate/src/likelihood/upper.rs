//! An upper end that is measured a few orders at a time, and holds at every moment.
//!
//! Each fair order gives the term (1 − L̂)⁺, whose mean is at least the distance and which is at most 1.
//!
//! 1. The first orders are a *pilot*. They show whether the run is worth going on with, and set the
//!    stakes of the [bets](Bets), so they cannot count towards the end itself.
//! 2. A learned test can guess each term, a thousand times as cheaply. The guess is taken off the term,
//!    which leaves far less to vary, and its own mean is bounded from many more orders and added back.
//!    However poor the guesses, the sum of the two bounds is a bound.

use super::outlook::{Outlook, Sighting, margin};
use super::plan::{Plan, Split};
use super::target::{Alike, Target};
use crate::LearnedTest;
use crate::variation::fair_outcomes;
use cardmix_engine::internal::{Accumulator, Bets, EachTrial, Moments, Stages, Total, run_stage};
use cardmix_engine::{Error, Trials};
use cardmix_perm::Deck;
use std::ops::Range;

/// The orders of a pilot, and the least that are added at once: enough to share out between threads.
pub(super) const PILOT_ORDERS: u64 = 8;

/// A pilot stops halfway if its terms are above this, which they are only when every estimate is all but 0.
const ALL_NOISE: f64 = 0.98;

/// The guesses' mean is found from this many orders for the pilot. Its bound has this many for each
/// order of the run, within this work, and this share of the risk.
const PILOT_GUESSES: u64 = 2_000;
const GUESSES_PER_ORDER: u64 = 200;
const GUESSING_WORK: f64 = 3e8;
const GUESSES_RISK: f64 = 0.15;

/// The stages, whose orders are independent.
const TERMS: u64 = 0;
const GUESSES: u64 = 1;

/// Where the terms of a run are tending. It steers, and is no bound.
#[derive(Debug, Clone, Copy)]
pub struct Tendency {
    /// Their mean so far.
    pub mean: f64,
    /// The standard deviation of what is summed, with an allowance for what few orders may have missed.
    pub deviation: f64,
    /// The orders so far.
    pub orders: u64,
}

/// The values of some orders.
#[derive(Debug, Clone)]
struct Sums {
    moments: Moments,
    count: u64,
}

impl Sums {
    fn none() -> Self {
        Self { moments: Accumulator::default().finish(), count: 0 }
    }

    fn add(&mut self, more: Self) -> Result<(), Error> {
        self.count += more.count;
        self.moments.absorb(more.moments)
    }

    fn mean(&self) -> f64 {
        self.moments.mean(self.count.max(1))
    }

    /// The standard deviation over the room below 1, for the stakes of a bet.
    fn spread(&self, deviation: f64) -> f64 {
        deviation / (1.0 - self.mean()).max(deviation)
    }
}

/// What is fixed when the pilot ends.
#[derive(Debug, Clone, Copy)]
struct Stakes {
    bets: Bets,
    /// The upper end of the guesses' mean.
    guesses_at_most: f64,
}

/// One estimator at one count, with the effort for each order fixed.
#[derive(Debug, Clone)]
pub struct UpperRun {
    plan: Plan,
    split: Split,
    trials: Trials,
    risk: f64,
    guesser: Option<LearnedTest>,
    guesses: Sums,
    /// The terms less their guesses: all of them, and those after the pilot.
    all: Sums,
    counted: Sums,
    stakes: Option<Stakes>,
}

impl UpperRun {
    /// Pilots a run that is sharpest after the orders of `split`, with the seed of `trials`. A `guesser`
    /// is a test of the plan's view. The end will be wrong with a chance of at most `risk`.
    ///
    /// # Errors
    /// If it is cancelled.
    pub fn pilot(
        plan: Plan,
        split: Split,
        guesser: Option<LearnedTest>,
        trials: Trials,
        risk: f64,
    ) -> Result<Self, Error> {
        let mut run = Self {
            plan,
            split,
            trials,
            risk,
            guesser,
            guesses: Sums::none(),
            all: Sums::none(),
            counted: Sums::none(),
            stakes: None,
        };
        if run.guesser.is_some() {
            run.guesses = run.sums(GUESSES, 0..PILOT_GUESSES)?;
        }
        run.extend(PILOT_ORDERS / 2)?;
        if run.tendency().mean < ALL_NOISE {
            run.extend(PILOT_ORDERS / 2)?;
        }
        Ok(run)
    }

    /// The work of one order.
    fn order_work(&self) -> f64 {
        self.split.work / self.split.orders as f64
    }

    /// The work so far.
    pub fn work(&self) -> f64 {
        let guessing = self.guesser.as_ref().map_or(0.0, LearnedTest::cost);
        self.all.count as f64 * self.order_work() + self.guesses.count as f64 * guessing
    }

    /// The sums over some fair orders of a stage: of their terms less their guesses, or of those alone.
    fn sums(&self, stage: u64, orders: Range<u64>) -> Result<Sums, Error> {
        let alike = Alike::of(&self.plan.view);
        let fair = fair_outcomes(&Deck::distinct(self.plan.view.cards())?);
        let (method, effort) = (&self.plan.estimator.method, self.split.effort);
        let count = orders.end - orders.start;
        let moments = run_stage(&self.trials.numbered_stage(stage, orders), |batch| {
            let (mut sums, mut guess) =
                (Accumulator::default(), self.guesser.as_ref().map(LearnedTest::shortfalls));
            fair.each(batch, |_, order, rng| {
                let guessed = guess.as_mut().map_or(0.0, |guess| guess(order));
                sums.add(match stage {
                    GUESSES => guessed,
                    _ => {
                        (1.0 - method.ratio(&Target::new(order, &alike), effort, rng))
                            .clamp(0.0, 1.0)
                            - guessed
                    }
                });
                Ok(())
            })?;
            Ok(sums.finish())
        })?;
        Ok(Sums { moments, count })
    }

    /// Ends the pilot, if it has not ended. Only the orders from here on count towards the end.
    fn start_counting(&mut self) -> Result<(), Error> {
        let risk = self.risk;
        if self.stakes.is_some() {
            return Ok(());
        }
        let bets = Bets {
            trials: self.split.orders,
            spread: self.all.spread(self.tendency().deviation),
            risk,
        };
        let mut stakes = Stakes { bets, guesses_at_most: 0.0 };
        if let Some(guesser) = &self.guesser {
            let count = (GUESSES_PER_ORDER * self.split.orders)
                .min((GUESSING_WORK / guesser.cost()) as u64);
            let spread = self
                .guesses
                .spread(self.guesses.moments.deviation(PILOT_GUESSES).max(f64::EPSILON));
            let fresh = self.sums(GUESSES, PILOT_GUESSES..PILOT_GUESSES + count)?;
            stakes.guesses_at_most = fresh.moments.at_most(
                count,
                1.0,
                Bets { trials: count, spread, risk: GUESSES_RISK * risk },
            );
            stakes.bets.risk *= 1.0 - GUESSES_RISK;
            self.guesses.add(fresh)?;
        }
        self.stakes = Some(stakes);
        Ok(())
    }

    /// The orders that `work` would add, within `most_orders` after the pilot.
    fn orders_in(&self, work: f64, most_orders: u64) -> u64 {
        ((work / self.order_work()) as u64).min(most_orders.saturating_sub(self.counted.count))
    }

    /// Adds orders for about `work`.
    ///
    /// # Errors
    /// If it is cancelled.
    pub fn advance(&mut self, work: f64, most_orders: u64) -> Result<(), Error> {
        self.start_counting()?;
        let least = PILOT_ORDERS as f64 * self.order_work();
        match self.orders_in(work.max(least), most_orders) {
            0 => Ok(()),
            orders => self.extend(orders),
        }
    }

    /// The end that is expected after `work` more, unless that is too little to go on with.
    pub fn expected_end(&self, work: f64, most_orders: u64, outlook: Outlook) -> Option<f64> {
        let more = Some(self.orders_in(work, most_orders)).filter(|&more| more > 0)? as f64;
        let (tendency, counted) = (self.tendency(), self.counted.count as f64);
        let so_far = (self.counted.mean() + self.guesses.mean()) * counted;
        let mean = (so_far + outlook.mean(self.split.variance) * more) / (counted + more);
        Some(mean + margin(mean, tendency.deviation, counted + more))
    }

    /// What it shows of its estimator's noise, if it is at this count and distance.
    pub fn sighting(&self, times: u64, distance: f64) -> Sighting {
        Sighting { times, distance, variance: self.split.variance, tendency: self.tendency() }
    }

    fn extend(&mut self, orders: u64) -> Result<(), Error> {
        let more = self.sums(TERMS, self.all.count..self.all.count + orders)?;
        if self.stakes.is_some() {
            self.counted.add(more.clone())?;
        }
        self.all.add(more)
    }

    /// What all the orders so far say.
    pub fn tendency(&self) -> Tendency {
        let (mean, orders) =
            ((self.all.mean() + self.guesses.mean()).clamp(0.0, 1.0), self.all.count);
        // As if one more order had been as far from the mean as a term of 0 or 1 may be.
        let unseen = (mean * (1.0 - mean)).max(f64::EPSILON) / orders as f64;
        Tendency {
            mean,
            deviation: (self.all.moments.deviation(orders).powi(2) + unseen).sqrt(),
            orders,
        }
    }

    /// The upper end, and its risk, if any order has counted.
    pub fn end(&self) -> Option<(f64, f64)> {
        let stakes = self.stakes.filter(|_| self.counted.count > 0)?;
        let rest = self.counted.moments.at_most(self.counted.count, 1.0, stakes.bets);
        Some(((rest + stakes.guesses_at_most).clamp(0.0, 1.0), self.risk))
    }
}
