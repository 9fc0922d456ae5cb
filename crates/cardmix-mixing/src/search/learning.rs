//! The learned tests of one question: what has been learned at each count, and for what work.

use super::Turn;
use super::measure::Measured;
use crate::Error;
use crate::budget::{Budget, TURN_WORK};
use crate::curve::Point;
use crate::problem::Problem;
use crate::shuffler::Shuffler;
use cardmix_engine::Trials;
use cardmix_estimate::internal::{Facings, Hits, Learner, Lesson, Probe, Score, gap_error};
use cardmix_estimate::limits::MAX_SIMULATED_CARDS;
use cardmix_estimate::{LearnedTest, View};
use std::collections::BTreeMap;
use std::ops::Range;

/// A full lesson has this many trials, which is where more stop finding much more.
const FULL_TRIALS: f64 = 24_000.0;

/// It has fewer if looking at them would take more work than this, or shuffling them afresh would,
/// or if their cards would be more than this.
const LOOKING_WORK: f64 = 2e8;
const SHUFFLING_WORK: f64 = 1.2e9;
const LESSON_CARDS: f64 = 4e6;

/// A rough lesson has one in so many of those.
const ROUGH_SHARE: u64 = 10;

/// With fewer trials than this, not even a deck that is all but unmixed can be told from a fair one.
const LEAST_TRIALS: u64 = 24;

/// A lesson gets its least trials if they take no more than this many times its usual work.
const LEAST_TRIALS_ALLOWANCE: f64 = 2.0;

/// A test is worth carrying to other counts if it found at least this much.
const CARRIED_GAP: f64 = 0.06;

/// Below this, most of what varies in an estimate of likelihood is its own noise, which no test can guess.
pub(super) const GUESSING_GAP: f64 = 0.1;

/// How many trials a lesson has.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Size {
    /// Enough to see roughly where the distance is.
    Rough,
    Full,
}

/// What is known at one count.
struct Learned {
    lesson: Lesson,
    size: Size,
    measured: Hits,
}

pub(super) struct Learning {
    view: View,
    facings: Facings,
    shuffler: Shuffler,
    seed: u64,
    most_trials: u64,
    is_allowed: bool,
    /// Made when it is first needed, since most questions with a formula never need it.
    learner: Option<Learner>,
    by_count: BTreeMap<u64, Learned>,
    pub(super) spent: f64,
}

impl Learning {
    pub(super) fn new(problem: &Problem, budget: &mut Budget) -> Self {
        Self {
            view: problem.view.clone(),
            facings: problem.facings(),
            shuffler: problem.shuffler.clone(),
            seed: budget.fresh_seed(),
            most_trials: budget.effort.trials.unwrap_or(u64::MAX).max(LEAST_TRIALS),
            is_allowed: problem.cards() <= MAX_SIMULATED_CARDS,
            learner: None,
            by_count: BTreeMap::new(),
            spent: 0.0,
        }
    }

    /// For a question that must use some other method alone. No lesson can then be afforded.
    pub(super) fn forbidden(problem: &Problem, budget: &mut Budget) -> Self {
        Self { is_allowed: false, ..Self::new(problem, budget) }
    }

    /// The learner, unless it is not allowed or the deck is beyond it.
    pub(super) fn learner(&mut self) -> Option<&mut Learner> {
        if self.learner.is_none() && self.is_allowed {
            self.learner =
                Learner::new(&self.view, self.facings, &Trials::new(1).with_seed(self.seed)).ok();
        }
        self.learner.as_mut()
    }

    pub(super) fn pass_cost(&self) -> f64 {
        self.shuffler.pass_cost(self.view.cards())
    }

    /// The trials of a lesson at this count, if it can be afforded.
    pub(super) fn trials(&mut self, times: u64, size: Size) -> Option<u64> {
        // A lesson shuffles two decks for each trial.
        let shuffling = SHUFFLING_WORK / (2.0 * self.pass_cost() * times as f64);
        if LEAST_TRIALS_ALLOWANCE * shuffling < LEAST_TRIALS as f64 {
            return None;
        }
        let looking = LOOKING_WORK / self.learner()?.trial_cost();
        let affordable =
            FULL_TRIALS.min(looking).min(shuffling).min(LESSON_CARDS / self.view.cards() as f64)
                as u64;
        let trials = if size == Size::Full { affordable } else { affordable / ROUGH_SHARE };
        Some(trials.clamp(LEAST_TRIALS, self.most_trials))
    }

