//! Finds the best way to shuffle in the time that a player has.
//!
//! | Stage | Does |
//! |---|---|
//! | [`explore`] | Searches the orders of the [`moves`], by a [`sketch`] of the distance, or on a small deck by the exact [walk](walked) |
//! | [`race`] | Measures the best of them, as questions of their own |
//! | [`planning`] | Takes those a turn at a time, and at last proves an upper end for the winner |
//! | [`result`], [`gist`] | Put the plan into words |

mod explore;
mod gist;
mod moves;
mod planning;
mod race;
mod result;
mod sequence;
mod sketch;
mod walked;

pub use gist::plan_gist;
pub use moves::Move;
pub use planning::Planning;
pub use result::{Plan, Proposal};

use crate::Error;
use crate::budget::{Depth, Effort};
use crate::choice::Chosen;
use crate::limits::{MAX_OFFERED_MOVES, MAX_PLAN_CARDS, MAX_PLAN_MOVES};
use crate::problem::Problem;
use crate::shuffler::Shuffler;
use crate::solver::Solver;
use cardmix_distance::{Metric, Progress};
use cardmix_estimate::View;
use cardmix_shuffles::Routine;
use itertools::Itertools;
use moves::{Millis, Way, in_millis, in_seconds};
use std::{ops::ControlFlow, sync::Arc, time::Duration};

/// Moves are said never to mix if they leave at least this distance, unless a threshold says otherwise.
const UNMIXABLE: f64 = 0.1;

/// What a plan is for.
#[derive(Debug, Clone, Copy, PartialEq)]
enum Goal {
    /// The least distance in so many seconds.
    Within(f64),
    /// The least time to this distance.
    Threshold(f64),
}

/// What is the best way to shuffle these cards with these moves? The distance is the total variation.
///
/// # Examples
/// ```
/// use cardmix_estimate::View;
/// use cardmix_mixing::Planner;
///
/// let planner = Planner::new(View::distinct(6)).with_moves(["riffle=3".parse()?, "cut=1".parse()?]);
/// let plan = planner.within(10.0).plan()?;
/// assert_eq!((plan.best.routine.to_string(), plan.best.seconds), ("cut riffle^3".to_owned(), 10.0));
/// # Ok::<(), cardmix_mixing::Error>(())
/// ```
#[derive(Debug, Clone)]
#[must_use]
pub struct Planner {
    view: View,
    moves: Vec<Move>,
    goal: Goal,
    grip: Option<usize>,
    effort: Effort,
}

impl Planner {
    /// For the quickest way to a distance of 1/2, with a real person's riffle, a strip and a cut at assumed times.
    pub fn new(view: View) -> Self {
        Self {
            view,
            moves: Vec::new(),
            goal: Goal::Threshold(0.5),
            grip: None,
            effort: Effort::default(),
        }
    }

    /// With these moves in place of the assumed ones, unless there are none.
    pub fn with_moves(self, moves: impl IntoIterator<Item = Move>) -> Self {
        Self { moves: moves.into_iter().take(MAX_OFFERED_MOVES + 1).collect(), ..self }
    }

    /// For the best-mixed deck in so many seconds.
    pub fn within(self, seconds: f64) -> Self {
        Self { goal: Goal::Within(seconds), ..self }
    }

    /// For the quickest way to this distance.
    pub fn with_threshold(self, threshold: f64) -> Self {
        Self { goal: Goal::Threshold(threshold), ..self }
    }

    /// For hands that can shuffle at most so many cards. A larger deck is worked in parts, and a move then
    /// takes its time for each part. Cuts and restacks still act on the whole deck.
    pub fn with_grip(self, cards: usize) -> Self {
        Self { grip: Some(cards), ..self }
    }

    /// Without a costly upper end for the winner.
    pub fn quick(mut self) -> Self {
        self.effort.depth = Depth::Quick;
        self
    }

    /// With another seed than 0. The seed fixes the plan.
    pub fn with_seed(mut self, seed: u64) -> Self {
        self.effort.seed = seed;
        self
    }

    /// With a callback that is told of progress, and may cancel the work.
    pub fn with_progress(
        mut self,
        callback: impl Fn(Progress) -> ControlFlow<()> + Send + Sync + 'static,
    ) -> Self {
        self.effort.progress = Some(Arc::new(callback));
        self
    }

