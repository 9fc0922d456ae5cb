//! The moves that a player offers, and the ways in which each can be done to the deck.

use crate::Error;
use crate::limits::MAX_MOVE_STEPS;
use cardmix_core::scanner::excerpt;
use cardmix_shuffles::internal::widest_grip;
use cardmix_shuffles::{Cut, HumanRiffle, Part, Parts, Restack, Routine, Strip};
use std::{fmt, ops::Range, str::FromStr};

/// Times are kept in whole thousandths of a second, so that they add up exactly.
pub(super) type Millis = u64;

/// No one move takes longer than this many seconds.
const LONGEST_MOVE: f64 = 3_600.0;

/// The seconds that the default moves are assumed to take. We know of no measurements.
const RIFFLE_SECONDS: f64 = 3.0;
const STRIP_SECONDS: f64 = 4.0;
const CUT_SECONDS: f64 = 2.0;
const RESTACK_SECONDS: f64 = 3.0;

/// Where equal parts would fill less than this share of the hands, a handful from either end is tried too.
const FULL_HANDS: f64 = 0.8;

/// A routine, and the time that it takes. It parses and prints as `ROUTINE=SECONDS`.
///
/// # Examples
/// ```
/// let neat: cardmix_mixing::Move = "riffle(neatness=0.7)=2.5".parse()?;
/// assert_eq!((neat.routine().to_string(), neat.seconds()), ("riffle(neatness=0.7)".to_owned(), 2.5));
/// # Ok::<(), cardmix_mixing::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Move {
    routine: Routine,
    time: Millis,
}

pub(super) fn in_millis(seconds: f64) -> Millis {
    (seconds * 1e3).round() as Millis
}

pub(super) fn in_seconds(time: Millis) -> f64 {
    time as f64 / 1e3
}

impl Move {
    /// A move that takes so many seconds, rounded to a thousandth.
    ///
    /// # Errors
    /// Unless the time is from 0.001 to 3,600 seconds, and the routine has from 1 to [`MAX_MOVE_STEPS`] steps.
    pub fn new(routine: impl Into<Routine>, seconds: f64) -> Result<Self, Error> {
        let routine = routine.into();
        let shown = excerpt(&routine.to_string());
        if !(0.001..=LONGEST_MOVE).contains(&seconds) {
            return Err(Error::invalid(format!(
                "the time of `{shown}` must be positive, from 0.001 to {LONGEST_MOVE} seconds, not {seconds}"
            )));
        }
        if !(1..=MAX_MOVE_STEPS).contains(&routine.step_count()) {
            return Err(Error::invalid(format!(
                "a move has 1 to {MAX_MOVE_STEPS} steps, but `{shown}` has {}",
                routine.step_count()
            )));
        }
        Ok(Self { routine, time: in_millis(seconds) })
    }

    /// What is done.
    pub fn routine(&self) -> &Routine {
        &self.routine
    }

    /// The time that it takes.
    pub fn seconds(&self) -> f64 {
        in_seconds(self.time)
    }

    /// A real person's riffle, a strip and a cut; and for a deck in parts, an exchange between them.
    pub(super) fn assumed(cards: usize, grip: usize) -> Result<Vec<Self>, Error> {
        let parts = cards.div_ceil(grip);
        let mut moves = vec![Self::new(HumanRiffle::new(), RIFFLE_SECONDS)?];
        if cards / parts >= Strip::new().packets() {
            moves.push(Self::new(Strip::new(), STRIP_SECONDS)?);
        }
        moves.push(Self::new(Cut::new(), CUT_SECONDS)?);
        if parts > 1 && cards >= 2 * parts {
            // The upper half of every part, and then the lower halves.
            let order = (0..2 * parts).step_by(2).chain((1..2 * parts).step_by(2));
            moves.push(Self::new(Restack::new(Vec::from_iter(order))?, RESTACK_SECONDS)?);
        }
        Ok(moves)
    }

    /// The ways to do it with hands that hold `grip` cards.
    pub(super) fn ways(&self, cards: usize, grip: usize) -> Result<Vec<Way>, Error> {
        let parts = cards.div_ceil(grip);
        let mut places = vec![Place::Whole];
        if widest_grip(&self.routine, cards) > grip {
            places = vec![Place::EachOf(parts)];
            if (cards.div_ceil(parts) as f64) < FULL_HANDS * grip as f64 {
                places.extend([0..grip, cards - grip..cards].map(Place::Only));
            }
        }
        let way = |place: Place| {
            let time = self.time * if place == Place::EachOf(parts) { parts as Millis } else { 1 };
            let way = Way {
                routine: self.routine.clone(),
                place,
                time,
                is_once_enough: self.routine.repeated(2)?.simplified() == self.routine.simplified(),
            };
            way.repeated(1)?.check(cards)?;
            Ok(way)
        };
        places.into_iter().map(way).collect()
    }
}

impl FromStr for Move {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let number = |time: &str| time.trim().trim_end_matches('s').trim_end().parse::<f64>().ok();
        match text.rsplit_once('=').and_then(|(routine, time)| Some((routine, number(time)?))) {
            Some((routine, seconds)) => Self::new(routine.parse::<Routine>()?, seconds),
            None => Err(Error::invalid(format!(
                "`{}` does not end with its time: write a routine, `=` and the seconds, as in `riffle=3`",
                excerpt(text)
            ))),
        }
    }
}

impl fmt::Display for Move {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}={}", self.routine, self.seconds())
    }
}

/// Which cards a move is done to.
#[derive(Debug, Clone, PartialEq, Eq)]
enum Place {
    Whole,
    EachOf(usize),
    Only(Range<usize>),
}

/// A move as it is done to this deck. A plan is a sequence of these.
#[derive(Debug, Clone)]
pub(super) struct Way {
    routine: Routine,
    place: Place,
    pub(super) time: Millis,
    /// Whether twice in a row is no better than once, as with a uniform cut.
    pub(super) is_once_enough: bool,
}

impl Way {
    /// So many in a row, for which the deck is split only once.
    pub(super) fn repeated(&self, times: u64) -> Result<Routine, Error> {
        let run = self.routine.repeated(times)?;
        Ok(match &self.place {
            Place::Whole => run,
            Place::EachOf(parts) => Parts::new(*parts, run)?.into(),
            Place::Only(positions) => Part::new(positions.clone(), run)?.into(),
        })
    }
}
