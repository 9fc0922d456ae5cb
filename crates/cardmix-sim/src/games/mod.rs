//! Games whose scores show what the order that a shuffle leaves is worth to a player.

mod blind;
mod guessing;
mod kinds;
mod learner;
mod places;
mod premo;
mod strategies;
mod suits;
mod usual;
mod words;

pub use blind::{BlindGuesses, guess_without_feedback};
pub use kinds::KindGuessing;
pub use premo::premo_suspects;
pub use strategies::GuessingStrategy;
pub use suits::{SuitPattern, suit_patterns};

use cardmix_audit::limits::MAX_TABLE_CARDS;
use cardmix_core::counting::fraction;
use cardmix_engine::internal::{EachTrial, invalid, within};
use cardmix_engine::{Error, Estimate, Simulation, Trials};
use cardmix_shuffles::{Gilbreath, Shuffle};
use guessing::Start;
use num_rational::BigRational;
use places::places;

const SUITS: usize = 4;

/// A game whose score shows how much order a shuffle leaves. The deck begins in a known order.
///
/// # Examples
/// ```
/// use cardmix_shuffles::{Riffle, Shuffle};
/// use cardmix_sim::{Game, Trials};
///
/// let wins = Game::NewAge.play(52, Riffle::new().times(7), &Trials::new(10_000))?;
/// assert!(wins.contains(0.81));
/// assert_eq!(Game::NewAge.fair_value(52)?.to_string(), "1/2");
/// # Ok::<(), cardmix_sim::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Game {
    /// The chance that Jordan's trick finds the card (Bayer and Diaconis, section 2). The shuffled
    /// deck is cut, its top card is put in at a binomial depth, and it is cut again.
    Premo {
        /// The cards that the performer may name.
        guesses: usize,
    },
    /// The mean number of cards guessed right, where each is shown after its guess (section 5.1).
    /// A [`GuessingStrategy`] that suits the shuffle is chosen on trials that are not scored. A better
    /// one may exist, so the score is only a lower bound on what a player can win.
    Guess,
    /// The same after a binomial cut. The first guess is blind, and the old order is then taken to
    /// begin at the card shown.
    GuessAfterCut,
    /// The chance that the first pile wins Doyle's solitaire. Passes through the deck take the upper
    /// half of the old order from its top, and the lower half from its bottom.
    NewAge,
    /// The chance that each four cards hold all four suits, from a deck stacked in rotation.
    Gilbreath,
}

/// The result of a [`Game`].
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Score {
    /// The score.
    pub estimate: Estimate,
    /// The strategy that was chosen, in a game of guessing.
    pub strategy: Option<GuessingStrategy>,
}

impl Game {
    /// The score after one `shuffle` of `cards` cards. A trial costs O(n), or O(n²) for guessing.
    ///
    /// # Errors
    /// If the game cannot be played with that many cards; or if the trials are not valid, cannot
    /// reach their precision, or are cancelled.
    pub fn play(
        self,
        cards: usize,
        shuffle: impl Shuffle + Sync,
        trials: &Trials,
    ) -> Result<Estimate, Error> {
        Ok(self.score(cards, shuffle, trials)?.estimate)
    }

    /// As [`play`](Self::play), with the strategy that earned the score.
    ///
    /// # Errors
    /// As for [`play`](Self::play).
    ///
    /// # Examples
    /// ```
    /// use cardmix_shuffles::Routine;
    /// use cardmix_sim::{Game, GuessingStrategy, Trials};
    ///
    /// let score = Game::Guess.score(52, "shelf".parse::<Routine>()?, &Trials::new(1_000))?;
    /// assert_eq!(score.strategy, Some(GuessingStrategy::SameDirection));
    /// assert!(score.estimate.low > 8.5);
    /// # Ok::<(), cardmix_sim::Error>(())
    /// ```
    pub fn score(
        self,
        cards: usize,
        shuffle: impl Shuffle + Sync,
        trials: &Trials,
    ) -> Result<Score, Error> {
        self.check(cards)?;
        let simulation = Simulation::new(0..cards as u16, shuffle);
        let wins = match self {
            Self::Premo { guesses } => simulation
                .histogram_with(trials, |cards, rng| premo::succeeds(cards, guesses, rng).into()),
            Self::NewAge => simulation.histogram(trials, |cards| first_pile_wins(cards).into()),
            Self::Gilbreath => {
                simulation.histogram(trials, |cards| cards.chunks(SUITS).all(has_every_suit).into())
            }
            Self::Guess | Self::GuessAfterCut => {
                let start = if self == Self::Guess { Start::Uncut } else { Start::Cut };
                let (strategy, estimate) = guessing::play(&simulation, cards, start, trials)?;
                return Ok(Score { estimate, strategy: Some(strategy) });
            }
        };
        Ok(Score { estimate: wins?.estimate(1), strategy: None })
    }

    /// The exact score with a fair deck.
    ///
    /// # Errors
    /// If the game cannot be played with that many cards.
    pub fn fair_value(self, cards: usize) -> Result<BigRational, Error> {
        self.check(cards)?;
        Ok(match self {
            Self::Premo { guesses } => fraction(guesses, cards),
            Self::Guess | Self::GuessAfterCut => (1..=cards).map(|left| fraction(1, left)).sum(),
            Self::NewAge => fraction(1, 2u32),
            Self::Gilbreath => Gilbreath::fair_trick_chance(cards, SUITS)?,
        })
    }

    fn check(self, cards: usize) -> Result<(), Error> {
        within("cards for a game", cards as u64, MAX_TABLE_CARDS as u64, "use fewer")?;
        let wanted = match self {
            Self::Premo { guesses } if !(1..=cards).contains(&guesses) && cards > 0 => {
                return Err(invalid(format!(
                    "the guesses must be from 1 to the {cards} cards, not {guesses}"
                )));
            }
            _ if cards == 0 => "at least 1 card",
            Self::NewAge if !cards.is_multiple_of(2) => "an even number of cards",
            Self::Gilbreath if !cards.is_multiple_of(SUITS) => "four equal suits",
            _ => return Ok(()),
        };
        Err(invalid(format!("this game needs {wanted}, not {cards} cards")))
    }
}

fn has_every_suit(group: &[u16]) -> bool {
    group.iter().fold(0, |seen, &card| seen | 1 << (usize::from(card) % SUITS)) == (1 << SUITS) - 1
}

fn first_pile_wins(cards: &[u16]) -> bool {
    let mut places = places(cards);
    let (first, second) = places.split_at_mut(cards.len() / 2);
    second.reverse();
    let finish = |pile: &[usize]| {
        (pile.windows(2).filter(|pair| pair[0] > pair[1]).count(), pile[pile.len() - 1])
    };
    finish(first) < finish(second)
}
