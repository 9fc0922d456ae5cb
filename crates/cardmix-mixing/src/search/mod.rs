//! Finds the counts that matter, a turn at a time. A turn is a small piece of work, after which
//! everything that is known holds.
//!
//! | Stage | Gives |
//! |---|---|
//! | [`proofs`] | Whatever a formula or a bound settles, and the least count that they leave open |
//! | [`locate`] | `about`, from learned tests at the few counts that lead to it |
//! | [`span`] | The rows to show |
//! | [`measure`] | Their lower ends and estimates, and `at_least` |
//! | [`brackets`] | Both ends, where a simulation gives them |
//! | [`tell`] | The pattern that is left |
//! | [`upper`] | The costly upper ends, and `enough` |
//!
//! A method that the user names is the only one. A simulation or a formula is then run [`alone`].
//!
//! What a turn does depends only on the turns before it. So the finished answer is the same however
//! the turns were grouped.

mod alone;
mod brackets;
mod learning;
mod locate;
mod measure;
mod proofs;
mod report;
mod span;
mod tell;
mod upper;

use crate::budget::{Depth, Effort};
use crate::choice::Chosen;
use crate::curve::{Curve, Point};
use crate::limits::MAX_SEARCHED_TIMES;
use crate::method::{Gives, Offer};
use crate::problem::Problem;
use crate::rules::as_variation;
use crate::solver::{ERRORS_IN_A_MARGIN, Need, Range, Solver, usual_slots};
use crate::{Error, Tell};
use cardmix_distance::Obstacle;
use learning::Learning;
use std::cmp::Ordering;
use std::collections::BTreeSet;

/// No search goes beyond this count.
const HORIZON: u64 = 1 << 46;

/// The usual threshold, one that few players could exploit, and one for when money rides on it.
pub(crate) const LEVELS: [f64; 3] = [0.5, 0.1, 0.01];

/// A simulation with both ends is preferred to a learned test, which errs low, unless its standard
/// error is over twice the test's and over this share of the distance.
const SHARP_SHARE: f64 = 0.1;

/// What is asked, beyond the problem.
pub(crate) struct Request {
    pub(crate) threshold: f64,
    /// The rows, in order, if the user chose them.
    pub(crate) rows: Option<Vec<u64>>,
    /// Whether every row must be a fraction. Nothing is simulated then.
    pub(crate) wants_exact: bool,
    /// Whether only the rows are wanted, and no count is sought.
    pub(crate) wants_only_rows: bool,
    pub(crate) method: Option<Chosen>,
    pub(crate) effort: Effort,
}

/// The work in hand.
enum Stage {
    /// The proofs of the asked rows, of which so many are done.
    AskedRows(usize),
    Obstacles,
    /// The proofs of the levels, of which so many are done. Likewise below.
    Proofs(usize),
    Locating(usize),
    Spanning,
    ShownRows(usize),
    Measuring(measure::Sweep),
    Bracketing(Vec<brackets::Task>),
    Telling,
    Proving(upper::Prover),
    Finished,
}

/// Whether a stage has more to do.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Turn {
    Again,
    Done,
}

/// A level of distance whose counts are sought.
#[derive(Debug, Clone, Copy)]
struct Level {
    distance: f64,
    /// The threshold's counts are required, and the others' only if they come cheaply.
    need: Need,
    /// The least count that no proof shows to be too few.
    least_open: u64,
}

pub(crate) struct Search {
    problem: Problem,
    request: Request,
    pub(crate) solver: Solver,
    /// The threshold and the customary levels, from the greatest.
    levels: Vec<Level>,
    rows: Vec<u64>,
    learning: Learning,
    obstacle: Option<Obstacle>,
    /// Whether the distance's floor is the threshold itself, and no count was shown to reach it.
    is_tie: bool,
    tell: Option<Tell>,
    /// Whether the one method is run [`alone`], and the counts at which it has been.
    runs_alone: bool,
    run_counts: BTreeSet<u64>,
    stage: Stage,
}

