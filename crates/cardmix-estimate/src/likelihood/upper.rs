//! An upper end that is measured a few orders at a time, and holds at every moment.
//!
//! Each fair order gives the term (1 − L̂)⁺, whose mean is at least the distance and which is at most 1.
//! The first orders are a *pilot*. They show whether the run is worth going on with, and set the stakes
//! of the [bets](Bets), so they cannot count towards the end itself.

use super::plan::{Plan, Split};
use super::target::{Alike, Target};
use crate::variation::fair_outcomes;
use cardmix_engine::internal::{Accumulator, Bets, EachTrial, Moments, Stages, Total, run_stage};
use cardmix_engine::{Error, Trials};
use cardmix_perm::Deck;

/// Where the terms of a run are tending. It steers, and is no bound.
#[derive(Debug, Clone, Copy)]
pub struct Tendency {
    /// Their mean so far.
    pub mean: f64,
    /// Their standard deviation, with an allowance for what few orders may have missed.
    pub deviation: f64,
    /// The orders so far.
    pub orders: u64,
}

/// Some orders' terms.
#[derive(Debug, Clone)]
struct Terms {
    sums: Moments,
    count: u64,
}

impl Terms {
    fn none() -> Self {
        Self { sums: Accumulator::default().finish(), count: 0 }
    }

    fn add(&mut self, sums: Moments, count: u64) -> Result<(), Error> {
        self.count += count;
        self.sums.absorb(sums)
    }
}

/// One estimator at one count, with the effort for each order fixed.
#[derive(Debug, Clone)]
pub struct UpperRun {
    plan: Plan,
    split: Split,
    trials: Trials,
    all: Terms,
    /// The terms after the pilot, and the bets that are placed on them.
    counted: Terms,
    bets: Option<Bets>,
}

impl UpperRun {
    /// A run that is sharpest after the orders of `split`, with the seed of `trials`.
    pub fn new(plan: Plan, split: Split, trials: Trials) -> Self {
        Self { plan, split, trials, all: Terms::none(), counted: Terms::none(), bets: None }
    }

    /// The work of one order.
    pub fn order_work(&self) -> f64 {
        self.split.work / self.split.orders as f64
    }

    /// Ends the pilot. The orders from here on give an end that is wrong with a chance of at most `risk`.
    pub fn start_counting(&mut self, risk: f64) {
        let Tendency { mean, deviation, .. } = self.tendency();
        let spread = deviation / (1.0 - mean).max(deviation);
        self.bets.get_or_insert(Bets { trials: self.split.orders, spread, risk });
    }

    /// Adds so many orders.
    ///
    /// # Errors
    /// If it is cancelled.
    pub fn extend(&mut self, orders: u64) -> Result<(), Error> {
        let alike = Alike::of(&self.plan.view);
        let fair = fair_outcomes(&Deck::distinct(self.plan.view.cards())?);
        let (method, effort) = (&self.plan.estimator.method, self.split.effort);
        let stage = self.trials.numbered_stage(0, self.all.count..self.all.count + orders);
        let sums = run_stage(&stage, |batch| {
            let mut sums = Accumulator::default();
            fair.each(batch, |_, order, rng| {
                sums.add(
                    (1.0 - method.ratio(&Target::new(order, &alike), effort, rng)).clamp(0.0, 1.0),
                );
                Ok(())
            })?;
            Ok(sums.finish())
        })?;
        if self.bets.is_some() {
            self.counted.add(sums.clone(), orders)?;
        }
        self.all.add(sums, orders)
    }

    /// What all the orders so far say, of which there must be one.
    pub fn tendency(&self) -> Tendency {
        let Terms { sums, count } = &self.all;
        let mean = sums.mean(*count);
        // As if one more order had been as far from the mean as a term of 0 or 1 may be.
        let unseen = (mean * (1.0 - mean)).max(f64::EPSILON) / *count as f64;
        Tendency {
            mean,
            deviation: (sums.deviation(*count).powi(2) + unseen).sqrt(),
            orders: *count,
        }
    }

    /// The upper end, and its risk, if any order has counted.
    pub fn end(&self) -> Option<(f64, f64)> {
        let bets = self.bets.filter(|_| self.counted.count > 0)?;
        Some((self.counted.sums.at_most(self.counted.count, 1.0, bets), bets.risk))
    }
}
