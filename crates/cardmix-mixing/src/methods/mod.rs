//! Every way that is known to learn something about a distance, a file for each.

mod annealed_bracket;
mod biased_separation;
mod certainty;
mod closed_form;
mod confinement;
mod counted_outcomes;
mod enumeration;
mod exact_likelihoods;
mod extremes;
mod hand;
mod marking;
mod odd_card;
mod one_card;
mod riffles_and_cuts;
mod runs;
mod shared;
mod too_few_outcomes;
mod unshuffled;
mod walk;

use crate::method::{Build, Method};
use crate::problem::Problem;
use cardmix_estimate::internal::ESTIMATORS;
use std::sync::LazyLock;

/// A [`Build`] that may be a closure.
type AnyBuild = Box<dyn Fn(&Problem) -> Option<Box<dyn Method>> + Send + Sync>;

/// Every method: those of this crate, and then one for each estimator of likelihood.
pub(crate) static METHODS: LazyLock<Vec<AnyBuild>> = LazyLock::new(|| {
    let mut methods: Vec<AnyBuild> = OWN_METHODS.iter().map(|build| Box::new(build) as _).collect();
    for recipe in ESTIMATORS {
        methods.push(Box::new(|problem| shared::estimator::build(problem, recipe)));
    }
    methods
});

/// The solver orders them by cost. This order only settles ties, and which refusal is the most
/// telling when a fraction cannot be had: the last.
const OWN_METHODS: &[Build] = &[
    closed_form::build,
    certainty::build,
    biased_separation::build,
    hand::build,
    extremes::build,
    enumeration::build,
    odd_card::build,
    walk::build,
    confinement::build,
    too_few_outcomes::build,
    unshuffled::build,
    runs::build,
    riffles_and_cuts::build,
    one_card::build,
    exact_likelihoods::build,
    annealed_bracket::build,
    counted_outcomes::build,
    marking::build,
];
