//! Plain, biased and Gilbreath riffles, or shelves and unriffles, among strips and cuts.

use super::shared::estimator;
use crate::method::Method;
use crate::problem::Problem;
use cardmix_estimate::likelihood::Estimator;

pub(super) fn build(problem: &Problem) -> Option<Box<dyn Method>> {
    estimator::build(problem, Estimator::words)
}
