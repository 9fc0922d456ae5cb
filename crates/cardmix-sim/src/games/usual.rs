//! Games after repeats of a routine, and the settings that serve where the user gives none.

use super::{BlindGuesses, Game, Score, guess_without_feedback};
use cardmix_engine::internal::{UsualTrials, invalid};
use cardmix_engine::{Error, Trials};
use cardmix_shuffles::{Cut, Gilbreath, Riffle, Routine, Shuffle};
use std::ops::RangeInclusive;

/// A step on a tiny deck still takes about as long as moving this many cards.
const LEAST_CARDS_A_STEP: u64 = 16;

impl Game {
    /// The cards of the usual deck.
    pub const USUAL_CARDS: usize = 52;

    /// The repeats over which riffles take the usual deck from unmixed to mixed.
    pub const USUAL_TIMES: RangeInclusive<u64> = 1..=10;

    /// The cards that the performer of [`Premo`](Self::Premo) usually may name.
    pub const USUAL_GUESSES: usize = 1;

    /// Gilbreath's shuffle for his trick, and a riffle for the other games.
    pub fn usual_routine(self) -> Routine {
        if self == Self::Gilbreath { Gilbreath::new().into() } else { Riffle::new().into() }
    }

    /// 100,000 trials, or fewer if that many would take over a second or so.
    pub fn usual_trials(cards: usize, routine: &Routine, times: u64) -> u64 {
        let cards = cards as u64;
        let steps = routine.step_count().max(1).saturating_mul(times);
        let moved = steps.saturating_mul(cards.max(LEAST_CARDS_A_STEP));
        let work = moved.saturating_add(cards.saturating_mul(cards));
        UsualTrials::Game.at(work.max(1) as f64)
    }

    /// The [`score`](Self::score) after `times` repeats of `routine`.
    ///
    /// # Errors
    /// If a step does not fit the deck, or as for [`play`](Self::play).
    ///
    /// # Examples
    /// ```
    /// use cardmix_sim::{Game, Trials};
    ///
    /// let (cards, routine) = (Game::USUAL_CARDS, Game::Gilbreath.usual_routine());
    /// assert_eq!(Game::usual_trials(cards, &routine, 1), 100_000);
    /// let score = Game::Gilbreath.score_after(cards, &routine, 1, &Trials::new(100))?;
    /// assert_eq!(score.estimate.value, 1.0);
    /// # Ok::<(), cardmix_sim::Error>(())
    /// ```
    pub fn score_after(
        self,
        cards: usize,
        routine: &Routine,
        times: u64,
        trials: &Trials,
    ) -> Result<Score, Error> {
        routine.check(cards)?;
        self.score(cards, routine.times(times), trials)
    }

    /// A game of guessing after `times` repeats of `routine`, where no card is shown until all are
    /// guessed.
    ///
    /// # Errors
    /// If this is no game of guessing, or as for [`guess_without_feedback`].
    pub fn without_feedback(
        self,
        cards: usize,
        routine: &Routine,
        times: u64,
    ) -> Result<BlindGuesses, Error> {
        let repeats = routine.repeated(times)?;
        let whole = match self {
            Self::Guess => repeats,
            Self::GuessAfterCut => Routine::sequence([repeats, Cut::Binomial.into()])?,
            _ => return Err(invalid("only a game of guessing can be played without feedback")),
        };
        guess_without_feedback(cards, &whole)
    }
}
