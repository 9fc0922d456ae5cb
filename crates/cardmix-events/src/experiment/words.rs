//! An experiment and its results in words.

use super::Experiment;
use crate::{Chances, Error, Finding, Tally};
use cardmix_core::words::plural;
use cardmix_mixing::Value;
use cardmix_shuffles::Routine;
use std::fmt;

impl Experiment {
    /// The number of cards.
    pub fn cards(&self) -> usize {
        self.deck.len()
    }

    /// One pass.
    pub fn routine(&self) -> &Routine {
        &self.routine
    }

    /// The repeats of the routine.
    pub fn times(&self) -> u64 {
        self.times
    }

    /// The seed for whatever must be simulated.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// The shuffling in words, as in `shuffle riffle, 7 times`.
    pub fn shuffling(&self) -> String {
        format!("shuffle {}, {}", self.routine, plural(self.times, "time"))
    }
}

/// The number of cards, and their shuffling.
impl fmt::Display for Experiment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, {}", plural(self.cards() as u64, "card"), self.shuffling())
    }
}

impl Finding {
    /// What kind of number this is, and how it was found.
    pub fn source(&self) -> String {
        let trials = self.trials.map(|trials| match self.trials_met {
            Some(met) => format!("the {met} of {} that met the condition", plural(trials, "trial")),
            None => plural(trials, "trial"),
        });
        match (trials, &self.chance) {
            (Some(trials), Value::Bounds(_)) => format!("bounds at 95%: not seen in {trials}"),
            (Some(trials), _) => format!("estimate at 95%, from {trials}"),
            (None, chance) => format!("{}, {}", chance.kind(), self.method),
        }
    }
}

/// The chance, and its source.
impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} ({})", self.chance, self.source())
    }
}

/// A line for the chance after the shuffling, and one for a fair deck.
impl fmt::Display for Chances {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "The chance is {}.\nWith a fair deck it is {}.", self.shuffled, self.fair)
    }
}

impl Tally {
    /// What should be said beside any p-value of a tally.
    pub const CAUTION: &str = "\
The p-value holds only for an event chosen before the games, with every game counted. An event
chosen after the fact, because it stood out, overstates how unusual the tally is.";

    /// How this tally compares with the `fair` chance, in sentences that end with the
    /// [caution](Self::CAUTION).
    ///
    /// # Errors
    /// As for [`p_value`](Self::p_value).
    ///
    /// # Examples
    /// ```
    /// use cardmix_events::{Experiment, Tally};
    ///
    /// let two_cards = Experiment::new("2".parse()?, "riffle".parse()?);
    /// let on_top = two_cards.chance(&"position(1) = 1".parse()?)?;
    /// let verdict = Tally::new(9, 10)?.verdict(&on_top.fair.chance)?;
    /// assert!(verdict.starts_with("Seen in 9 of 10 games, where fair shuffles average 5.0."));
    /// # Ok::<(), cardmix_events::Error>(())
    /// ```
    pub fn verdict(self, fair: &Value) -> Result<String, Error> {
        let p_value = self.p_value(fair)?;
        let games = self.games() as f64;
        let expected = match fair.value() {
            Some(chance) => format!("{:.1}", chance * games),
            None => format!("at most {:.1}", fair.high() * games),
        };
        let p_value = match &p_value {
            _ if p_value.high() < 1e-250 => "below 1e-250".to_owned(),
            Value::Bounds(_) => format!("{p_value} (a range, as the fair chance is simulated)"),
            _ => p_value.to_string(),
        };
        Ok(format!(
            "Seen in {} of {}, where fair shuffles average {expected}.\nThe exact two-sided p-value is {p_value}.\n{}",
            self.seen(),
            plural(self.games(), "game"),
            Self::CAUTION
        ))
    }
}
