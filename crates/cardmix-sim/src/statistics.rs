//! Statistics of shuffled cards that began in order as 0, 1, 2, and so on. Each is O(n).
//!
//! ```
//! use cardmix_sim::statistics::{fixed_points, neighbours_kept, rising_sequences};
//!
//! let cards: [u8; 5] = [0, 3, 4, 1, 2];
//! assert_eq!([rising_sequences(&cards), neighbours_kept(&cards), fixed_points(&cards)], [2, 2, 1]);
//! ```
//!
//! Other numbers cause no panic, but the result then means nothing.

#[inline]
fn number(card: impl TryInto<usize>) -> usize {
    card.try_into().unwrap_or(usize::MAX)
}

/// The number of rising sequences: the cards that come before the card just below them in number,
/// and the first card.
#[inline]
pub fn rising_sequences<T: Copy + TryInto<usize>>(cards: &[T]) -> usize {
    if cards.len() <= 64 {
        // Cards that are absent lie last, so none of them begins a sequence.
        let mut places = [u8::MAX; 257];
        cards.iter().zip(0..).for_each(|(&card, place)| places[number(card) % 256] = place);
        let descents: u8 = (0..64).map(|card| u8::from(places[card] > places[card + 1])).sum();
        return cards.len().min(1 + usize::from(descents));
    }
    let mut awaited = vec![false; cards.len() + 1];
    let begins = |card: &&T| {
        let card = number(**card).min(cards.len() - 1);
        awaited[card + 1] = true;
        !awaited[card]
    };
    cards.iter().filter(begins).count()
}

/// The cards that still lie just above the card that they began above.
#[inline]
pub fn neighbours_kept<T: Copy + TryInto<usize>>(cards: &[T]) -> usize {
    cards.windows(2).filter(|pair| number(pair[0]).wrapping_add(1) == number(pair[1])).count()
}

/// The cards that are where they began.
#[inline]
pub fn fixed_points<T: Copy + TryInto<usize>>(cards: &[T]) -> usize {
    cards.iter().enumerate().filter(|&(position, &card)| position == number(card)).count()
}

/// Σ c(card)·c(position), where c(i) = cos(π(i + ½)/n): large while cards stay near their end of the
/// deck, or near the other end, as they do under overhand shuffles.
pub fn cosine<T: Copy + TryInto<usize>>(cards: &[T]) -> f64 {
    cards
        .iter()
        .enumerate()
        .map(|(position, &card)| wave(position, cards.len()) * wave(number(card), cards.len()))
        .sum()
}

pub(crate) fn wave(position: usize, cards: usize) -> f64 {
    libm::cos(std::f64::consts::PI * (position as f64 + 0.5) / cards as f64)
}
