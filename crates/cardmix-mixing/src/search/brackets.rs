//! Runs the simulations that give both ends, at the rows and beside the threshold.

use super::Search;
use super::measure::FEW_ROWS;
use crate::Error;
use crate::budget::{Depth, Purpose};
use crate::method::{Gives, Request};
use itertools::Itertools;

/// The work of all of them, without the costly ones and with them.
const QUICK_WORK: f64 = 5e8;
const FULL_WORK: f64 = 4e9;

/// A count that decides the verdict, or is one of a few that were asked for, gets this many shares of
/// that, and up to this many times its method's usual work.
const DECIDING_SHARES: f64 = 4.0;

/// Trials that the user asks for are run unless even a few would take this much work.
const MOST_DEMANDED_WORK: f64 = 2e10;

/// A distance that is known to be above this needs no upper end.
const UNMIXED: f64 = 0.99;

/// One run of one method.
#[derive(Clone, Copy)]
pub(super) struct Task {
    times: u64,
    slot: usize,
    work: f64,
    purpose: Purpose,
}

impl Search {
    /// The runs, from the last to be made to the first, which has the largest share of the risk.
    pub(super) fn plan_brackets(&mut self) -> Vec<Task> {
        let is_quick = self.request.effort.depth == Depth::Quick;
        let mut deciding = self.deciding_counts(&self.curve(), self.threshold_level());
        if self.request.rows.is_some() && self.rows.len() <= FEW_ROWS {
            deciding.splice(0..0, self.rows.iter().copied());
        }
        let mut offers = Vec::new();
        for times in deciding.iter().chain(&self.rows.clone()).copied().unique() {
            let is_demanded =
                self.request.effort.trials.is_some() && self.rows.binary_search(&times).is_ok();
            if self.solver.is_sharp(times)
                || (self.range(times).low.value > UNMIXED && !is_demanded)
            {
                continue;
            }
            let shares = if deciding.contains(&times) { DECIDING_SHARES } else { 1.0 };
            let both = self.solver.simulations(times, |gives| gives == Gives::BothEnds);
            offers.extend(
                both.into_iter()
                    .filter(|offer| !(is_quick && offer.is_costly))
                    .map(|offer| (times, offer, shares, is_demanded)),
            );
        }
        let all_shares: f64 = offers.iter().map(|&(_, _, shares, _)| shares).sum();
        let one_share = if is_quick { QUICK_WORK } else { FULL_WORK } / all_shares;
        let tasks = offers.into_iter().rev().filter_map(|(times, offer, shares, is_demanded)| {
            let work = shares * one_share.min(offer.usual_work);
            let (purpose, most) = if is_demanded {
                (Purpose::Row, MOST_DEMANDED_WORK)
            } else {
                (Purpose::Search, work)
            };
            (offer.least_work <= most).then_some(Task { times, slot: offer.slot, work, purpose })
        });
        tasks.collect()
    }

    pub(super) fn bracket(&mut self, task: Task) -> Result<(), Error> {
        let risk = self.solver.budget.next_risk() / 2.0;
        let run = self.solver.budget.run(task.work, risk, task.purpose);
        self.solver.simulate(task.times, task.slot, Request::of_run(run))?;
        Ok(())
    }
}
