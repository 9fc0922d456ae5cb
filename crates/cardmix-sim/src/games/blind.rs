//! Guessing without feedback.
//!
//! No guess tells the player anything, so each position is a bet of its own, and the best bet is the card
//! that is likeliest to be there. The best score is the sum of the largest entry in each column of the
//! one-card matrix.

use cardmix_distance::Float;
use cardmix_distance::internal::{capped, float};
use cardmix_engine::Error;
use cardmix_engine::internal::invalid;
use cardmix_perm::Deck;
use cardmix_shuffles::Routine;

/// The error that a step adds to a row of its matrix, for each card: see `Model::card_matrix_float`. It
/// is doubled to cover the products too.
const ERROR_A_CARD: f64 = 2.0 * cardmix_distance::internal::STEP_ERROR;

/// The best that a player can do who names a card for each position, and is shown none.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct BlindGuesses {
    /// For each position, the card to name, by where it began. A card may be named more than once.
    pub guesses: Vec<usize>,
    /// The mean number of those that are right.
    pub score: Float,
    /// The same with a fair deck: the copies of the commonest card, so 1 for distinct cards.
    pub fair: usize,
}

/// The best guesses without feedback after one pass of `routine`, and their score. Nothing is simulated,
/// and no strategy does better. It takes O(n³) for each step in the text.
///
/// # Errors
/// If there are no cards, or as for [`Routine::card_matrix_float`].
///
/// # Examples
/// ```
/// let best = cardmix_sim::guess_without_feedback(52, &"riffle^2".parse()?)?;
/// assert_eq!(format!("{:.4}", best.score.value()), "4.1778");
/// assert_eq!([best.guesses[0], best.guesses[51]], [0, 51]);
/// # Ok::<(), cardmix_sim::Error>(())
/// ```
pub fn guess_without_feedback(cards: usize, routine: &Routine) -> Result<BlindGuesses, Error> {
    if cards == 0 {
        return Err(invalid("this game needs at least 1 card, not 0 cards"));
    }
    guess_kinds(&Deck::distinct(cards)?, routine)
}

/// The same for the kinds of a deck, each of which is named by its first card.
pub(super) fn guess_kinds(deck: &Deck, routine: &Routine) -> Result<BlindGuesses, Error> {
    let cards = deck.len();
    let matrix = routine.card_matrix_float(cards)?;
    let mut by_kind: Vec<(usize, Vec<f64>)> = Vec::new();
    for (card, (row, &kind)) in matrix.rows().zip(deck.kinds()).enumerate() {
        match by_kind.get_mut(kind) {
            Some((_, sums)) => sums.iter_mut().zip(row).for_each(|(sum, chance)| *sum += chance),
            None => by_kind.push((card, row.to_vec())),
        }
    }
    let mut guesses = vec![0; cards];
    let mut chances = vec![0.0; cards];
    for (card, row) in by_kind {
        for (position, chance) in row.into_iter().enumerate() {
            if chance > chances[position] {
                guesses[position] = card;
                chances[position] = chance;
            }
        }
    }
    // The entries that are chosen may come from every row.
    let error = ERROR_A_CARD * (cards * cards) as f64 * routine.step_count() as f64;
    Ok(BlindGuesses {
        guesses,
        score: capped(float(chances.iter().sum(), error), cards as f64),
        fair: deck.counts().into_iter().max().unwrap_or(0),
    })
}
