//! A plan, and the words for it. Every front end shows these sentences, and writes none of its own.

use super::Goal;
use super::moves::Move;
use super::race::Belief;
use crate::Value;
use crate::limits::MAX_PLAN_MOVES;
use crate::ranking::UNMIXED;
use crate::subject::Subject;
use crate::voice::{Voice, in_hundredths, points};
use crate::words::{ABOUT, capitalised, rough};
use cardmix_distance::internal::ordered_bounds;
use cardmix_shuffles::Routine;
use cardmix_shuffles::internal::instructions;
use itertools::Itertools;
use std::fmt;

/// Two distances within this factor of each other are called about the same.
const ALIKE: f64 = 1.1;

/// One routine, with its time and the total variation that it leaves.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Proposal {
    /// What to do.
    pub routine: Routine,
    /// The time that it takes.
    pub seconds: f64,
    /// What is sure of its distance: a value, or a range that holds at 95%.
    pub distance: Value,
    /// The best estimate of the distance, within that range. It is no bound.
    pub estimate: f64,
    /// Whether the distance was too small to measure, or has not been measured yet, so that the estimate is
    /// carried on from a model of single cards and pairs.
    pub is_extrapolated: bool,
}

/// The answer to a [`Planner`](crate::Planner). It displays in words.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Plan {
    /// The number of cards.
    pub cards: usize,
    /// The best routine that was found. A search proves nothing about those that it did not try.
    pub best: Proposal,
    /// Those that could not be told from it, and are no simpler to remember.
    pub as_good: Vec<Proposal>,
    /// The best that repeating one move does in that time.
    pub single_move: Option<Proposal>,
    /// Routines that nothing quicker beats, from the quickest. The best is among them.
    pub frontier: Vec<Proposal>,
    /// The moves that it chose from.
    pub moves: Vec<Move>,
    /// Whether those and their times are assumptions, since none were given.
    pub assumes_moves: bool,
    /// Whether all the work was done.
    pub is_finished: bool,
    pub(super) goal: Goal,
    pub(super) subject: Subject,
}

impl Proposal {
    pub(super) fn new(
        routine: Routine,
        seconds: f64,
        belief: Belief,
        distance: Option<Value>,
    ) -> Self {
        let distance = distance.unwrap_or(Value::Bounds(ordered_bounds(0.0, 1.0)));
        Self {
            routine,
            seconds,
            distance,
            estimate: belief.value,
            is_extrapolated: belief.is_extrapolated,
        }
    }

    /// The points that nothing quicker beats. The best was measured better than any, so it stands whatever
    /// they say.
    pub(super) fn frontier(mut points: Vec<Self>, best: &Self) -> Vec<Self> {
        points.retain(|point| {
            point.seconds > best.seconds
                || (point.seconds < best.seconds && point.estimate > best.estimate)
        });
        points.push(best.clone());
        points.sort_by(|a, b| {
            a.seconds.total_cmp(&b.seconds).then(a.estimate.total_cmp(&b.estimate))
        });
        let mut lowest = f64::INFINITY;
        points.retain(|point| {
            let is_lower = point.estimate < lowest;
            lowest = lowest.min(point.estimate);
            is_lower
        });
        points
    }

    /// What to do, in order, a sentence each.
    pub fn steps(&self) -> Vec<String> {
        instructions(&self.routine).iter().map(|words| format!("{}.", capitalised(words))).collect()
    }

    /// The distance: its value if it has one, and otherwise `about` and its estimate.
    pub fn distance_in_words(&self) -> String {
        match self.distance {
            Value::Exact(_) | Value::Float(_) => self.distance.to_string(),
            _ => format!("about {}", rough(self.estimate)),
        }
    }

    pub(super) fn distance_in(&self, voice: Voice) -> String {
        let figure = points(in_hundredths(self.estimate, f64::round));
        match voice {
            Voice::Technical => self.distance_in_words(),
            Voice::Plain if self.distance.is_computed() => figure,
            Voice::Plain => format!("about {figure}"),
        }
    }
}

impl Plan {
    /// What was asked, in a line.
    pub fn title(&self) -> String {
        let goal = match self.goal {
            Goal::Within(seconds) => format!("the best mix in {seconds} s"),
            Goal::Threshold(threshold) => {
                format!("the quickest way to a total variation of {threshold}")
            }
        };
        format!("{}: {goal}", self.subject.cards_in_words(self.cards))
    }

