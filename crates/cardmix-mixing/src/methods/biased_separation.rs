//! The separation of distinct cards under biased riffles.
//!
//! Each card gets a label from the packets that it falls in. An order's chance is that of the labels
//! rising, and strictly so at each of its descents. So the reversed deck is the rarest, and its
//! chance over the fair one is the chance that all the labels differ: the birthday problem.

use crate::finding::Finding;
use crate::method::{Exactness, Forms, Gives, Method, Offer, Report, Request};
use crate::problem::Problem;
use crate::{Error, Value};
use cardmix_distance::{Metric, StoppingRule, StoppingTime};
use cardmix_shuffles::internal::{Action, Describe, PacketRule};

/// The work of one riffle, for each card squared.
const RIFFLE_WORK: f64 = 2.0;

struct BiasedSeparation {
    cards: usize,
    birthday: StoppingTime,
    riffles_per_pass: u64,
}

pub(super) fn build(problem: &Problem) -> Option<Box<dyn Method>> {
    if !problem.is_distinct() || problem.metric != Metric::Separation {
        return None;
    }
    let runs = problem.step_runs()?.runs;
    let [run] = &runs[..] else { return None };
    let Action::Riffle(PacketRule::Biased(bias)) = run.step.action() else { return None };
    let cards = problem.cards();
    let birthday = StoppingTime::new(StoppingRule::BiasedBirthday { cards, bias }).ok()?;
    Some(Box::new(BiasedSeparation { cards, birthday, riffles_per_pass: run.length }))
}

impl Method for BiasedSeparation {
    fn forms(&self, _: u64) -> Forms {
        Forms::Either
    }

    fn offer(&mut self, times: u64) -> Option<Offer> {
        let riffles = self.riffles_per_pass as f64 * times as f64;
        Some(Offer::proof(Gives::Value, RIFFLE_WORK * riffles * (self.cards as f64).powi(2)))
    }

    fn find(&mut self, times: u64, request: &Request) -> Result<Report, Error> {
        let riffles = self.riffles_per_pass.saturating_mul(times);
        let value = match request.form {
            Exactness::Fraction => Value::Exact(self.birthday.tail(riffles)?),
            Exactness::Any => Value::Float(self.birthday.tail_float(riffles)?),
        };
        Ok(Finding::value(value, "the reversed deck").into())
    }
}