impl Search {
    pub(crate) fn new(problem: Problem, request: Request) -> Self {
        let slots = request.method.map_or_else(|| usual_slots(&problem), |one| one.slots(&problem));
        let mut solver = Solver::new(&problem, slots, request.threshold, request.effort.clone());
        let first_row = request.rows.as_ref().map_or(1, |rows| rows[0]);
        let is_unproved =
            |(_, offer): (_, Offer)| offer.simulation.is_some() || offer.gives == Gives::Limit;
        let is_listed = matches!(request.method, Some(Chosen::Listed { .. }));
        let runs_alone = is_listed && solver.first_offer(first_row).is_some_and(is_unproved);
        let level = |distance: f64| {
            let need = if distance == request.threshold { Need::Required } else { Need::Optional };
            Level { distance, need, least_open: 0 }
        };
        let mut levels: Vec<Level> =
            LEVELS.into_iter().chain([request.threshold]).map(level).collect();
        levels.sort_by(|a, b| b.distance.partial_cmp(&a.distance).unwrap_or(Ordering::Equal));
        levels.dedup_by_key(|level| level.distance);
        Self {
            learning: if is_listed { Learning::forbidden } else { Learning::new }(
                &problem,
                &mut solver.budget,
            ),
            rows: request.rows.clone().unwrap_or_default(),
            problem,
            request,
            solver,
            levels,
            obstacle: None,
            is_tie: false,
            tell: None,
            runs_alone,
            run_counts: BTreeSet::new(),
            stage: Stage::AskedRows(0),
        }
    }

    pub(crate) fn is_finished(&self) -> bool {
        matches!(self.stage, Stage::Finished)
    }

    /// Whether only the costly upper ends are left to find.
    pub(crate) fn is_proving(&self) -> bool {
        matches!(self.stage, Stage::Proving(_))
    }

    /// Takes one turn. If it is cancelled, all that is known still holds, and it can be taken again.
    pub(crate) fn take_turn(&mut self) -> Result<(), Error> {
        let mut stage = std::mem::replace(&mut self.stage, Stage::Finished);
        let outcome = self.turn_of(&mut stage);
        self.stage = stage;
        outcome
    }

    fn turn_of(&mut self, stage: &mut Stage) -> Result<(), Error> {
        let is_asked = self.request.rows.is_some();
        let seeks_counts = self.seeks_counts();
        match stage {
            Stage::AskedRows(done) | Stage::ShownRows(done) if *done < self.rows.len() => {
                // The last is the likeliest to be refused as a fraction, so it goes first.
                let index = if self.request.wants_exact {
                    (*done + self.rows.len() - 1) % self.rows.len()
                } else {
                    *done
                };
                self.prove_row(self.rows[index])?;
                *done += 1;
            }
            Stage::AskedRows(_) if self.request.wants_only_rows => {
                *stage = Stage::ShownRows(usize::MAX)
            }
            Stage::AskedRows(_) => *stage = Stage::Obstacles,
            Stage::Obstacles => {
                self.find_obstacle()?;
                *stage = Stage::Proofs(0);
            }
            Stage::Proofs(done) if *done < self.levels.len() && seeks_counts => {
                self.prove_level(*done)?;
                *done += 1;
            }
            Stage::Proofs(_) => *stage = Stage::Locating(0),
            Stage::Locating(done)
                if *done < self.levels.len() && seeks_counts && !self.request.wants_exact =>
            {
                *done += usize::from(self.locate(self.levels[*done])? == Turn::Done);
            }
            Stage::Locating(_) => {
                *stage = if is_asked { Stage::ShownRows(usize::MAX) } else { Stage::Spanning }
            }
            Stage::Spanning => {
                self.rows = self.span()?;
                *stage = Stage::ShownRows(0);
            }
            Stage::ShownRows(_) if self.request.wants_exact => *stage = Stage::Finished,
            Stage::ShownRows(_) if self.runs_alone => {
                self.carry_upper_ends()?;
                *stage = Stage::Finished;
            }
            Stage::ShownRows(_) => *stage = Stage::Measuring(self.plan_sweep()?),
            Stage::Measuring(sweep) => {
                if self.measure(sweep)? == Turn::Done {
                    *stage = Stage::Bracketing(self.plan_brackets());
                }
            }
            Stage::Bracketing(tasks) => match tasks.last() {
                Some(&task) => {
                    self.bracket(task)?;
                    tasks.pop();
                }
                None => *stage = Stage::Telling,
            },
            Stage::Telling => {
                self.carry_upper_ends()?;
                self.tell = self.find_tell()?;
                let is_quick = self.request.effort.depth == Depth::Quick;
                *stage =
                    if is_quick { Stage::Finished } else { Stage::Proving(self.plan_upper_ends()) };
            }
            Stage::Proving(prover) => {
                if self.prove_upper_ends(prover)? == Turn::Done {
                    self.carry_upper_ends()?;
                    *stage = Stage::Finished;
                }
            }
            Stage::Finished => {}
        }
        Ok(())
    }

