//! What formulas and bounds say about the counts, with no simulation.

use super::{Level, Search};
use crate::Error;
use crate::limits::MAX_SEARCHED_TIMES;
use crate::solver::{Need, Side};
use cardmix_core::count_search::CountSearch;

/// The counts that are tried where the distance can at best touch the threshold.
const TOUCHING_HORIZON: u64 = 64;

/// A floor within this share of the threshold may equal it, but for rounding.
const TIE: f64 = 1e-9;

/// A count is of no use if it is this many times the least that might do, for each halving that the
/// level asks; that least is taken as no smaller than `SMALL_COUNT`.
const USELESS_RATIO: f64 = 100.0;
const SMALL_COUNT: u64 = 10;

impl Search {
    pub(super) fn prove_row(&mut self, times: u64) -> Result<(), Error> {
        if self.request.wants_exact {
            return self.solver.prove_exactly(times);
        }
        if self.runs_alone {
            self.run_alone(times)?;
        }
        self.solver.prove_both(times, Need::Required)?;
        // No other method may stand in for one that the user named, at a count that the user named.
        let is_asked = self.request.rows.is_some();
        match (self.request.method.filter(|_| is_asked), self.solver.refusals.get(&times)) {
            (Some(method), Some(refusal)) => Err(Error::invalid(format!(
                "`{}` cannot reach a count of {times}: {refusal}",
                method.name()
            ))),
            _ => Ok(()),
        }
    }

    /// Where the distance does not fall below the threshold for good, it may still touch it or pass
    /// through it. Any count may be the one, so none is skipped.
    pub(super) fn find_obstacle(&mut self) -> Result<(), Error> {
        let threshold = self.request.threshold;
        let never = self.solver.never()?.filter(|_| threshold < self.problem.metric.ceiling());
        let Some(never) = never.filter(|never| never.recurring > threshold * (1.0 - TIE)) else {
            return Ok(());
        };
        // A floor that may be the threshold itself may be reached, and then it is enough.
        self.obstacle = (never.recurring > threshold).then_some(never.obstacle);
        if never.floor > threshold {
            return Ok(());
        }
        let horizon =
            if self.problem.is_monotone() { TOUCHING_HORIZON } else { MAX_SEARCHED_TIMES };
        for times in 0..=horizon {
            let high = self.solver.prove(times, Side::High, Need::Optional)?;
            if high <= threshold || (times > 0 && self.solver.ledger.value(times).is_none()) {
                break;
            }
        }
        self.is_tie = self.obstacle.is_none() && self.enough(threshold).is_none();
        Ok(())
    }

    /// Finds where the proved lower ends leave a level open, and where the upper ones close it.
    pub(super) fn prove_level(&mut self, index: usize) -> Result<(), Error> {
        let Level { distance, need, .. } = self.levels[index];
        // Whatever is too few for a greater level is too few for this one.
        let from = index.checked_sub(1).map_or(0, |greater| self.levels[greater].least_open);
        let search = CountSearch::exact(from, self.horizon());
        let open = search.first(|times| {
            Ok::<_, Error>(self.solver.prove(times, Side::Low, need)? <= distance)
        })?;
        self.levels[index].least_open = open.unwrap_or(self.horizon());
        if open.is_some() {
            self.find_enough(self.levels[index])?;
        }
        Ok(())
    }

    /// The count beyond which an answer would be true but absurd.
    pub(super) fn useful_horizon(&self, level: Level) -> u64 {
        let least = self.at_least(level.distance).max(SMALL_COUNT);
        let halvings = (-level.distance.log2()).max(1.0);
        ((USELESS_RATIO * halvings * least as f64) as u64).min(self.horizon())
    }

    /// Looks for the least count that the known upper ends show to be enough, so that the ledger has it.
    pub(super) fn find_enough(&mut self, level: Level) -> Result<(), Error> {
        let search =
            CountSearch::exact(level.least_open, self.useful_horizon(level).max(level.least_open));
        search.first(|times| {
            Ok::<_, Error>(self.solver.prove(times, Side::High, level.need)? <= level.distance)
        })?;
        Ok(())
    }

    /// Carries the simulated upper ends on to every level that they reach.
    pub(super) fn carry_upper_ends(&mut self) -> Result<(), Error> {
        if !self.seeks_counts() {
            return Ok(());
        }
        self.levels.clone().into_iter().try_for_each(|level| self.find_enough(level))
    }
}
