//! Every way that is known to learn something about a distance, a file for each.

mod annealed_bracket;
mod annealing;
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
mod reinsertion;
mod riffles_and_cuts;
mod routing;
mod runs;
mod shared;
mod too_few_outcomes;
mod unshuffled;
mod walk;
mod witness;
mod words;

use crate::method::Build;

/// The solver orders them by cost. This order only settles ties, and which refusal is the most
/// telling when a fraction cannot be had: the last.
pub(crate) const METHODS: &[Build] = &[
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
    witness::build,
    marking::build,
    words::build,
    annealing::build,
    reinsertion::build,
    routing::build,
];
