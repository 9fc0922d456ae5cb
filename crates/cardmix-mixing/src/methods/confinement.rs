//! A pattern that the routine cannot break, such as the spacing that cuts keep: see [`Obstacle`].

use super::shared::reach;
use crate::Error;
use crate::finding::Finding;
use crate::method::{Method, Offer, Report, Request};
use crate::problem::Problem;
use cardmix_distance::{Obstacle, internal::obstacle_in_facings};

struct Confinement(Problem);

pub(super) fn build(problem: &Problem) -> Option<Box<dyn Method>> {
    problem.routine().map(|_| Box::new(Confinement(problem.clone())) as _)
}

impl Method for Confinement {
    fn offer(&mut self, _: u64) -> Option<Offer> {
        None
    }

    fn find(&mut self, _: u64, _: &Request) -> Result<Report, Error> {
        Ok(self.overall()?.into())
    }

    fn overall(&mut self) -> Result<Vec<Finding>, Error> {
        let Some(routine) = self.0.routine() else { return Ok(Vec::new()) };
        let in_facings = obstacle_in_facings(routine).filter(|_| self.0.counts_facings);
        let obstacles = Obstacle::find(self.0.cards(), routine)?.into_iter().chain(in_facings);
        Ok(obstacles.filter_map(|obstacle| reach::never(&self.0, obstacle)).collect())
    }
}
