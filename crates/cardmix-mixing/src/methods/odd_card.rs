//! A view that shows only one card: where the odd card of a deck goes, or what lies in the odd
//! position of a deal. The one-card matrix then holds the whole law.

use super::shared::chances::{self, Chances};
use crate::finding::Finding;
use crate::method::{Form, Gives, Method, Offer, Report, Request};
use crate::problem::Problem;
use crate::{Error, Value};
use cardmix_core::counting::counts_of;
use cardmix_distance::internal::{ExactTally, float};
use cardmix_distance::{Float, Metric};
use cardmix_perm::{Deal, Deck};
use cardmix_shuffles::limits::MAX_FLOAT_MATRIX_CARDS;
use cardmix_shuffles::{CardMatrix, Routine};
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::One;

/// Each step's matrix is within this, for each card, of the truth in each row or column, summed.
const STEP_ERROR: f64 = 1e-14;

/// A value must be this many times its error, or bounds would say more.
const LEAST_PRECISION: f64 = 100.0;

/// The work of a product of matrices, for each card cubed.
const PRODUCT_WORK: f64 = 0.3;

/// Up to this many cards, riffles are left to enumeration, which gives fractions.
const ENUMERATED_CARDS: usize = 200;

/// Word operations that a fraction may take: about a second.
const MOST_FRACTION_WORK: f64 = 1e9;

const SOURCE: &str = "the one-card matrix";

/// Which way the one card is followed.
#[derive(Clone, Copy, PartialEq)]
enum Followed {
    /// From its start to its hand.
    Card,
    /// From its position at the end back to its kind.
    Position,
}

impl Followed {
    /// Where the law flows from and to, for a card that moves from `start` to `end`.
    fn direction(self, start: usize, end: usize) -> (usize, usize) {
        match self {
            Self::Card => (start, end),
            Self::Position => (end, start),
        }
    }
}

struct OddCard {
    routine: Routine,
    metric: Metric,
    followed: Followed,
    odd: usize,
    /// What is seen of each place at the other end.
    seen: Vec<usize>,
    /// The matrices of 1, 2, 4, … repeats.
    squares: Vec<CardMatrix<f64>>,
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
    let (followed, odd, other) = match odd_one(deck) {
        Some(card) => (Followed::Card, card, hands),
        None => (Followed::Position, odd_one(hands)?, deck),
    };
    Some(Box::new(OddCard {
        routine: problem.routine()?.clone(),
        metric: problem.metric,
        followed,
        odd,
        seen: other.map_or_else(|| (0..cards).collect(), |labels| labels.kinds().to_vec()),
        squares: Vec::new(),
    }))
}

fn doublings(times: u64) -> usize {
    (u64::BITS - times.leading_zeros()) as usize
}

impl OddCard {
    /// The law of the place at the other end.
    fn law(&mut self, times: u64) -> Result<Vec<f64>, Error> {
        let cards = self.seen.len();
        while self.squares.len() < doublings(times) {
            self.squares.push(match self.squares.last() {
                Some(last) => last.then(last)?,
                None => self.routine.card_matrix_float(cards)?,
            });
        }
        let mut law: Vec<f64> = (0..cards).map(|place| f64::from(place == self.odd)).collect();
        for (_, square) in self.squares.iter().enumerate().filter(|(bit, _)| times >> bit & 1 == 1)
        {
            let mut next = vec![0.0; cards];
            for (start, row) in square.rows().enumerate() {
                for (end, chance) in row.iter().enumerate() {
                    let (from, to) = self.followed.direction(start, end);
                    next[to] += law[from] * chance;
                }
            }
            law = next;
        }
        Ok(law)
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
        let matrix = self.routine.card_matrix(cards)?;
        let entries = || matrix.rows().flatten();
        let common = entries().fold(BigInt::one(), |common, chance| common.lcm(chance.denom()));
        let words = 1.0 + common.bits() as f64 / 64.0;
        if (cards as f64 * words * times as f64).powi(2) > MOST_FRACTION_WORK {
            return Err(Error::invalid("the fractions of one card's chances would be too long"));
        }
        let weight = |chance: &BigRational| (chance * &common).to_integer().into_parts().1;
        let weights: Vec<BigUint> = entries().map(weight).collect();

        let mut law: Vec<BigUint> =
            (0..cards).map(|place| u8::from(place == self.odd).into()).collect();
        for _ in 0..times {
            let mut next = vec![BigUint::ZERO; cards];
            for (index, weight) in weights.iter().enumerate() {
                let (from, to) = self.followed.direction(index / cards, index % cards);
                next[to] += &law[from] * weight;
            }
            law = next;
        }
        let sizes: Vec<BigUint> = counts_of(&self.seen).into_iter().map(BigUint::from).collect();
        let mut masses = vec![BigUint::ZERO; sizes.len()];
        law.iter().zip(&self.seen).for_each(|(mass, &group)| masses[group] += mass);
        let total: BigUint = masses.iter().sum();
        Ok(ExactTally::of_classes(self.metric, &sizes, &masses, &total).exact()?)
    }
}

impl Method for OddCard {
    fn offer(&mut self, times: u64) -> Option<Offer> {
        let cards = self.seen.len() as f64;
        let products = doublings(times).saturating_sub(self.squares.len()) as f64;
        let work = cards * cards * (PRODUCT_WORK * products * cards + doublings(times) as f64);
        (times > 0).then_some(Offer::proof(Gives::Value, work))
    }

    fn find(&mut self, times: u64, request: &Request) -> Result<Report, Error> {
        if request.form == Form::Fraction {
            return Ok(Finding::value(Value::Exact(self.fraction(times)?), SOURCE).into());
        }
        let cards = self.seen.len() as f64;
        // A column's error is at most that of all the rows together.
        let rows = if self.followed == Followed::Position { cards } else { 1.0 };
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
