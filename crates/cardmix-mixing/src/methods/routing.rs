//! Overhands of many packets; and, loosely, any routine with two-card switches.

use super::shared::estimator;
use crate::method::Method;
use crate::problem::Problem;
use cardmix_estimate::likelihood::Estimator;

pub(super) fn build(problem: &Problem) -> Option<Box<dyn Method>> {
    estimator::build(problem, Estimator::routing)
}
