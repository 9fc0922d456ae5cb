//! A plan that is being found, a turn at a time.

use super::explore::{Explorer, Scorer};
use super::moves::{Millis, Move, Way, in_millis, in_seconds};
use super::race::{FINAL, Measured, Race};
use super::result::{Plan, Proposal};
use super::sequence::routine_of;
use super::sketch::Sketch;
use super::walked::{self, Walked};
use super::{Goal, Planner};
use crate::budget::{Budget, Depth, TURN_WORK};
use crate::limits::MAX_PLAN_MOVES;
use crate::methods::LEARNED_TEST;
use crate::ranking::UNMIXED;
use crate::search::Search;
use crate::solver::ERRORS_IN_A_MARGIN;
use crate::subject::Subject;
use crate::{Error, Gives, Question, Value};
use cardmix_estimate::internal::gap_error;
use cardmix_shuffles::Routine;
use cardmix_shuffles::internal::pass_cost;
use itertools::Itertools;
use std::{fmt, time::Duration};

/// The work of the search, which has one thread; and of the measurements, after which only the leader's goes on.
const EXPLORING_WORK: f64 = 2.5e9;
const RACING_WORK: f64 = 7e9;

/// An exact search needs no race, and gets that work too.
const WALKING_WORK: f64 = 5e9;

/// The trials of each round, unless they would take more than its work.
const TRIALS: [f64; FINAL + 1] = [3e3, 1.2e4, 6e4];
const ROUND_WORK: [f64; FINAL + 1] = [1e8, 3e8, 1.2e9];

/// An exact walk may take this share of a round's work: one over millions of orders waits on memory, and
/// overruns its forecast.
const WALK_SHARE: f64 = 0.25;

/// A measured trial shuffles three decks, and takes this work for each card besides.
const CARD_WORK: f64 = 150.0;

/// The share by which each thing to remember counts against a sketched score, and against an exact one.
const SKETCHED_PENALTY: f64 = 0.035;
const EXACT_PENALTY: f64 = 1e-4;

/// Of each so many sequences, one is for any point of the frontier, and the rest are for the goal.
const FRONTIER_TURN: u64 = 3;

/// For a threshold, the search reaches down to a guess this many times below it, and attends to as far above.
const THRESHOLD_SPAN: f64 = 2.5;

/// Each longer time that is tried for a threshold is this many times the last.
const HORIZON_GROWTH: f64 = 1.4;

/// The frontier shows about so many points at most, none of which is below `FAINTEST` but the best.
const FRONTIER_POINTS: i32 = 9;
const FAINTEST: f64 = 1e-4;

enum Stage {
    /// Until the work comes to this.
    Exploring(f64),
    /// The points of the frontier that are still to be measured.
    Surveying(Vec<usize>),
    Racing,
    Baseline,
    Proving,
    Finished,
}

/// A measurement under way.
struct Measuring {
    index: usize,
    round: usize,
    trials: u64,
    search: Search,
}

/// A [`Planner`]'s work, done a slice at a time. Like [`Solving`](crate::Solving) it needs no thread and no
/// clock, and its finished plan is the same however the work was sliced.
pub struct Planning {
    planner: Planner,
    moves: Vec<Move>,
    explorer: Explorer,
    race: Race,
    budget: Budget,
    exploring_work: f64,
    /// The longest time that is searched, the sequences tried so far, and the work at which the race hurries.
    horizon: Millis,
    tried: u64,
    hurry_at: f64,
    /// The candidates on the frontier, and the best single move repeated.
    surveyed: Vec<usize>,
    baseline: Option<usize>,
    /// Once the race is over, its result stands.
    winners: Option<Vec<usize>>,
    measuring: Option<Measuring>,
    stage: Stage,
}