    /// The threshold, if the plan is for one.
    pub fn threshold(&self) -> Option<f64> {
        if let Goal::Threshold(threshold) = self.goal { Some(threshold) } else { None }
    }

    /// What the best routine takes and leaves, and what is sure of that.
    pub fn verdict(&self) -> String {
        let Proposal { seconds, distance, estimate, .. } = &self.best;
        let sure = match distance {
            Value::Exact(_) | Value::Float(_) => String::new(),
            _ if distance.low() == 0.0 && distance.high() >= 1.0 => {
                " No bound is known.".to_owned()
            }
            _ if distance.high() >= 1.0 => {
                format!(
                    " It is at least {}, and no upper bound is known.",
                    distance.ends_in_words()[0]
                )
            }
            _ => format!(" It lies from {}.", distance.ends_in_words().join(" to ")),
        };
        let warning = match self.threshold() {
            Some(level) if *estimate > level && self.is_finished => {
                format!("No plan of up to {MAX_PLAN_MOVES} moves was found that reaches {level}. ")
            }
            Some(level) if *estimate > level => {
                format!("No plan has been found yet that reaches {level}. ")
            }
            None if *estimate > UNMIXED => {
                "No plan that was tried comes near to mixing the deck in that time. ".to_owned()
            }
            _ => String::new(),
        };
        format!(
            "{warning}This takes {seconds} s, and leaves a total variation of {}.{sure}",
            self.best.distance_in_words()
        )
    }

    /// How it compares with repeating one move, and with its closest rivals, a sentence each.
    pub fn comparisons(&self) -> Vec<String> {
        self.comparisons_in(Voice::Technical)
    }

    pub(super) fn comparisons_in(&self, voice: Voice) -> Vec<String> {
        let single = self.single_move.as_ref().map(|single| {
            let beside = match single.estimate / self.best.estimate {
                _ if single.routine == self.best.routine => {
                    return "No mix of moves was found that beats repeating this one.".to_owned();
                }
                ratio if ratio > 1e3 || single.estimate > UNMIXED && ratio > ALIKE => {
                    "far more".to_owned()
                }
                ratio if ratio > ALIKE => format!("{ratio:.1} times as much"),
                _ => "about the same".to_owned(),
            };
            format!(
                "Repeating the best single move, {}, leaves {} in {} s, which is {beside}.",
                voice.routine(&single.routine),
                single.distance_in(voice),
                single.seconds
            )
        });
        let rivals = (!self.as_good.is_empty()).then(|| {
            let others =
                self.as_good.iter().map(|other| voice.routine(&other.routine)).join(" or ");
            match voice {
                Voice::Technical => format!(
                    "It cannot be told apart from {others}, and is at least as simple to remember."
                ),
                Voice::Plain => format!("You would do about as well with {others}."),
            }
        });
        single.into_iter().chain(rivals).collect()
    }

    /// What the plan rests on, a sentence or two each.
    pub fn notes(&self) -> Vec<String> {
        let moves = self.moves.iter().map(|offered| format!("`{offered}`")).join(", ");
        let offered = match self.assumes_moves {
            true => format!(
                "The moves and their seconds are assumptions: {moves}. Time your own, and give each as in `--move riffle=2.5`; `cardmix audit` fits a riffle to your hands."
            ),
            false => format!("The moves and their seconds are {moves}."),
        };
        let mut notes = vec![offered];
        let shown = || self.frontier.iter().chain(&self.single_move);
        if shown().any(|point| !point.distance.is_computed()) {
            notes.push(format!("{ABOUT} Each range holds at 95%."));
        }
        if shown().any(|point| point.is_extrapolated) {
            notes.push("An estimate that could not be measured is extrapolated from a model of single cards and pairs.".to_owned());
        }
        if !self.is_finished {
            notes.push("The search was not finished, so there may be a better plan.".to_owned());
        }
        notes
    }
}

/// The numbered steps, the notation, the verdict and the notes.
impl fmt::Display for Plan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}\n", self.title())?;
        for (index, step) in self.best.steps().iter().enumerate() {
            writeln!(f, "{}. {step}", index + 1)?;
        }
        writeln!(f, "\nIn notation: {}", self.best.routine)?;
        write!(
            f,
            "{}\n\n{}",
            [vec![self.verdict()], self.comparisons()].concat().join("\n"),
            self.notes().join("\n")
        )
    }
}
