//! A pattern that the routine cannot break, such as the spacing that cuts keep: see [`Obstacle`].

use super::shared::reach;
use crate::Error;
use crate::finding::Finding;
use crate::method::{Method, Offer, Report, Request};
use crate::problem::Problem;
use cardmix_distance::Obstacle;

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
        let obstacle = Obstacle::find(self.0.cards(), routine)?;
        Ok(obstacle.and_then(|obstacle| reach::never(&self.0, obstacle)).into_iter().collect())
    }
}
