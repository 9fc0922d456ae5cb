mod guessing;
mod places;
mod premo;
mod suits;

pub use premo::premo_suspects;
pub use suits::{SuitPattern, suit_patterns};

use crate::error::{Error, within};
use crate::limits::MAX_TABLE_CARDS;
use crate::{Estimate, Simulation, Trials};
use cardmix_perm::internal::fraction;
use cardmix_shuffles::{Cut, Gilbreath, Shuffle};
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
    /// The guess is the first card of the longest stretch of the old order that is still unseen.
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
                let score =
                    simulation.mean_with(trials, Some([1.0, cards as f64]), |cards, rng| {
                        if self == Self::Guess {
                            return guessing::score(cards);
                        }
                        Cut::Binomial.shuffle(cards, rng);
                        guessing::score_after_cut(cards)
                    });
                return Ok(score?.estimate());
            }
        };
        Ok(wins?.estimate(1))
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
                return Err(Error::invalid(format!(
                    "the guesses must be from 1 to the {cards} cards, not {guesses}"
                )));
            }
            _ if cards == 0 => "at least 1 card",
            Self::NewAge if !cards.is_multiple_of(2) => "an even number of cards",
            Self::Gilbreath if !cards.is_multiple_of(SUITS) => "four equal suits",
            _ => return Ok(()),
        };
        Err(Error::invalid(format!("this game needs {wanted}, not {cards} cards")))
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
