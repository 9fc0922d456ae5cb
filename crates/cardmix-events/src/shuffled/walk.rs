//! Any reading of a small deck, from the chance of every order of its cards.

use crate::finding::Law;
use crate::reading::Reading;
use cardmix_core::counting::{fraction, lcm};
use cardmix_core::work::{addition_cost, multiplication_cost};
use cardmix_distance::internal::{capped, float};
use cardmix_distance::{Group, Symmetric, Walk};
use cardmix_shuffles::Routine;
use num_bigint::BigUint;
use num_traits::One;

const METHOD: &str = "exact walk";

/// A walk on ten cards takes several seconds just to set up.
const MOST_CARDS: usize = 9;

/// Reducing one order's chance and adding it to its outcome's, in multiplications.
const REDUCING: f64 = 20.0;

pub(super) fn law(reading: &Reading, routine: &Routine, times: u64, budget: f64) -> Option<Law> {
    if reading.cards > MOST_CARDS {
        return None;
    }
    let mut walk = Walk::of_routine(reading.cards, routine).ok()?;
    let additions = walk.step_cost() as f64 * times as f64;
    let bits = routine.outcome_bits(reading.cards).ok()? * times as f64;
    let reducing = walk.group().order() as f64 * REDUCING * multiplication_cost(bits);
    if additions * addition_cost(bits) + reducing <= budget
        && let Some(law) = exactly(reading, &mut walk, times)
    {
        return Some(law);
    }
    if additions > budget { None } else { in_floats(reading, &walk, times) }
}

fn exactly(reading: &Reading, walk: &mut Walk<Symmetric>, times: u64) -> Option<Law> {
    let orders: Vec<_> = walk.law(times).ok()?.iter().collect();
    // Sums of whole numbers spare a gcd for each order.
    let common = orders
        .iter()
        .fold(BigUint::one(), |common, (_, chance)| lcm(&common, chance.denom().magnitude()));
    let mut ways = vec![BigUint::ZERO; reading.outcomes()];
    for (moves, chance) in orders {
        let scaled = chance.numer().magnitude() * (&common / chance.denom().magnitude());
        ways[reading.outcome_after(&moves).ok()?] += scaled;
    }
    Some(Law::Exact(ways.into_iter().map(|ways| fraction(ways, common.clone())).collect(), METHOD))
}

fn in_floats(reading: &Reading, walk: &Walk<Symmetric>, times: u64) -> Option<Law> {
    let mut sums = vec![0.0; reading.outcomes()];
    let mut errors = sums.clone();
    for (moves, chance) in walk.law_float(times).ok()?.iter() {
        let outcome = reading.outcome_after(&moves).ok()?;
        sums[outcome] += chance.value();
        errors[outcome] += chance.error() + sums[outcome] * f64::EPSILON;
    }
    let chances = sums.into_iter().zip(errors).map(|(sum, error)| capped(float(sum, error), 1.0));
    Some(Law::Float(chances.collect(), METHOD))
}
