//! A small deck as an array of bytes, which needs no allocation.

use cardmix_engine::internal::TrialRng;
use cardmix_shuffles::{FisherYates, Shuffle};

/// A card, or a position. Decks are small enough for a byte, which shuffles fastest.
pub(super) type Card = u8;

/// Room for a deck, of which only the first places are used.
pub(super) type Cards = [Card; 128];

/// The cards in their starting order.
pub(super) const IN_ORDER: Cards = {
    let mut cards = [0; 128];
    let mut card = 0;
    while card < cards.len() {
        cards[card] = card as Card;
        card += 1;
    }
    cards
};

/// The inverse of an arrangement: the position of each card.
pub(super) fn positions_in(arrangement: &[Card]) -> Cards {
    let mut positions = IN_ORDER;
    for (position, &card) in arrangement.iter().enumerate() {
        positions[usize::from(card)] = position as Card;
    }
    positions
}
/// The first `cards` cards in a uniform order.
pub(super) fn fair_order(cards: usize, rng: &mut TrialRng) -> Cards {
    let mut order = IN_ORDER;
    FisherYates::new().shuffle(&mut order[..cards], rng);
    order
}
