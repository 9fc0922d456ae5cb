//! The cases that need only counting: there is one outcome, all are equally likely, or one is sure.

use super::shared::{FORMULA_WORK, fraction_or_float};
use crate::finding::Finding;
use crate::method::{Exactness, Gives, Method, Offer, Report, Request};
use crate::problem::Problem;
use crate::{Error, Value};
use cardmix_core::counting::{factorial, multinomial};
use cardmix_distance::internal::ExactTally;
use cardmix_distance::limits::MAX_EXACT_CARDS;
use cardmix_perm::{Deal, Deck, Permutation};
use itertools::Itertools;
use num_bigint::BigUint;
use num_rational::BigRational;
use num_traits::Zero;

/// The work of counting orders, for each card squared.
const COUNTING_WORK: f64 = 0.5;

struct Certainty {
    problem: Problem,
    has_one_outcome: bool,
    is_uniform: bool,
    /// What one pass does, if it uses no randomness.
    fixed: Option<Permutation>,
}

fn labels(problem: &Problem) -> [Option<&Deck>; 2] {
    [problem.view.deck(), problem.view.deal().map(Deal::pattern)]
}

pub(super) fn build(problem: &Problem) -> Option<Box<dyn Method>> {
    let countable = problem.routine().filter(|_| problem.cards() <= MAX_EXACT_CARDS);
    Some(Box::new(Certainty {
        has_one_outcome: labels(problem).iter().flatten().any(|deck| deck.kind_count() == 1),
        is_uniform: !problem.counts_facings
            && problem.routine().is_some_and(|routine| routine.simplified().is_uniform()),
        fixed: countable.and_then(|routine| routine.fixed_permutation(problem.cards()).ok()?),
        problem: problem.clone(),
    }))
}

impl Certainty {
    fn after(&self, moves: &Permutation, form: Exactness) -> Result<Value, Error> {
        let cards = self.problem.cards();
        let cells = self.problem.outcome(moves).into_iter().dedup_with_count();
        let cell_sizes: Vec<usize> = cells.map(|(size, _)| size).collect();
        let [decks, deals] = labels(&self.problem)
            .map(|deck| deck.map_or_else(|| factorial(cards), |deck| multinomial(&deck.counts())));
        // Of all the pairs of a reordering of the deck and one of the deal, these show the outcome.
        let alike = multinomial(&cell_sizes);
        let all = (decks * deals) << if self.problem.counts_facings { cards } else { 0 };
        let sizes = [alike.clone(), all - alike];
        let tally = || {
            ExactTally::of_classes(
                self.problem.metric,
                &sizes,
                &[1u32.into(), BigUint::ZERO],
                &1u32.into(),
            )
        };
        fraction_or_float(tally().exact(), form, || Ok(tally().float()))
    }
}

impl Method for Certainty {
    fn offer(&mut self, times: u64) -> Option<Offer> {
        if self.has_one_outcome || (self.is_uniform && times > 0) {
            return Some(Offer::proof(Gives::Value, FORMULA_WORK));
        }
        let cards = self.problem.cards();
        let is_sure = self.fixed.is_some() || (times == 0 && cards <= MAX_EXACT_CARDS);
        is_sure.then(|| {
            Offer::proof(Gives::Value, FORMULA_WORK + COUNTING_WORK * (cards as f64).powi(2))
        })
    }

    fn find(&mut self, times: u64, request: &Request) -> Result<Report, Error> {
        let zero = Value::Exact(BigRational::zero());
        if self.has_one_outcome {
            return Ok(Finding::value(zero, "one outcome").into());
        }
        if self.is_uniform && times > 0 {
            return Ok(Finding::value(zero, "uniform").into());
        }
        let moves = match &self.fixed {
            Some(once) => once.times(times),
            None => Permutation::identity(self.problem.cards())?,
        };
        Ok(Finding::value(self.after(&moves, request.form)?, "no randomness").into())
    }
}
