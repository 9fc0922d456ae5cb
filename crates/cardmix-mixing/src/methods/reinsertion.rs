//! Overhands of few packets, which have too few switches for routing.

use super::shared::estimator;
use crate::method::Method;
use crate::problem::Problem;
use cardmix_estimate::likelihood::Estimator;
use cardmix_shuffles::Step;

pub(super) fn build(problem: &Problem) -> Option<Box<dyn Method>> {
    // It follows other steps too, but without an overhand another estimator always does better.
    problem.step_runs()?.runs.iter().find(|run| matches!(run.step, Step::Overhand(_)))?;
    estimator::build(problem, Estimator::reinsertion)
}
