//! The chance of each of some outcomes after a routine, where it can be had without simulation.
//!
//! A change of one deck into another and a player's event are both a way to sort the orders of the
//! cards into outcomes. Each has formulas of its own, and the rest of the choice is the same.

use cardmix_core::counting::{fraction, lcm};
use cardmix_core::work::{addition_cost, multiplication_cost};
use cardmix_distance::internal::{capped, float};
use cardmix_distance::{Float, Group, Symmetric, Walk};
use cardmix_perm::Permutation;
use cardmix_shuffles::Routine;
use num_bigint::BigUint;
use num_rational::BigRational;
use num_traits::One;

const WALK: &str = "exact walk";

/// A walk on more cards takes several seconds just to set up, which no budget allows for.
const MOST_BUDGETED_CARDS: usize = 9;

/// Reducing one order's chance and adding it to its outcome's, in multiplications.
const REDUCING: f64 = 20.0;

/// The chance of each outcome, with the name of the method that found them.
#[derive(Debug, Clone)]
pub enum Computed {
    /// As fractions.
    Exact(Vec<BigRational>, &'static str),
    /// As floats.
    Float(Vec<Float>, &'static str),
}

impl Computed {
    /// The law in which `sure` is the only one of `count` outcomes that can happen.
    pub fn certain(sure: usize, count: usize) -> Self {
        let chances = (0..count).map(|outcome| fraction(u8::from(outcome == sure), 1u32));
        Self::Exact(chances.collect(), "no randomness")
    }
}

/// What some repeats of a routine may lead to.
#[expect(missing_debug_implementations, reason = "it holds a closure")]
pub struct Outcomes<'a> {
    /// The size of the deck, which `routine` fits.
    pub cards: usize,
    /// One pass.
    pub routine: &'a Routine,
    /// The passes.
    pub times: u64,
    /// The number of outcomes.
    pub count: usize,
    /// The outcome after the cards have made these moves.
    pub after: &'a dyn Fn(&Permutation) -> Option<usize>,
}

impl Outcomes<'_> {
    /// The law by the best method: certainty if there is no randomness, then the caller's `formulas`,
    /// and last a walk, of at most `budget` word operations if there is one.
    pub fn law<L: From<Computed>>(
        &self,
        budget: Option<f64>,
        formulas: impl FnOnce() -> Option<L>,
    ) -> Option<L> {
        let certain = self.without_randomness().map(L::from);
        certain.or_else(formulas).or_else(|| self.by_walk(budget).map(L::from))
    }

    fn without_randomness(&self) -> Option<Computed> {
        let moves = match self.times {
            0 => Permutation::identity(self.cards).ok()?,
            _ => self.routine.fixed_permutation(self.cards).ok()??.times(self.times),
        };
        Some(Computed::certain((self.after)(&moves)?, self.count))
    }

    fn by_walk(&self, budget: Option<f64>) -> Option<Computed> {
        if budget.is_some() && self.cards > MOST_BUDGETED_CARDS {
            return None;
        }
        let is_affordable = |work: f64| budget.is_none_or(|budget| work <= budget);
        let mut walk = Walk::of_routine(self.cards, self.routine).ok()?;
        let additions = walk.step_cost() as f64 * self.times as f64;
        let bits = self.routine.outcome_bits(self.cards).ok()? * self.times as f64;
        let reducing = walk.group().order() as f64 * REDUCING * multiplication_cost(bits);
        if is_affordable(additions * addition_cost(bits) + reducing)
            && let Some(law) = self.in_fractions(&mut walk)
        {
            return Some(law);
        }
        if is_affordable(additions) { self.in_floats(&walk) } else { None }
    }

    fn in_fractions(&self, walk: &mut Walk<Symmetric>) -> Option<Computed> {
        let orders: Vec<_> = walk.law(self.times).ok()?.iter().collect();
        // Sums of whole numbers spare a gcd for each order.
        let denominators = orders.iter().map(|(_, chance)| chance.denom().magnitude());
        let common = denominators.fold(BigUint::one(), |common, each| lcm(&common, each));
        let mut ways = vec![BigUint::ZERO; self.count];
        for (moves, chance) in orders {
            ways[(self.after)(&moves)?] +=
                chance.numer().magnitude() * (&common / chance.denom().magnitude());
        }
        Some(Computed::Exact(
            ways.into_iter().map(|ways| fraction(ways, common.clone())).collect(),
            WALK,
        ))
    }

    fn in_floats(&self, walk: &Walk<Symmetric>) -> Option<Computed> {
        let mut sums = vec![0.0; self.count];
        let mut errors = sums.clone();
        for (moves, chance) in walk.law_float(self.times).ok()?.iter() {
            let outcome = (self.after)(&moves)?;
            sums[outcome] += chance.value();
            errors[outcome] += chance.error() + sums[outcome] * f64::EPSILON;
        }
        let chances =
            sums.into_iter().zip(errors).map(|(sum, error)| capped(float(sum, error), 1.0));
        Some(Computed::Float(chances.collect(), WALK))
    }
}