    pub(super) fn size_at(&self, times: u64) -> Option<Size> {
        self.by_count.get(&times).map(|learned| learned.size)
    }

    pub(super) fn score(&self, times: u64) -> Option<&Score> {
        self.by_count.get(&times).map(|learned| &learned.lesson.score)
    }

    /// The test at this count, if it found enough to guess at the likelihood of an outcome.
    pub(super) fn guesser(&self, times: u64) -> Option<LearnedTest> {
        let lesson =
            &self.by_count.get(&times).filter(|learned| learned.lesson.gap >= GUESSING_GAP)?.lesson;
        Some(self.learner.as_ref()?.test(lesson.score.clone()))
    }

    /// The best estimate at this count, if a test was learned there.
    pub(super) fn point(&self, times: u64) -> Option<Point> {
        let Learned { lesson, size, measured } = self.by_count.get(&times)?;
        let mut point = Point { times, value: lesson.gap, error: lesson.error };
        if measured.trials > 0 {
            let trials = measured.trials as f64;
            let gap = (measured.shuffled as f64 - measured.fair as f64) / trials;
            // A full lesson's own trials are pooled in. A rough one's are too few to be unbiased.
            let own =
                if *size == Size::Full { (gap_error(1.0) / lesson.error).powi(2) } else { 0.0 };
            point.value = (own * lesson.gap + trials * gap) / (own + trials);
            point.error = gap_error(own + trials);
        }
        Some(point)
    }

    /// The test that is likeliest to serve at this count. An overhand reverses the deck, so one that
    /// is an even number of counts away is preferred to its neighbour.
    fn best_to_carry(&self, times: u64) -> Option<&Score> {
        let telling = self
            .by_count
            .iter()
            .filter(|&(&other, learned)| other != times && learned.lesson.gap >= CARRIED_GAP);
        let distance = |&(&other, learned): &(&u64, &Learned)| {
            let away = other.abs_diff(times);
            (learned.size == Size::Rough, away.saturating_add(away % 2 * (times / 8)))
        };
        telling.min_by_key(distance).map(|(_, learned)| &learned.lesson.score)
    }

    /// One turn of a lesson at this count, which [can be afforded](Self::trials).
    pub(super) fn learn(
        &mut self,
        times: u64,
        size: Size,
        budget: &mut Budget,
    ) -> Result<Turn, Error> {
        let trials =
            self.trials(times, size).ok_or_else(|| Error::invalid("the lesson is too dear"))?;
        let (pass_cost, earlier) = (self.pass_cost(), self.best_to_carry(times).cloned());
        let learner = self.learner.as_mut().expect("it has priced the lesson");
        let most_passes = (TURN_WORK / pass_cost) as u64;
        let (work, turn) =
            match learner.prepare(self.shuffler.sampler(), times, trials, most_passes)? {
                Some(passes) => (passes as f64 * pass_cost, Turn::Again),
                None => {
                    let work = learner.lesson_cost(trials);
                    let lesson = learner.learn(times, trials, earlier.as_ref())?;
                    self.by_count
                        .insert(times, Learned { lesson, size, measured: Hits::default() });
                    (work, Turn::Done)
                }
            };
        self.spent += work;
        budget.charge(work)?;
        Ok(turn)
    }

    /// Measures the tests at these counts, each in the trials below its number, on this range of trials.
    pub(super) fn measure(
        &self,
        counts: &[Measured],
        trials: Range<u64>,
    ) -> Result<Vec<Hits>, Error> {
        let probe = |&Measured { times, trials, .. }: &Measured| {
            Some(Probe { times, score: self.score(times)?, trials })
        };
        let probes: Option<Vec<Probe>> = counts.iter().map(probe).collect();
        let (Some(learner), Some(probes)) = (&self.learner, probes) else {
            return Err(Error::invalid("a test must be learned before it is measured"));
        };
        Ok(learner.measure(self.shuffler.sampler(), &probes, trials)?)
    }

    /// Makes all the fresh trials so far part of the estimate at this count.
    pub(super) fn take_in(&mut self, times: u64, hits: Hits) {
        self.by_count.entry(times).and_modify(|learned| learned.measured = hits);
    }
}
