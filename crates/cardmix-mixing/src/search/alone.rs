//! One method that the user named, where it is a simulation or an asymptotic formula.
//!
//! No learned test may steer it, so it is simply run at each count that a row or the search asks about.

use super::measure::FEW_ROWS;
use super::{Level, Search, Turn};
use crate::Error;
use crate::budget::{Purpose, TURN_WORK};
use crate::choice::CUMULATIVE_WORK;
use crate::curve::Point;
use crate::method::Request;
use cardmix_core::count_search::CountSearch;

/// Each of many counts gets this much work at most.
const SEARCHING_WORK: f64 = 3.0 * TURN_WORK;

/// A simulated crossing is found to within this share of its count.
const SLACK: f64 = 0.03;

impl Search {
    /// Runs the method at this count, unless that has been done.
    pub(super) fn run_alone(&mut self, times: u64) -> Result<(), Error> {
        if self.run_counts.contains(&times) {
            return Ok(());
        }
        if let Some((slot, offer)) = self.solver.first_offer(times) {
            let is_asked = self.request.rows.as_ref().is_some_and(|rows| rows.contains(&times));
            let most = if is_asked && self.rows.len() <= FEW_ROWS {
                f64::INFINITY
            } else {
                SEARCHING_WORK
            };
            let work = match offer.simulation {
                Some(simulated) if simulated.is_cumulative => CUMULATIVE_WORK.min(most),
                Some(simulated) => simulated.usual_work.min(most).max(offer.work),
                None => offer.work,
            };
            let purpose = if self.rows.contains(&times) { Purpose::Row } else { Purpose::Search };
            let risk = self.solver.budget.next_risk() / 2.0;
            if work <= self.solver.budget.total() {
                let run = self.solver.budget.run(work, risk, purpose);
                self.solver.simulate(times, slot, Request::of_run(run))?;
            } else {
                self.solver
                    .refusals
                    .insert(times, Error::invalid("even a few trials would take too long"));
            }
        }
        self.run_counts.insert(times);
        Ok(())
    }

    /// What the run at this count made of the distance, if there was one.
    pub(super) fn point_alone(&self, times: u64) -> Option<Point> {
        self.run_counts.get(&times)?;
        if let Some((limit, _)) = self.solver.ledger.limit(times) {
            return Some(Point { times, value: limit.value().min(1.0), error: 0.0 });
        }
        let high = self.range(times).high;
        let value =
            self.solver.ledger.estimate(times).map_or(high.centre, |(found, _)| found.value);
        // Nothing else is known, so the curve goes through each point as it is.
        Some(Point { times, value, error: 0.0 })
    }

    /// Runs the next count that the search for a level's crossing needs.
    pub(super) fn locate_alone(&mut self, level: Level) -> Result<Turn, Error> {
        let search = CountSearch { from: 1, horizon: self.horizon(), slack: SLACK };
        let passes =
            |times| self.point_alone(times).map(|point| point.value <= level.distance).ok_or(times);
        // The rows will need work too.
        let has_work = self.solver.budget.spent() < self.solver.budget.total() / 3.0;
        match search.first(passes) {
            Err(untried) if has_work => self.run_alone(untried).map(|()| Turn::Again),
            _ => Ok(Turn::Done),
        }
    }
}