impl Planning {
    pub(super) fn new(planner: Planner, moves: Vec<Move>, ways: Vec<Way>) -> Result<Self, Error> {
        let mut budget = Budget::new(planner.effort.clone());
        let each: Vec<Routine> = ways.iter().map(|way| way.repeated(1)).try_collect()?;
        // Facings count only if some step turns cards, so a plan without one would have it too easy.
        let turning =
            each.iter().positions(|routine| planner.problem(routine.clone()).counts_facings);
        let required = turning.map(|way| way as u8).collect_vec();
        let is_small = planner.view.cards() <= walked::MOST_CARDS;
        let is_exact = is_small && required.is_empty();
        let scorer: Box<dyn Scorer> = match is_small {
            true => Box::new(Walked::new(&planner.problem(each[0].clone()), &each)?),
            false => Box::new(Sketch::new(&planner.view, &each, budget.fresh_seed())?),
        };
        let horizon = match planner.goal {
            Goal::Within(seconds) => in_millis(seconds),
            Goal::Threshold(_) => ways.iter().map(|way| way.time).max().unwrap_or(0),
        };
        let penalty = if is_exact { EXACT_PENALTY } else { SKETCHED_PENALTY };
        let mut explorer = Explorer::new(scorer, ways, required, penalty, budget.fresh_seed());
        explorer.sow(horizon);
        let exploring_work = if is_exact { WALKING_WORK } else { EXPLORING_WORK };
        Ok(Self {
            race: Race::new(planner.goal, is_exact),
            planner,
            moves,
            explorer,
            budget,
            exploring_work,
            horizon,
            tried: 0,
            hurry_at: 0.0,
            surveyed: Vec::new(),
            baseline: None,
            winners: None,
            measuring: None,
            stage: Stage::Exploring(exploring_work),
        })
    }

    /// Does about as much work as one ordinary core does in `slice`, and always some, unless it is finished.
    ///
    /// # Errors
    /// If the progress callback cancels. The [`plan`](Self::plan) so far can still be read.
    pub fn refine(&mut self, slice: Duration) -> Result<(), Error> {
        let end = self.budget.spent() + slice.as_nanos() as f64;
        loop {
            let work = self.take_turn()?;
            self.budget.charge(work)?;
            if self.is_finished() || self.budget.spent() >= end {
                return Ok(());
            }
        }
    }

    /// Whether there is no more work to do.
    pub fn is_finished(&self) -> bool {
        matches!(self.stage, Stage::Finished) && self.measuring.is_none()
    }

    /// One turn, and its work.
    fn take_turn(&mut self) -> Result<f64, Error> {
        if self.measuring.is_some() {
            return self.go_on_measuring();
        }
        match &mut self.stage {
            &mut Stage::Exploring(until) => return Ok(self.explore(until)),
            Stage::Surveying(points) => match points.pop() {
                Some(index) => self.measure(index, FINAL - 1, Depth::Quick)?,
                None => self.stage = Stage::Racing,
            },
            Stage::Racing => match self.race.next(self.budget.spent() > self.hurry_at) {
                Some((index, round)) => self.measure(index, round, Depth::Quick)?,
                None => self.end_race(),
            },
            Stage::Baseline => {
                let work = self.find_baseline();
                if let Some(index) =
                    self.baseline.filter(|&index| self.race.candidates[index].measured.is_none())
                {
                    self.measure(index, FINAL - 1, Depth::Quick)?;
                }
                self.stage = Stage::Proving;
                return Ok(work);
            }
            Stage::Proving => {
                if self.planner.effort.depth == Depth::Full {
                    self.measure(self.winners()[0], FINAL, Depth::Full)?;
                }
                self.stage = Stage::Finished;
            }
            Stage::Finished => {}
        }
        Ok(0.0)
    }

    /// Searches a longer time too, unless no plan could be so long.
    fn lengthen(&mut self) -> bool {
        let quickest = self.explorer.ways.iter().map(|way| way.time).min().unwrap_or(1);
        let slowest = self.explorer.ways.iter().map(|way| way.time).max().unwrap_or(1);
        let is_full =
            self.explorer.found.first().is_some_and(|best| best.sequence.len() >= MAX_PLAN_MOVES);
        if is_full || self.horizon >= slowest * MAX_PLAN_MOVES as Millis {
            return false;
        }
        self.horizon =
            ((self.horizon as f64 * HORIZON_GROWTH) as Millis).max(self.horizon + quickest);
        self.explorer.sow(self.horizon);
        true
    }

