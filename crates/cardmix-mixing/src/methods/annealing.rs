//! Riffles by real hands, alone or among strips and cuts.

use super::shared::estimator;
use crate::method::Method;
use crate::problem::Problem;
use cardmix_estimate::likelihood::Estimator;
use cardmix_shuffles::Step;

pub(super) fn build(problem: &Problem) -> Option<Box<dyn Method>> {
    // Plain and biased riffles need no annealing: words weigh them exactly.
    let is_by_hand = |step: &Step| {
        matches!(step, Step::NeatRiffle(_) | Step::FixedCutRiffle(_) | Step::HandRiffle(_))
    };
    problem.step_runs()?.runs.iter().find(|run| is_by_hand(&run.step))?;
    estimator::build(problem, Estimator::annealing)
}
