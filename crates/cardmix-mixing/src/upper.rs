//! Upper bounds that theory gives for free.
//!
//! Distinct cards come no further from uniform for an independent step before or after, so a routine
//! is as good as any unbroken stretch of it; and several such stretches multiply. Telling fewer cards
//! apart only helps. For a deck, only steps after a stretch are free, and for a deal only those before.

use crate::Error;
use crate::effort::Effort;
use crate::sharp::Riffles;
use crate::solver::{End, Solver};
use cardmix_distance::{
    ClosedForm, DistanceCurve, Metric, RiffleLaw, StoppingRule, StoppingTime, bounds,
};
use cardmix_shuffles::{Cut, Packets, Routine, Step};
use cardmix_sim::View;
use itertools::Itertools;

/// Different steps of one routine whose stretches are tried.
const MOST_STRETCHES: usize = 8;

pub(crate) struct Upper {
    cards: usize,
    unmoved: Option<ClosedForm>,
    stretches: Vec<Stretch>,
    riffles_and_cuts: Option<RifflesAndCuts>,
    /// Questions whose answers are no smaller: at the same count, or after one pass.
    wider: Vec<(Solver, Option<u64>)>,
}

/// The longest run of one step.
struct Stretch {
    step: Step,
    length: u64,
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

fn runs(routine: &Routine) -> Vec<(u64, Step)> {
    routine
        .simplified()
        .steps()
        .dedup_with_count()
        .take(10_000)
        .map(|(length, step)| (length as u64, step.clone()))
        .collect()
}

impl Upper {
    pub(crate) fn new(
        view: &View,
        routine: &Routine,
        counts_facings: bool,
        solver: impl Fn(&View, &Routine) -> Result<Solver, Error>,
    ) -> Result<Self, Error> {
        let (cards, runs) = (view.cards(), runs(routine));
        let is_complete =
            runs.iter().map(|(length, _)| length).sum::<u64>() == routine.simplified().step_count();
        let span = if runs.len() == 1 { Span::Whole } else { Span::Within };
        let within = runs
            .iter()
            .sorted_by_key(|(length, _)| std::cmp::Reverse(length))
            .unique_by(|(_, step)| step)
            .take(MOST_STRETCHES);
        let across = match &runs[..] {
            [(first, step), .., (last, same)] if step == same && is_complete => {
                Some((first + last, step, Span::Across))
            }
            _ => None,
        };
        let stretches = within
            .map(|(length, step)| (*length, step, span))
            .chain(across)
            .filter(|(_, step, _)| !counts_facings || matches!(step, Step::FlipRiffle(_)))
            .map(|(length, step, span)| Stretch {
                step: step.clone(),
                length,
                span,
                closed: ClosedForm::new(cards, &step.clone().into()).ok(),
                stopping: None,
            });
        let mut wider = Vec::new();
        let riffles = |run: Option<&(u64, Step)>| {
            run.filter(|(_, step)| {
                runs.len() > 1 && matches!(step, Step::Riffle(_) | Step::Unriffle(_))
            })
            .map(|(length, step)| Routine::from(step.clone()).repeated(*length))
            .transpose()
        };
        match (view.deck(), view.deal()) {
            (Some(deck), Some(deal)) => {
                for view in [View::of_deck(deck), View::of_deal(deal)] {
                    wider.push((solver(&view, routine)?, None));
                }
            }
            (None, None) => {}
            (deck, _) => {
                let run =
                    if deck.is_some() { runs.first() } else { runs.last().filter(|_| is_complete) };
                wider.extend(
                    riffles(run)?
                        .map(|part| solver(view, &part))
                        .transpose()?
                        .map(|solver| (solver, Some(1))),
                );
            }
        }
        let unmoved =
            ClosedForm::new(cards, &if counts_facings { "flip-riffle" } else { "riffle" }.parse()?)
                .ok();
        Ok(Self {
            cards,
            unmoved,
            stretches: stretches.collect(),
            riffles_and_cuts: RifflesAndCuts::of(routine),
            wider,
        })
    }

    pub(crate) fn of_distinct_cards(&mut self, times: u64, metric: Metric) -> End {
        let at_first = self.unmoved.as_mut().and_then(|curve| curve.distance_float(0, metric).ok());
        let mut high = End::proved(
            at_first.map_or(f64::INFINITY, |distance| distance.high()).min(metric.ceiling()),
            "trivial",
        );
        for stretch in &mut self.stretches {
            let value = stretch.bound(self.cards, times, metric);
            high.lower(End::proved(
                value,
                format!("the runs of {} on distinct cards", stretch.step),
            ));
        }
        if let Some(value) = self
            .riffles_and_cuts
            .as_ref()
            .and_then(|steps| steps.since_first_cut(self.cards, times, metric))
        {
            high.lower(End::proved(value, "Fulman"));
        }
        high
    }