    /// Whether some count may be enough, and it is wanted.
    fn seeks_counts(&self) -> bool {
        self.obstacle.is_none() && !self.is_tie && !self.request.wants_only_rows
    }

    fn horizon(&self) -> u64 {
        if self.problem.is_monotone() { HORIZON } else { MAX_SEARCHED_TIMES }
    }

    fn threshold_level(&self) -> Level {
        let found = self.levels.iter().find(|level| level.need == Need::Required);
        *found.expect("the threshold is one of the levels")
    }

    fn range(&self, times: u64) -> Range {
        self.solver.ledger.range(times)
    }

    /// One more than the greatest count that is known to be too few.
    fn at_least(&self, level: f64) -> u64 {
        let too_few =
            self.solver.ledger.counts().rfind(|&times| self.range(times).low.value > level);
        too_few.map_or(0, |times| times.saturating_add(1))
    }

    /// The least count that is known to be enough.
    fn enough(&self, level: f64) -> Option<u64> {
        self.solver.ledger.counts().find(|&times| self.range(times).high.value <= level)
    }

    /// The count, if the two ends leave no other.
    fn settled(&self, level: f64) -> Option<u64> {
        self.enough(level).filter(|&enough| enough <= self.at_least(level))
    }

    /// Where the curve first comes within a level. For another metric than total variation, that is
    /// only where a learned test stops showing the distance to be above it.
    fn crossing(&self, curve: &Curve, level: Level) -> Option<u64> {
        let variation = as_variation(level.distance, self.problem.metric);
        curve.crossing(variation, level.least_open.max(1), self.horizon())
    }

    /// The best estimate of the total variation at every count. A value is the best, then a sharp
    /// simulation of both ends, and then the greatest lower end.
    fn curve(&self) -> Curve {
        let ledger = &self.solver.ledger;
        let point = |times: u64| {
            if self.runs_alone {
                return self.point_alone(times).filter(|_| self.problem.is_in_variation());
            }
            let learned = self.learning.point(times);
            if !self.problem.is_in_variation() {
                return learned;
            }
            if let Some((value, _)) = ledger.value(times) {
                return Some(Point { times, value: value.low(), error: 0.0 });
            }
            let bracket = ledger.estimate(times).map(|(estimate, _)| Point {
                times,
                value: estimate.value,
                error: estimate.half_width() / ERRORS_IN_A_MARGIN,
            });
            let is_sharp = |bracket: &Point| {
                learned.is_none_or(|learned| {
                    bracket.error <= (2.0 * learned.error).max(SHARP_SHARE * bracket.value)
                })
            };
            let best = bracket.filter(is_sharp).or(learned)?;
            let Range { low, high } = self.range(times);
            // A value that noise has made negative stays so, or faint ones would be too high on average.
            let value = if low.value > 0.0 { best.value.max(low.value) } else { best.value };
            Some(Point { value: value.min(high.value), ..best })
        };
        Curve::new(ledger.counts().filter_map(point).collect())
    }
}
