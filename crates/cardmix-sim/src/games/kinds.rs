//! Guessing the kind of each card, as at a blackjack table, where alike cards cannot be told apart.
//!
//! Counting cards pays even with a fair deck, so what a shuffle's leftover order is worth is the score above
//! that. As with [distinct cards](super::guessing), practice, the contest and the score share no trials.

use super::guessing::{
    CONTEST_STAGE, CONTEST_WORK, PRACTICE_STAGE, PRACTICE_WORK, Start, clear_leader, each_deck,
    stage,
};
use super::learner::Learner;
use super::{BlindGuesses, Game, GuessingStrategy, Score, blind};
use cardmix_distance::Float;
use cardmix_distance::internal::float;
use cardmix_engine::{Error, Simulation, Trials};
use cardmix_perm::Deck;
use cardmix_shuffles::{Routine, Shuffle};

const POSITIONS_STAGE: u64 = 2;

/// The cards that are seen in learning where each kind tends to lie: a tenth of a second.
const POSITIONS_WORK: u64 = 8_000_000;

/// The first is the usual one.
const CONTESTANTS: [GuessingStrategy; 3] =
    [GuessingStrategy::CommonestKind, GuessingStrategy::ByPosition, GuessingStrategy::Learned];

/// A game of guessing the kind of each card of a deck, which begins in the order given.
///
/// # Examples
/// ```
/// use cardmix_shuffles::Riffle;
/// use cardmix_sim::{KindGuessing, Trials};
///
/// let colours = KindGuessing::new("(R B)^26".parse()?)?;
/// assert_eq!(format!("{:.2}", colours.fair_score().value()), "30.04");
/// assert!(colours.score(Riffle::new(), &Trials::new(2_000))?.estimate.low > 31.0);
/// # Ok::<(), cardmix_sim::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct KindGuessing {
    deck: Deck,
}

/// What a player has learned in practice.
struct Player<'a> {
    kinds: &'a [usize],
    sizes: Vec<usize>,
    /// For each position and kind, its chance there over the copies that are expected from there on.
    hazards: Vec<Vec<f64>>,
    learner: Learner,
}

impl KindGuessing {
    /// The game with this deck.
    ///
    /// # Errors
    /// If it is empty, or has more than [`MAX_TABLE_CARDS`](crate::limits::MAX_TABLE_CARDS).
    pub fn new(deck: Deck) -> Result<Self, Error> {
        Game::Guess.check(deck.len())?;
        Ok(Self { deck })
    }

    /// The deck.
    pub fn deck(&self) -> &Deck {
        &self.deck
    }

    /// The best mean score with a fair deck, which comes of always naming a kind that has the most cards left.
    pub fn fair_score(&self) -> Float {
        let (sizes, cards) = (self.deck.counts(), self.deck.len());
        // The hands of each size that have at most `most` of every kind. Scaling keeps them within a float.
        let hands = |most: usize| {
            let mut ways = vec![1.0];
            for &size in &sizes {
                let mut wider = vec![0.0; ways.len() + size.min(most)];
                let mut choices = 0.5f64.powi(size as i32 / 2);
                for taken in 0..=size.min(most) {
                    wider[taken..]
                        .iter_mut()
                        .zip(&ways)
                        .for_each(|(sum, ways)| *sum += ways * choices);
                    choices *= (size - taken) as f64 / (taken + 1) as f64;
                }
                ways = wider;
            }
            ways
        };
        let all = hands(cards);
        // The mean of the most copies left is the sum over m of the chance that it exceeds m.
        let above = |most: usize| {
            let within = hands(most);
            (1..=cards)
                .map(|left| (1.0 - within.get(left).unwrap_or(&0.0) / all[left]) / left as f64)
                .sum::<f64>()
        };
        let score: f64 = (0..sizes.iter().copied().max().unwrap_or(0)).map(above).sum();
        float(score, 8.0 * (cards * cards) as f64 * f64::EPSILON * (1.0 + (cards as f64).ln()))
    }

