//! Games and their scores in words.

use super::{BlindGuesses, Game, Score};
use std::fmt;

const LOWER_BOUND: &str = "\
Each strategy was chosen on trials that are not scored. A better one may exist, so a score is only a
lower bound on what a player can win: a low score does not show that a shuffle is safe.";

impl Game {
    /// What the score measures, such as `cards guessed right`.
    pub fn score_name(self) -> &'static str {
        match self {
            Self::Premo { .. } => "chance of finding the card",
            Self::Guess | Self::GuessAfterCut => "cards guessed right",
            Self::NewAge => "chance that the first pile wins",
            Self::Gilbreath => "chance that the trick works",
        }
    }
}

impl Score {
    /// What a reader needs to know of a table of scores like this one, beside the fair score.
    pub fn note(&self) -> String {
        let percent = (self.estimate.confidence * 1e12).round() / 1e10;
        let ranges = format!(
            "The scores are estimates, with ranges that hold at {percent}%; the fair deck's is computed."
        );
        if self.strategy.is_some() { format!("{ranges}\n{LOWER_BOUND}") } else { ranges }
    }
}

/// The estimate, and then any strategy, with the warning that a better one may exist.
impl fmt::Display for Score {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.estimate.fmt(f)?;
        match self.strategy {
            Some(strategy) => write!(f, "\nStrategy: {strategy}.\n{LOWER_BOUND}"),
            None => Ok(()),
        }
    }
}

impl BlindGuesses {
    /// What a reader needs to know of a table of these scores.
    pub const NOTE: &str = "\
The scores are computed, not simulated, and no strategy does better than naming the likeliest card
for each position.";
}

/// The score, beside that of a fair deck.
impl fmt::Display for BlindGuesses {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.score.fmt(f)?;
        write!(f, " cards guessed right at best, against {} with a fair deck", self.fair)
    }
}
