//! The whole deck is no nearer to uniform than its worst card: see [`OneCardBound`].

use crate::Error;
use crate::finding::Finding;
use crate::limits::MAX_ONE_CARD_CARDS;
use crate::method::{Gives, Method, Offer, Report, Request};
use crate::problem::Problem;
use cardmix_distance::OneCardBound;

/// The work of a product of matrices, for each card cubed, and of the bound, for each card squared.
const PRODUCT_WORK: f64 = 0.3;
const BOUND_WORK: f64 = 80.0;

/// Building the first matrix takes about as long as this many products.
const FIRST_PRODUCTS: u32 = 8;

struct OneCard {
    problem: Problem,
    bound: Option<Result<OneCardBound, Error>>,
    /// The bound goes on from its latest count, and keeps the matrices of the powers of two.
    latest: u64,
    greatest: u64,
}

pub(super) fn build(problem: &Problem) -> Option<Box<dyn Method>> {
    let applies = problem.routine().is_some() && problem.cards() <= MAX_ONE_CARD_CARDS;
    applies.then(|| {
        Box::new(OneCard { problem: problem.clone(), bound: None, latest: 0, greatest: 1 }) as _
    })
}

fn bound_of(problem: &Problem) -> Result<OneCardBound, Error> {
    let routine = problem.routine().ok_or_else(|| Error::invalid("there is no routine"))?;
    let mut bound = OneCardBound::new(problem.cards(), routine)?;
    if let Some(deck) = problem.view.deck() {
        bound = bound.with_deck(deck)?;
    }
    if let Some(deal) = problem.view.deal() {
        bound = bound.with_deal(deal)?;
    }
    Ok(bound)
}

impl Method for OneCard {
    fn offer(&mut self, times: u64) -> Option<Offer> {
        let cards = self.problem.cards() as f64;
        let building = if self.bound.is_none() { FIRST_PRODUCTS } else { 0 };
        let squarings = times.max(1).ilog2().saturating_sub(self.greatest.ilog2());
        let jumps = times.checked_sub(self.latest).unwrap_or(times).count_ones();
        let products = f64::from(building + squarings + jumps);
        Some(Offer::proof(
            Gives::Low,
            cards * cards * (PRODUCT_WORK * products * cards + BOUND_WORK),
        ))
    }

    fn find(&mut self, times: u64, _: &Request) -> Result<Report, Error> {
        let bound = self.bound.get_or_insert_with(|| bound_of(&self.problem));
        let low = bound
            .as_mut()
            .map_err(|error| error.clone())?
            .bounds(times, self.problem.metric)?
            .low();
        self.latest = times;
        self.greatest = self.greatest.max(times);
        Ok(Finding::at_least(low, "one card").into())
    }
}
