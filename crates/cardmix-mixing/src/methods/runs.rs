//! A routine mixes distinct cards as well as any unbroken run of one of its steps.
//!
//! An independent step before or after brings them no further from uniform, and separate runs
//! multiply. A run's own distance comes from its formula, or else from a strong uniform time.

use super::shared::FORMULA_WORK;
use crate::Error;
use crate::finding::Finding;
use crate::method::{Gives, Method, Offer, Report, Request};
use crate::problem::{Problem, StepRun};
use cardmix_distance::internal::closed_form_cost;
use cardmix_distance::{ClosedForm, DistanceCurve, Metric, StoppingRule, StoppingTime, bounds};
use cardmix_shuffles::internal::{Action, Describe, HandRule, PacketRule, Swaps};
use itertools::Itertools;
use std::cmp::Reverse;

/// Different steps of one routine whose runs are tried.
const MOST_STRETCHES: usize = 8;

/// Beyond a formula's limits a shorter run will do, and every formula reaches this length.
const SAFE_LENGTH: u64 = 1_000;

/// The birthday time of biased riffles, and the marking time of transpositions, take too long beyond
/// this many riffles and this many cards.
const MOST_BIASED_RIFFLES: u64 = 10_000;
const MOST_MARKED_CARDS: usize = 2_000;

/// Covers the rounding of a power.
const ROUNDING: f64 = 1e-9;

struct Runs {
    cards: usize,
    metric: Metric,
    stretches: Vec<Stretch>,
}

/// The longest run of one step.
struct Stretch {
    run: StepRun,
    span: Span,
    closed: Option<ClosedForm>,
    stopping: Option<Option<StoppingTime>>,
}

#[derive(Clone, Copy, PartialEq)]
enum Span {
    /// The routine is nothing else, so the passes join.
    Whole,
    Within,
    /// From the end of one pass into the next.
    Across,
}

pub(super) fn build(problem: &Problem) -> Option<Box<dyn Method>> {
    let found = problem.step_runs().filter(|_| problem.is_distinct())?;
    let stretch = |run: StepRun, span| Stretch {
        closed: ClosedForm::new(problem.cards(), &run.step.clone().into()).ok(),
        run,
        span,
        stopping: None,
    };
    let span = if found.runs.len() == 1 { Span::Whole } else { Span::Within };
    let longest =
        found.runs.iter().sorted_by_key(|run| Reverse(run.length)).unique_by(|run| &run.step);
    let mut stretches: Vec<Stretch> =
        longest.take(MOST_STRETCHES).map(|run| stretch(run.clone(), span)).collect();
    if let [first, .., last] = &found.runs[..]
        && first.step == last.step
        && found.are_all
    {
        stretches.push(stretch(
            StepRun { length: first.length + last.length, ..first.clone() },
            Span::Across,
        ));
    }
    // Only a step that turns cards can mix their facings.
    stretches.retain(|stretch| !problem.counts_facings || stretch.run.step.action().turns_cards());
    Some(Box::new(Runs { cards: problem.cards(), metric: problem.metric, stretches }))
}

impl Stretch {
    fn length(&self, times: u64) -> u64 {
        if self.span == Span::Whole {
            self.run.length.saturating_mul(times)
        } else {
            self.run.length
        }
    }

    fn bound(&mut self, cards: usize, times: u64, metric: Metric) -> f64 {
        let length = self.length(times);
        let copies = match self.span {
            Span::Whole => 1,
            Span::Within => times,
            Span::Across => times.saturating_sub(1),
        };
        if copies == 0 {
            return f64::INFINITY;
        }
        let once = self.distance(cards, length, metric);
        if copies == 1 {
            return once;
        }
        // Each further run shrinks what is left by its separation, or by twice its variation.
        let separation = self.distance(cards, length, Metric::Separation).min(1.0);
        let shrink = match metric {
            Metric::Separation | Metric::Entropy => separation,
            _ => separation.min(2.0 * self.distance(cards, length, Metric::TotalVariation)),
        };
        once * shrink.powf((copies - 1) as f64) * (1.0 + ROUNDING) + f64::MIN_POSITIVE
    }

    fn distance(&mut self, cards: usize, length: u64, metric: Metric) -> f64 {
        let mut by_formula =
            |length| Some(self.closed.as_mut()?.distance_float(length, metric).ok()?.high());
        if let Some(distance) = by_formula(length) {
            return distance;
        }
        let shorter = by_formula(length.min(SAFE_LENGTH)).or_else(|| by_formula(length.min(1)));
        // A strong uniform time bounds the separation, and so the variation, but no other metric.
        let by_stopping =
            if metric.ceiling().is_finite() { self.stopping_tail(cards, length) } else { None };
        shorter.into_iter().chain(by_stopping).fold(f64::INFINITY, f64::min)
    }

    fn stopping_tail(&mut self, cards: usize, length: u64) -> Option<f64> {
        let rule = match self.run.step.action() {
            Action::Insertion => {
                return Some(bounds::top_in_upper(cards, length).high());
            }
            Action::Riffle(PacketRule::Biased(bias)) if length <= MOST_BIASED_RIFFLES => {
                StoppingRule::BiasedBirthday { cards, bias }
            }
            Action::Hands(HandRule::CutAt(cut)) => StoppingRule::FixedCutBirthday { cards, cut },
            Action::Swaps(Swaps::Uniform) if cards <= MOST_MARKED_CARDS => {
                StoppingRule::MarkedCards { cards }
            }
            _ => return None,
        };
        let time = self.stopping.get_or_insert_with(|| StoppingTime::new(rule).ok());
        Some(time.as_ref()?.bounds(length).ok()?.high())
    }
}

impl Method for Runs {
    fn offer(&mut self, times: u64) -> Option<Offer> {
        let work = |stretch: &Stretch| {
            let length = stretch.length(times).min(SAFE_LENGTH);
            FORMULA_WORK
                + stretch.closed.as_ref().map_or(0.0, |closed| closed_form_cost(closed, length))
        };
        Some(Offer::proof(Gives::High, self.stretches.iter().map(work).sum()))
    }

    fn find(&mut self, times: u64, _: &Request) -> Result<Report, Error> {
        let bound = |stretch: &mut Stretch| {
            let source = format!("the runs of {}", stretch.run.step);
            Finding::at_most(stretch.bound(self.cards, times, self.metric), source)
        };
        Ok(self.stretches.iter_mut().map(bound).collect_vec().into())
    }
}