    /// The times between which the guesses on the frontier fall from `high` to `low`.
    fn times_between(&self, high: f64, low: f64) -> (Millis, Millis) {
        let frontier = self.explorer.frontier();
        let guess = |index: usize| self.race.guess(frontier[index].score);
        let from = (0..frontier.len())
            .rfind(|&index| guess(index) > high)
            .map_or(0, |index| frontier[index].time);
        let to = (0..frontier.len()).find(|&index| guess(index) <= low);
        (from, to.map_or(self.horizon, |index| frontier[index].time))
    }

    fn explore(&mut self, until: f64) -> f64 {
        let (anywhere, for_goal) = match self.planner.goal {
            Goal::Within(_) => (self.times_between(UNMIXED, 0.0), (self.horizon, self.horizon)),
            Goal::Threshold(level) => {
                let best =
                    self.explorer.found.first().map_or(1.0, |best| self.race.guess(best.score));
                if !self.explorer.has_waiting() && best > level / THRESHOLD_SPAN && self.lengthen()
                {
                    return 0.0;
                }
                (
                    self.times_between(UNMIXED, level),
                    self.times_between(
                        (level * THRESHOLD_SPAN).min(UNMIXED),
                        level / THRESHOLD_SPAN,
                    ),
                )
            }
        };
        let was_sowing = self.explorer.has_waiting();
        // The plain patterns may overrun the work, but not without end.
        let left = if was_sowing { 2.0 * until } else { until } - self.budget.spent();
        if (left <= 0.0 || self.explorer.is_exhausted()) && !self.explorer.found.is_empty() {
            self.start_race();
            return 0.0;
        }
        let mut work = 0.0;
        while work < TURN_WORK
            && !self.explorer.is_exhausted()
            && self.explorer.has_waiting() == was_sowing
        {
            self.tried += 1;
            let (from, to) =
                if self.tried.is_multiple_of(FRONTIER_TURN) { anywhere } else { for_goal };
            let limit = self.explorer.some_time(from, to);
            work += self.explorer.step(limit);
        }
        work
    }

    /// Enters the candidates, and picks points of the frontier that are about evenly spaced in ln(distance).
    fn start_race(&mut self) {
        self.race.enter_best(&self.explorer.found);
        let frontier = self.explorer.frontier();
        let lowest = match self.planner.goal {
            Goal::Threshold(level) => level / THRESHOLD_SPAN,
            Goal::Within(_) => frontier.last().map_or(1.0, |best| self.race.guess(best.score)),
        };
        let lowest = lowest.max(FAINTEST);
        let (step, mut wanted, mut points) =
            (lowest.powf(1.0 / f64::from(FRONTIER_POINTS)), UNMIXED, Vec::new());
        for scored in frontier {
            let guess = self.race.guess(scored.score);
            if guess <= wanted && guess >= lowest {
                wanted = guess * step;
                points.push(self.race.enter(scored));
            }
        }
        points.retain(|index| !self.surveyed.contains(index));
        self.surveyed.extend(&points);
        self.hurry_at = self.budget.spent() + RACING_WORK;
        self.stage = Stage::Surveying(points);
    }

    fn end_race(&mut self) {
        let winners = self.race.winners();
        let is_short = matches!(self.planner.goal, Goal::Threshold(level) if !self.race.reaches(winners[0], level));
        if is_short && self.lengthen() {
            self.stage = Stage::Exploring(self.budget.spent() + self.exploring_work / 4.0);
        } else {
            (self.winners, self.stage) = (Some(winners), Stage::Baseline);
        }
    }

    fn winners(&self) -> Vec<usize> {
        self.winners.clone().unwrap_or_else(|| self.race.winners())
    }

    /// The single move that does best in the time that was given, or that the winner takes.
    fn find_baseline(&mut self) -> f64 {
        let limit = match self.planner.goal {
            Goal::Within(_) => self.horizon,
            Goal::Threshold(_) => self.race.candidates[self.winners()[0]].scored.time,
        };
        let singles = (0..self.explorer.ways.len() as u8)
            .map(|way| self.explorer.alone(way, limit))
            .collect_vec();
        let work = singles.iter().map(|single| self.explorer.add(single.clone())).sum();
        let best = self.explorer.found.iter().find(|scored| singles.contains(&scored.sequence));
        self.baseline = best.map(|scored| self.race.enter(scored));
        work
    }

    fn routine(&self, index: usize) -> Result<Routine, Error> {
        routine_of(&self.race.candidates[index].scored.sequence, &self.explorer.ways)
    }