    /// Finds the plan, in some seconds.
    ///
    /// # Errors
    /// As for [`start`](Self::start), or if the work is cancelled.
    pub fn plan(&self) -> Result<Plan, Error> {
        let mut planning = self.start()?;
        while !planning.is_finished() {
            planning.refine(Duration::MAX)?;
        }
        planning.plan()
    }

    /// Begins to plan, for a program that wants to show the best so far, or to stop early.
    ///
    /// # Errors
    /// If a move does not fit the deck; the moves can never mix it; no move fits the time; the time, the
    /// threshold or the grip is not valid; or beyond the [limits](crate::limits).
    pub fn start(&self) -> Result<Planning, Error> {
        let cards = self.view.cards();
        let grip = self.grip.unwrap_or(cards).min(cards);
        if cards > MAX_PLAN_CARDS {
            return Err(Error::TooLarge { what: "cards for a plan", limit: MAX_PLAN_CARDS as u64 });
        }
        if self.moves.len() > MAX_OFFERED_MOVES {
            return Err(Error::TooLarge {
                what: "different moves",
                limit: MAX_OFFERED_MOVES as u64,
            });
        }
        if grip < 2 {
            return Err(Error::invalid(format!(
                "a plan needs a deck and a grip of at least 2 cards, not {grip}"
            )));
        }
        let moves =
            if self.moves.is_empty() { Move::assumed(cards, grip)? } else { self.moves.clone() };
        let ways: Vec<Way> =
            moves.iter().map(|offered| offered.ways(cards, grip)).flatten_ok().try_collect()?;
        let ways = self.affordable(ways)?;
        self.check_mixing(&ways)?;
        Planning::new(self.clone(), moves, ways)
    }

    /// The ways that fit the goal's time, once the goal is found valid.
    fn affordable(&self, mut ways: Vec<Way>) -> Result<Vec<Way>, Error> {
        let seconds = match self.goal {
            Goal::Threshold(threshold) if 0.0 < threshold && threshold < 1.0 => return Ok(ways),
            Goal::Threshold(threshold) => {
                return Err(Error::invalid(format!(
                    "the threshold of a plan must be above 0 and below 1, not {threshold}"
                )));
            }
            Goal::Within(seconds) if seconds > 0.0 => seconds,
            Goal::Within(seconds) => {
                return Err(Error::invalid(format!("the time must be positive, not {seconds}")));
            }
        };
        let (quickest, slowest) =
            ways.iter().map(|way| way.time).minmax().into_option().unwrap_or_default();
        if in_millis(seconds) < quickest {
            return Err(Error::invalid(format!(
                "no move fits in {seconds} s: the quickest takes {} s",
                in_seconds(quickest)
            )));
        }
        if in_millis(seconds) / slowest > MAX_PLAN_MOVES as Millis {
            return Err(Error::invalid(format!(
                "{seconds} s would hold more than the limit of {MAX_PLAN_MOVES} moves in a plan; give less time, or a threshold"
            )));
        }
        ways.retain(|way| way.time <= in_millis(seconds));
        Ok(ways)
    }

    fn problem(&self, routine: Routine) -> Problem {
        Problem::new(&self.view, Shuffler::Routine(routine), Metric::TotalVariation)
    }

    /// Refuses moves that keep some pattern in whatever order they come.
    fn check_mixing(&self, ways: &[Way]) -> Result<(), Error> {
        let cards = self.view.cards();
        let each: Vec<Routine> = ways.iter().map(|way| way.repeated(1)).try_collect()?;
        let is_random =
            |routine: &&Routine| routine.outcome_bits(cards).is_ok_and(|bits| bits > 0.0);
        // Every random move comes after each move, so that no two fixed ones can undo each other unseen.
        let in_turn =
            each.iter().flat_map(|first| [first].into_iter().chain(each.iter().filter(is_random)));
        let problem = self.problem(Routine::sequence(in_turn.cloned())?);
        let level = if let Goal::Threshold(threshold) = self.goal { threshold } else { UNMIXABLE };
        let mut solver =
            Solver::new(&problem, Chosen::obstacles().slots(&problem), level, Effort::default());
        let Some(never) = solver.never()?.filter(|never| never.floor > level) else {
            return Ok(());
        };
        let advice = match self.grip {
            Some(grip) if grip < cards => {
                "Add a move that exchanges cards between the parts, such as `cut=2` or `restack(1 3 2 4)=3`"
            }
            _ => "Add a move such as `riffle=3`, and time enough for it",
        };
        Err(Error::invalid(format!(
            "these moves can never mix the deck: {}. {advice}",
            never.obstacle
        )))
    }
}
