//! Any shuffle of a small deck: the chance of every order is pushed through each step.

use super::shared::{on_curve, reach};
use crate::Error;
use crate::finding::Finding;
use crate::method::{Forms, Gives, Method, Offer, Report, Request};
use crate::problem::Problem;
use cardmix_core::counting::ln_factorial;
use cardmix_distance::internal::walk_cost;
use cardmix_distance::limits::{MAX_EXACT_GROUP_ORDER, MAX_GROUP_ORDER};
use cardmix_distance::{DistanceCurve, Group, Obstacle, Symmetric, Walk};

/// The cards of the largest group that a walk can hold.
const MAX_WALKED_CARDS: usize = 10;

/// Operations that a walk in floats may take to reach a count. One whose repeats are cheaper than
/// `SMALL_STEP` may go on, since it soon settles or is refused.
const MOST_OPERATIONS: f64 = 2e10;
const SMALL_STEP: u64 = 1_000_000;

/// The work of one operation; and for each order, of building the tables and of finding what a view
/// shows of it.
const OPERATION_WORK: f64 = 0.8;
const TABLE_WORK: f64 = 100.0;
const OBSERVING_WORK: f64 = 400.0;

/// A walk on either group.
trait AnyWalk: DistanceCurve + Send {
    fn step_cost(&self) -> u64;
    fn cost(&self, times: u64) -> f64;
    fn obstacle(&self) -> Result<Option<Obstacle>, cardmix_distance::Error>;
}

impl<G: Group> AnyWalk for Walk<G>
where
    Self: Send,
{
    fn step_cost(&self) -> u64 {
        self.step_cost()
    }

    fn cost(&self, times: u64) -> f64 {
        walk_cost(self, times)
    }

    fn obstacle(&self) -> Result<Option<Obstacle>, cardmix_distance::Error> {
        self.obstacle()
    }
}

struct SmallDeck {
    problem: Problem,
    walk: Option<Result<Box<dyn AnyWalk>, Error>>,
}

pub(super) fn build(problem: &Problem) -> Option<Box<dyn Method>> {
    let has_law = problem.routine().is_some() || problem.shuffler.law().is_some();
    let applies = has_law && problem.cards() <= MAX_WALKED_CARDS;
    applies.then(|| Box::new(SmallDeck { problem: problem.clone(), walk: None }) as _)
}

fn walk_of(problem: &Problem) -> Result<Box<dyn AnyWalk>, Error> {
    let cards = problem.cards();
    let walk = match (problem.routine(), problem.shuffler.law()) {
        (Some(routine), _) if problem.counts_facings => {
            return Ok(Box::new(Walk::of_routine_with_facings(cards, routine)?));
        }
        (Some(routine), _) => Walk::of_routine(cards, routine)?,
        (None, law) => {
            Walk::new(Symmetric::new(cards)?, law.into_iter().flat_map(|law| law.iter().cloned()))?
        }
    };
    if problem.is_distinct() {
        return Ok(Box::new(walk));
    }
    // A kind and a hand take four bits each.
    Ok(Box::new(walk.observing(|moves| {
        let holdings = problem.outcome(moves).into_iter();
        holdings.fold(0u128, |key, holding| key << 8 | (holding.kind << 4 | holding.hand) as u128)
    })))
}

impl SmallDeck {
    fn orders(&self) -> f64 {
        (ln_factorial(self.problem.cards()) + self.problem.ln_facings()).exp()
    }
}

impl Method for SmallDeck {
    fn forms(&self, _: u64) -> Forms {
        if self.orders() <= MAX_EXACT_GROUP_ORDER as f64 {
            Forms::Either
        } else if self.orders() <= MAX_GROUP_ORDER as f64 {
            Forms::Float
        } else {
            Forms::None
        }
    }

    fn offer(&mut self, times: u64) -> Option<Offer> {
        let work = match &self.walk {
            Some(Ok(walk)) => walk.cost(times),
            Some(Err(_)) => 0.0,
            None => {
                let cards = self.problem.cards() as f64;
                let observing = if self.problem.is_distinct() { 0.0 } else { OBSERVING_WORK };
                // Most steps have about n² moves. The smallest decks count as larger than they are,
                // so that a formula always comes first.
                (self.orders() + 1e3)
                    * (TABLE_WORK + observing + OPERATION_WORK * cards * cards * times as f64)
            }
        };
        Some(Offer::proof(Gives::Value, work.min(OPERATION_WORK * MOST_OPERATIONS)))
    }

    fn find(&mut self, times: u64, request: &Request) -> Result<Report, Error> {
        let walk = self.walk.get_or_insert_with(|| walk_of(&self.problem));
        let walk = walk.as_mut().map_err(|error| error.clone())?;
        if times as f64 * walk.step_cost() as f64 > MOST_OPERATIONS && walk.step_cost() > SMALL_STEP
        {
            return Err(Error::invalid("the walk would take too long to get there"));
        }
        let value = on_curve(&mut **walk, times, self.problem.metric, request.form)?;

        Ok(Finding::value(value, "exact walk").into())
    }

    /// A walk that was never needed is not built for this: the formula that answered covers it.
    fn overall(&mut self) -> Result<Vec<Finding>, Error> {
        let Some(Ok(walk)) = &self.walk else { return Ok(Vec::new()) };
        Ok(walk
            .obstacle()?
            .and_then(|obstacle| reach::never(&self.problem, obstacle))
            .into_iter()
            .collect())
    }
}
