//! Every way that is known to learn something about a distance, a file for each.

mod annealed_bracket;
mod asymptotic;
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

/// The name of the learned test. It serves many counts at once, so the search calls it directly.
pub(crate) const LEARNED_TEST: &str = "learned-test";

pub(crate) const CONFINEMENT: &str = "confinement";

/// A [`Build`] that may be a closure.
type AnyBuild = Box<dyn Fn(&Problem) -> Option<Box<dyn Method>> + Send + Sync>;

/// One method in the list.
pub(crate) struct Entry {
    /// Users choose it by this, so it never changes.
    pub(crate) name: &'static str,
    /// What it needs of a question, for the message when it is refused.
    pub(crate) needs: &'static str,
    pub(crate) build: AnyBuild,
}

/// Every method: those of this crate, one for each estimator of likelihood, and the asymptotic formulas.
pub(crate) static METHODS: LazyLock<Vec<Entry>> = LazyLock::new(|| {
    let own = |&(name, build, needs): &(_, Build, _)| Entry { name, needs, build: Box::new(build) };
    let estimators = ESTIMATORS.iter().map(|recipe| Entry {
        name: recipe.name,
        needs: recipe.suits,
        build: Box::new(|problem| shared::estimator::build(problem, recipe)),
    });
    OWN_METHODS.iter().map(own).chain(estimators).chain(FORMULAS.iter().map(own)).collect()
});

/// The solver orders them by cost. This order only settles ties, and which refusal is the most
/// telling when a fraction cannot be had: the last.
#[rustfmt::skip]
const OWN_METHODS: &[(&str, Build, &str)] = &[
    ("closed-form", closed_form::build, "a routine that has a formula at this count"),
    ("certainty", certainty::build, "a routine that has no randomness or is perfect, or a view of one outcome"),
    ("reversed-deck", biased_separation::build, "the separation, and biased riffles alone"),
    ("order-statistics", hand::build, "riffles of a sorted deck of two kinds, and one hand off the top"),
    ("extremes", extremes::build, "riffles of a sorted deck or an ordered deal"),
    ("enumeration", enumeration::build, "riffles of a deck or a deal that has few outcomes"),
    ("odd-card", odd_card::build, "a deck with one odd card, or a deal with one odd position"),
    ("walk", walk::build, "a routine or a law, and at most 10 cards; for fractions, 8"),
    (CONFINEMENT, confinement::build, "to be used with the others: it only tells that a routine never mixes"),
    ("too-few-outcomes", too_few_outcomes::build, "a routine, and not both a deck and a deal"),
    ("unshuffled", unshuffled::build, "a metric that has no ceiling"),
    ("runs", runs::build, "a routine in which some step has a formula or a stopping time"),
    ("riffles-and-cuts", riffles_and_cuts::build, "a routine of only riffles and cuts"),
    ("one-card", one_card::build, "a routine, and at most 420 cards"),
    ("exact-likelihoods", exact_likelihoods::build, "the total variation, and riffles of a sorted deck or an ordered deal"),
    ("annealed-bracket", annealed_bracket::build, "the total variation, and riffles of an unsorted deck or a deal that goes round"),
    ("counted-outcomes", counted_outcomes::build, "the total variation, and few outcomes, as for an opening hand"),
    ("marking", marking::build, "a routine with `naive-swap` or `swap`"),
];

#[rustfmt::skip]
const FORMULAS: &[(&str, Build, &str)] = &[
    ("asymptotic", asymptotic::for_large_decks, "the total variation, and riffles of distinct cards"),
    ("first-order", asymptotic::for_many_riffles, "the total variation, riffles, and not both a deck and a deal"),
];
