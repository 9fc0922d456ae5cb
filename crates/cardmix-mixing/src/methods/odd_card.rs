//! A view that shows only one card: where the odd card of a deck goes, or what lies in the odd
//! position of a deal. The one-card matrix then holds the whole law.

use crate::finding::Finding;
use crate::method::{Form, Gives, Method, Offer, Report, Request};
use crate::problem::Problem;
use crate::{Error, Value};
use cardmix_distance::internal::float;
use cardmix_distance::{Float, Metric};
use cardmix_perm::{Deal, Deck};
use cardmix_shuffles::limits::MAX_FLOAT_MATRIX_CARDS;
use cardmix_shuffles::{CardMatrix, Routine};

/// Each step's matrix is within this, for each card, of the truth in each row or column, summed.
const STEP_ERROR: f64 = 1e-14;

/// A value must be this many times its error, or bounds would say more.
const LEAST_PRECISION: f64 = 100.0;

/// The work of a product of matrices, for each card cubed.
const PRODUCT_WORK: f64 = 0.3;

/// Up to this many cards, riffles are left to enumeration, which gives fractions.
const ENUMERATED_CARDS: usize = 200;

/// Which way the one card is followed.
#[derive(Clone, Copy, PartialEq)]
enum Followed {
    /// From its start to its hand.
    Card,
    /// From its position at the end back to its kind.
    Position,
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
            for (from, row) in square.rows().enumerate() {
                for (to, chance) in row.iter().enumerate() {
                    match self.followed {
                        Followed::Card => next[to] += law[from] * chance,
                        Followed::Position => next[from] += law[to] * chance,
                    }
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
        let (mut chances, mut fair) = (vec![0.0; groups], vec![0.0; groups]);
        for (chance, &group) in law.iter().zip(&self.seen) {
            chances[group] += chance;
            fair[group] += cards.recip();
        }
        let excesses =
            || chances.iter().zip(&fair).map(|(chance, &fair)| (fair, chance / fair - 1.0));
        let sum = |term: fn(f64) -> f64| {
            excesses().map(|(fair, excess)| fair * term(excess)).sum::<f64>()
        };
        let largest =
            |term: fn(f64) -> f64| excesses().map(|(_, excess)| term(excess)).fold(0.0, f64::max);
        // No fair chance is below 1/n, so no ratio is off by more than n times the error.
        match self.metric {
            Metric::TotalVariation => float(sum(f64::abs) / 2.0, error),
            Metric::Separation => float(largest(|excess| -excess), cards * error),
            Metric::LInfinity => float(largest(f64::abs), cards * error),
            Metric::L2 => float(sum(|excess| excess * excess).sqrt(), cards * error),
            _ => {
                let bits =
                    sum(
                        |excess| {
                            if excess > -1.0 { (1.0 + excess) * (1.0 + excess).log2() } else { 0.0 }
                        },
                    );
                float(bits, error * (2.0 * (cards / error).log2() + 2.0))
            }
        }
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
            return Err(Error::invalid(
                "one card is followed only in floats, and an exact walk stops at 8 cards",
            ));
        }
        let cards = self.seen.len() as f64;
        // A column's error is at most that of all the rows together.
        let rows = if self.followed == Followed::Position { cards } else { 1.0 };
        let error =
            STEP_ERROR * rows * cards * (self.routine.step_count() + 1) as f64 * times as f64;
        let law = self.law(times)?;
        let distance = self.distance(&law, error);
        const SOURCE: &str = "the one-card matrix";
        if distance.value() < LEAST_PRECISION * distance.error() {
            return Ok(Finding::at_most(distance.high(), SOURCE).into());
        }
        Ok(Finding::value(Value::Float(distance), SOURCE).into())
    }
}