    pub(crate) fn of_wider_views(
        &mut self,
        times: u64,
        effort: &Effort,
    ) -> Result<Vec<End>, Error> {
        let end = |(solver, fixed): &mut (Solver, Option<u64>)| {
            solver.effort = effort.clone();
            let high = solver.high(fixed.map_or(times, |fixed| fixed.min(times)))?;
            Ok(End {
                method: if fixed.is_some() {
                    "the riffles alone"
                } else {
                    "the deck or the deal alone"
                }
                .to_owned(),
                ..high
            })
        };
        self.wider.iter_mut().map(end).collect()
    }
}

impl Stretch {
    fn bound(&mut self, cards: usize, times: u64, metric: Metric) -> f64 {
        let (length, copies) = match self.span {
            Span::Whole => (self.length.saturating_mul(times), 1),
            Span::Within => (self.length, times),
            Span::Across => (self.length, times.saturating_sub(1)),
        };
        if copies == 0 {
            return f64::INFINITY;
        }
        let once = self.distance(cards, length, metric);
        if copies == 1 {
            return once;
        }
        // Each further stretch shrinks what is left by its separation, or by twice its variation.
        let separation = self.distance(cards, length, Metric::Separation).min(1.0);
        let shrink = match metric {
            Metric::Separation | Metric::Entropy => separation,
            _ => separation.min(2.0 * self.distance(cards, length, Metric::TotalVariation)),
        };
        once * shrink.powf((copies - 1) as f64) * (1.0 + 1e-9) + f64::MIN_POSITIVE
    }

    fn distance(&mut self, cards: usize, length: u64, metric: Metric) -> f64 {
        let mut least = f64::INFINITY;
        // Beyond a formula's limits, a shorter stretch will do.
        for shorter in [length, length.min(1000), length.min(1)].into_iter().dedup() {
            if let Some(Ok(distance)) =
                self.closed.as_mut().map(|curve| curve.distance_float(shorter, metric))
            {
                least = distance.high();
                if shorter == length {
                    return least;
                }
                break;
            }
        }
        if metric.ceiling() > 1.0 {
            return least;
        }
        let rule = match &self.step {
            // The coupon collector's tail bounds the separation too.
            Step::TopIn(_) | Step::RandomToTop(_) => {
                return least.min(bounds::top_in_upper(cards, length).high());
            }
            Step::BiasedRiffle(riffle) if length <= 10_000 => {
                StoppingRule::BiasedBirthday { cards, bias: riffle.bias() }
            }
            Step::FixedCutRiffle(riffle) => {
                StoppingRule::FixedCutBirthday { cards, cut: riffle.cut() }
            }
            Step::Transposition(_) if cards <= 2_000 => StoppingRule::MarkedCards { cards },
            _ => return least,
        };
        let time = self.stopping.get_or_insert_with(|| StoppingTime::new(rule).ok());
        time.as_ref()
            .and_then(|time| time.bounds(length).ok())
            .map_or(least, |bounds| least.min(bounds.high()))
    }
}

/// The bound from the rarest and likeliest outcomes: L lies from 1 − s to 1 + l∞, so its variance is
/// at most their product.
pub(crate) fn from_extremes(riffles: &Riffles, times: u64, metric: Metric) -> End {
    let extreme = |metric| {
        riffles
            .extreme(times, metric)
            .map_or(f64::INFINITY, |value| value.high() * (1.0 + 1e-12) + f64::MIN_POSITIVE)
    };
    let variance =
        || (extreme(Metric::Separation) * extreme(Metric::LInfinity)).max(f64::MIN_POSITIVE);
    let value = match metric {
        Metric::TotalVariation => extreme(Metric::Separation),
        Metric::L2 => variance().sqrt(),
        Metric::Entropy => variance().ln_1p() / std::f64::consts::LN_2,
        _ => f64::INFINITY,
    };
    End::proved(value, "the extreme outcomes")
}

/// A routine of riffles and cuts. After a uniform cut, such steps mix n cards exactly as the riffles
/// alone mix n − 1 (Fulman, 2000).
pub(crate) struct RifflesAndCuts {
    all: Packets,
    after_first_cut: Option<Packets>,
}

impl RifflesAndCuts {
    pub(crate) fn of(routine: &Routine) -> Option<Self> {
        let (one, mut steps) = (Packets::from_riffles(0).ok()?, 0);
        let mut found = Self { all: one.clone(), after_first_cut: None };
        for (length, step) in runs(routine) {
            match step {
                Step::Riffle(riffle) => {
                    let packets = riffle.packets().times(length).ok()?;
                    found.all = found.all.then(&packets).ok()?;
                    found.after_first_cut = found
                        .after_first_cut
                        .map(|so_far| so_far.then(&packets))
                        .transpose()
                        .ok()?;
                }
                Step::Cut(Cut::Uniform) => drop(found.after_first_cut.get_or_insert(one.clone())),
                Step::Cut(_) => {}
                _ => return None,
            }
            steps += length;
        }
        (steps == routine.simplified().step_count()).then_some(found)
    }

    /// A lower bound: one more cut at the start could only help.
    pub(crate) fn with_cut_before(&self, cards: usize, times: u64, metric: Metric) -> Option<f64> {
        Some(
            RiffleLaw::new(cards.checked_sub(1)?, &self.all.times(times).ok()?)
                .ok()?
                .distance_float(metric)
                .low(),
        )
    }

    /// An upper bound: the stretch from the first uniform cut on.
    fn since_first_cut(&self, cards: usize, times: u64, metric: Metric) -> Option<f64> {
        let later = times.checked_sub(1)?.min((2000.0 / self.all.log2()) as u64);
        let packets = self.after_first_cut.as_ref()?.then(&self.all.times(later).ok()?).ok()?;
        Some(RiffleLaw::new(cards.checked_sub(1)?, &packets).ok()?.distance_float(metric).high())
    }
}
