//! The counts for some customary levels, from what is known already or comes cheaply.

use super::Search;
use crate::solver::{Need, Side};
use crate::{Error, Milestone};

/// The usual threshold, one that few players could exploit, and one for when money rides on it.
const LEVELS: [f64; 3] = [0.5, 0.1, 0.01];

impl Search<'_> {
    pub(crate) fn milestones(&mut self) -> Result<Vec<Milestone>, Error> {
        if self.obstacle.is_some() {
            return Ok(Vec::new());
        }
        LEVELS.into_iter().map(|level| self.milestone(level)).collect()
    }

    fn milestone(&mut self, threshold: f64) -> Result<Milestone, Error> {
        if threshold == self.threshold {
            return Ok(Milestone { threshold, enough: self.enough, at_least: self.at_least });
        }
        let from = if self.is_monotone { self.known_least(threshold) } else { 0 };
        let enough = self.first_within(from, threshold, Need::Optional)?;
        if let Some(before) = enough.and_then(|enough| enough.checked_sub(1)) {
            self.solver.prove(before, Side::Low, Need::Optional)?;
        }
        Ok(Milestone { threshold, enough, at_least: self.known_least(threshold) })
    }

    fn known_least(&self, level: f64) -> u64 {
        let is_above = |&times: &u64| self.solver.strict_range(times).low.value > level;
        self.solver
            .known_counts()
            .into_iter()
            .rfind(is_above)
            .map_or(0, |times| times.saturating_add(1))
    }
}
