//! A view that shows only one card: where the odd card of a deck goes, or what lies in the odd
//! position of a deal. The one-card matrix then holds the whole law.

use super::shared::chances::{self, Chances};
use crate::finding::Finding;
use crate::method::{Exactness, Forms, Gives, Method, Offer, Report, Request};
use crate::problem::Problem;
use crate::{Error, Value};
use cardmix_core::counting::counts_of;
use cardmix_distance::internal::{
    CardChain, ExactTally, MatrixSquares, STEP_ERROR, WholeMatrix, float,
};
use cardmix_distance::{Float, Metric};
use cardmix_perm::{Deal, Deck};
use cardmix_shuffles::Routine;
use cardmix_shuffles::limits::MAX_FLOAT_MATRIX_CARDS;
use cardmix_shuffles::limits::MAX_MATRIX_CARDS;
use num_bigint::BigUint;
use num_rational::BigRational;

/// A value must be this many times its error, or bounds would say more.
const LEAST_PRECISION: f64 = 100.0;

/// The work of a product of matrices, for each card cubed.
const PRODUCT_WORK: f64 = 0.3;

/// Up to this many cards, riffles are left to enumeration, which gives fractions.
const ENUMERATED_CARDS: usize = 200;

/// Word operations that a fraction may take: about a second.
const MOST_FRACTION_WORK: f64 = 1e9;

const SOURCE: &str = "the one-card matrix";

struct OddCard {
    routine: Routine,
    metric: Metric,
    chain: CardChain,
    /// What is seen of each place at the other end.
    seen: Vec<usize>,
    squares: MatrixSquares,
}

/// The place of the only one that differs from all the rest.
fn odd_one(labels: Option<&Deck>) -> Option<usize> {
    let labels = labels.filter(|labels| labels.kind_count() == 2)?;
    let counts = labels.counts();
    labels.kinds().iter().position(|&kind| counts[kind] == 1)
}

pub(super) fn build(problem: &Problem) -> Option<Box<dyn Method>> {
    let cards = problem.cards();
    if cards > MAX_FLOAT_MATRIX_CARDS
        || (problem.is_monotone() && problem.riffles().is_some() && cards <= ENUMERATED_CARDS)
    {
        return None;
    }
    let (deck, hands) = (problem.view.deck(), problem.view.deal().map(Deal::pattern));
    let (chain, other) = match odd_one(deck) {
        Some(card) => (CardChain::Card(card), hands),
        None => (CardChain::Position(odd_one(hands)?), deck),
    };
    let routine = problem.routine()?;
    Some(Box::new(OddCard {
        routine: routine.clone(),
        metric: problem.metric,
        chain,
        seen: other.map_or_else(|| (0..cards).collect(), |labels| labels.kinds().to_vec()),
        squares: MatrixSquares::new(cards, routine),
    }))
}

fn doublings(times: u64) -> usize {
    (u64::BITS - times.leading_zeros()) as usize
}

impl OddCard {
    /// The law of the place at the other end.
    fn law(&mut self, times: u64) -> Result<Vec<f64>, Error> {
        let squares = self.squares.first(doublings(times))?.iter().enumerate();
        let factors = squares.filter(|(bit, _)| times >> bit & 1 == 1);
        Ok(self.chain.law::<f64>(self.seen.len(), factors.map(|(_, square)| square.rows())))
    }

    /// The distance of a law whose chances are off by at most `error` in all.
    fn distance(&self, law: &[f64], error: f64) -> Float {
        let cards = law.len() as f64;
        let groups = self.seen.iter().max().map_or(0, |last| last + 1);
        let mut outcomes = vec![Chances::default(); groups];
        for (chance, &group) in law.iter().zip(&self.seen) {
            outcomes[group].shuffled += chance;
            outcomes[group].fair += cards.recip();
        }
        // No fair chance is below 1/n, so no ratio is off by more than n times the error.
        let error = match self.metric {
            Metric::TotalVariation => error,
            Metric::Separation | Metric::LInfinity | Metric::L2 => cards * error,
            _ => error * (2.0 * (cards / error).log2() + 2.0),
        };
        float(chances::distance(&outcomes, self.metric), error)
    }

    /// The distance as a fraction, from whole weights over one denominator.
    fn fraction(&self, times: u64) -> Result<BigRational, Error> {
        let cards = self.seen.len();
        let matrix = WholeMatrix::new(&self.routine.card_matrix(cards)?);
        let words = 1.0 + matrix.denominator.bits() as f64 / 64.0;
        if (cards as f64 * words * times as f64).powi(2) > MOST_FRACTION_WORK {
            return Err(Error::invalid("the fractions of one card's chances would be too long"));
        }
        let law = self.chain.law::<BigUint>(cards, (0..times).map(|_| matrix.rows()));
        let sizes: Vec<BigUint> = counts_of(&self.seen).into_iter().map(BigUint::from).collect();
        let mut masses = vec![BigUint::ZERO; sizes.len()];
        law.iter().zip(&self.seen).for_each(|(mass, &group)| masses[group] += mass);
        let total: BigUint = masses.iter().sum();
        Ok(ExactTally::of_classes(self.metric, &sizes, &masses, &total).exact()?)
    }
}

impl Method for OddCard {
    fn forms(&self, _: u64) -> Forms {
        if self.seen.len() <= MAX_MATRIX_CARDS { Forms::Either } else { Forms::Float }
    }

    fn offer(&mut self, times: u64) -> Option<Offer> {
        let cards = self.seen.len() as f64;
        let products = doublings(times).saturating_sub(self.squares.built()) as f64;
        let work = cards * cards * (PRODUCT_WORK * products * cards + doublings(times) as f64);
        (times > 0).then_some(Offer::proof(Gives::Value, work))
    }

    fn find(&mut self, times: u64, request: &Request) -> Result<Report, Error> {
        if request.form == Exactness::Fraction {
            return Ok(Finding::value(Value::Exact(self.fraction(times)?), SOURCE).into());
        }
        let cards = self.seen.len() as f64;
        let rows = self.chain.rows_in_error(self.seen.len()) as f64;
        let error =
            STEP_ERROR * rows * cards * (self.routine.step_count() + 1) as f64 * times as f64;
        let law = self.law(times)?;
        let distance = self.distance(&law, error);
        if distance.value() < LEAST_PRECISION * distance.error() {
            return Ok(Finding::at_most(distance.high(), SOURCE).into());
        }
        Ok(Finding::value(Value::Float(distance), SOURCE).into())
    }
}