    fn measure(&mut self, index: usize, round: usize, depth: Depth) -> Result<(), Error> {
        let (routine, cards) = (self.routine(index)?, self.planner.view.cards());
        let each = 3.0 * pass_cost(&routine, cards) + CARD_WORK * cards as f64;
        let trials = (TRIALS[round].min(ROUND_WORK[round] / each) as u64).max(100);
        let mut question =
            Question::new(self.planner.view.clone(), routine).with_seed(self.budget.fresh_seed());
        if depth == Depth::Quick {
            question = question.quick().with_trials(trials);
            // An exact walk would be carried through, however long it takes.
            let is_slow = |method: &crate::Method| {
                method.gives == Gives::Float
                    && method.cost.as_nanos() as f64 > WALK_SHARE * ROUND_WORK[round]
            };
            if question
                .methods(1)?
                .iter()
                .find(|method| method.gives == Gives::Float)
                .is_some_and(is_slow)
            {
                question = question.with_method(LEARNED_TEST);
            }
        }
        self.measuring = Some(Measuring { index, round, trials, search: question.start_row(1)? });
        Ok(())
    }

    fn go_on_measuring(&mut self) -> Result<f64, Error> {
        let Some(Measuring { index, round, trials, search }) = &mut self.measuring else {
            return Ok(0.0);
        };
        let before = search.solver.budget.spent();
        search.take_turn()?;
        let work = search.solver.budget.spent() - before;
        if search.is_finished() {
            let row = search.row_at(1);
            let error = match &row.distance {
                Value::Bounds(bounds) => {
                    gap_error(*trials as f64).min((bounds.high() - bounds.low()) / 2.0)
                }
                Value::Estimate(estimate) => estimate.half_width() / ERRORS_IN_A_MARGIN,
                _ => 0.0,
            };
            self.race.take_in(*index, Measured { round: *round, row, error });
            self.measuring = None;
        }
        Ok(work)
    }

    fn proposal(&self, index: usize) -> Result<Proposal, Error> {
        let (candidate, belief) = (&self.race.candidates[index], self.race.belief(index));
        let distance = candidate.measured.as_ref().map(|measured| measured.row.distance.clone());
        Ok(Proposal::new(self.routine(index)?, in_seconds(candidate.scored.time), belief, distance))
    }

    /// The best plan so far.
    ///
    /// # Errors
    /// If no sequence has been tried yet. One slice of work is enough for that.
    pub fn plan(&self) -> Result<Plan, Error> {
        let winners = self.winners();
        let mut winners: Vec<Proposal> =
            winners.iter().map(|&index| self.proposal(index)).try_collect()?;
        if winners.is_empty() {
            winners.push(self.best_sketched()?);
        }
        let best = winners.remove(0);
        let is_measured = |index: &&usize| self.race.candidates[**index].measured.is_some();
        let points = self.surveyed.iter().filter(is_measured).map(|&index| self.proposal(index));
        Ok(Plan {
            cards: self.planner.view.cards(),
            frontier: Proposal::frontier(points.try_collect()?, &best),
            best,
            as_good: winners,
            single_move: self
                .baseline
                .iter()
                .find(is_measured)
                .map(|&index| self.proposal(index))
                .transpose()?,
            moves: self.moves.clone(),
            assumes_moves: self.planner.moves.is_empty(),
            is_finished: self.is_finished(),
            goal: self.planner.goal,
            subject: Subject::new(&self.planner.view, None),
        })
    }

    /// Before the race, the search's own best.
    fn best_sketched(&self) -> Result<Proposal, Error> {
        let mut race = Race::new(self.planner.goal, false);
        self.explorer.frontier().into_iter().for_each(|scored| _ = race.enter(scored));
        let index =
            *race.ranking().first().ok_or_else(|| Error::invalid("no plan has been tried yet"))?;
        let scored = &race.candidates[index].scored;
        let routine = routine_of(&scored.sequence, &self.explorer.ways)?;
        Ok(Proposal::new(routine, in_seconds(scored.time), race.belief(index), None))
    }
}

impl fmt::Debug for Planning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Planning").field("is_finished", &self.is_finished()).finish_non_exhaustive()
    }
}