    /// The mean number of kinds guessed right after one `shuffle`, where each card is shown after its guess. A
    /// better strategy may exist, so it is only a lower bound on what a player can win.
    ///
    /// # Errors
    /// If the trials are not valid, cannot reach their precision, or are cancelled.
    pub fn score(&self, shuffle: impl Shuffle + Sync, trials: &Trials) -> Result<Score, Error> {
        let cards = self.deck.len();
        if self.deck.is_distinct() {
            return Game::Guess.score(cards, shuffle, trials);
        }
        cardmix_engine::internal::Stages::check(trials)?;
        let simulation = Simulation::new(0..cards as u16, shuffle);
        let weighings = (cards * (cards + 1) / 2) as u64;
        let decks = |number: u64, most: u64| {
            each_deck(&simulation, Start::Uncut, &stage(trials, number, most), |deck, _| {
                deck.to_vec()
            })
        };
        let player = Player {
            kinds: self.deck.kinds(),
            sizes: self.deck.counts(),
            hazards: self.hazards(&decks(POSITIONS_STAGE, POSITIONS_WORK / cards as u64)?),
            learner: Learner::practised(cards, &decks(PRACTICE_STAGE, PRACTICE_WORK / weighings)?),
        };
        let contest = stage(trials, CONTEST_STAGE, CONTEST_WORK / weighings);
        let results = each_deck(&simulation, Start::Uncut, &contest, |deck, _| {
            CONTESTANTS.map(|strategy| player.right_guesses(strategy, deck))
        })?;
        let strategy = CONTESTANTS[clear_leader(&results).unwrap_or(0)];
        let score = simulation.bounded_mean(trials, 0.0..=cards as f64, |deck| {
            player.right_guesses(strategy, deck)
        })?;
        Ok(Score { estimate: score.estimate(), strategy: Some(strategy) })
    }

    /// The best guesses after one pass of `routine`, where no card is shown. Each is the first card of its kind.
    ///
    /// # Errors
    /// As for [`guess_without_feedback`](crate::guess_without_feedback).
    pub fn without_feedback(&self, routine: &Routine) -> Result<BlindGuesses, Error> {
        blind::guess_kinds(&self.deck, routine)
    }

    fn hazards(&self, decks: &[Vec<u16>]) -> Vec<Vec<f64>> {
        // One fair deck is counted too, so that no kind is ruled out anywhere.
        let fair = Vec::from_iter(
            self.deck.counts().iter().map(|&size| size as f64 / self.deck.len() as f64),
        );
        let mut table = vec![fair; self.deck.len()];
        for deck in decks {
            table
                .iter_mut()
                .zip(deck)
                .for_each(|(row, &card)| row[self.deck.kinds()[usize::from(card)]] += 1.0);
        }
        let mut onward = vec![0.0; self.deck.kind_count()];
        for row in table.iter_mut().rev() {
            for (count, onward) in row.iter_mut().zip(&mut onward) {
                *onward += *count;
                *count /= *onward;
            }
        }
        table
    }
}

impl Player<'_> {
    fn right_guesses(&self, strategy: GuessingStrategy, deck: &[u16]) -> f64 {
        if strategy == GuessingStrategy::Learned {
            return self.learner.right_kinds(deck, self.kinds).into();
        }
        let (mut left, mut right) = (self.sizes.clone(), 0.0);
        for (&card, hazards) in deck.iter().zip(&self.hazards) {
            let weight = |kind: usize| {
                left[kind] as f64
                    * if strategy == GuessingStrategy::ByPosition { hazards[kind] } else { 1.0 }
            };
            let guess = (0..left.len()).max_by(|&a, &b| weight(a).total_cmp(&weight(b)));
            let shown = self.kinds[usize::from(card)];
            right += f64::from(guess == Some(shown));
            left[shown] -= 1;
        }
        right
    }
}
