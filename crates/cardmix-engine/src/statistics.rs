//! Statistics of shuffled cards that began in order as 0, 1, 2, and so on. Each is O(n).
//!
//! ```
//! use cardmix_engine::statistics::{fixed_points, neighbours_kept, rising_sequences};
//!
//! let cards: [u8; 5] = [0, 3, 4, 1, 2];
//! assert_eq!([rising_sequences(&cards), neighbours_kept(&cards), fixed_points(&cards)], [2, 2, 1]);
//! ```
//!
//! Other numbers cause no panic, but the result then means nothing.

mod followers;

use crate::internal::wave;

#[inline]
fn number(card: impl TryInto<usize>) -> usize {
    card.try_into().unwrap_or(usize::MAX)
}

#[inline]
fn byte(card: impl TryInto<usize>) -> u8 {
    u8::try_from(number(card)).unwrap_or(u8::MAX)
}

/// Whether the cards, their positions and any count of them fit a byte. The compiler then handles a
/// whole vector of cards at once, where a count in a `usize` would hold it to two or four.
#[inline]
fn fits_bytes<T>(cards: &[T]) -> bool {
    size_of::<T>() == 1 && cards.len() <= usize::from(u8::MAX)
}

#[inline]
fn count_in_a_byte(matches: impl Iterator<Item = bool>) -> usize {
    matches.map(u8::from).fold(0, u8::wrapping_add).into()
}

/// The number of rising sequences: the cards that come before the card just below them in number,
/// and the first card.
///
/// # Examples
/// ```
/// assert_eq!(cardmix_engine::statistics::rising_sequences(&[0, 3, 1, 4, 2]), 2);
/// ```
#[inline]
pub fn rising_sequences<T: Copy + TryInto<usize>>(cards: &[T]) -> usize {
    if cards.len() <= followers::MAX_CARDS {
        return cards.len() - followers::count(cards, byte);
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
///
/// # Examples
/// ```
/// assert_eq!(cardmix_engine::statistics::neighbours_kept(&[3, 4, 0, 1, 2]), 3);
/// ```
#[inline]
pub fn neighbours_kept<T: Copy + TryInto<usize>>(cards: &[T]) -> usize {
    if let [_, lower @ ..] = cards
        && fits_bytes(cards)
    {
        let is_kept = |(&a, &b): (&T, &T)| (byte(a).wrapping_add(1) == byte(b)) & (byte(b) > 0);
        return count_in_a_byte(cards.iter().zip(lower).map(is_kept));
    }
    cards.windows(2).filter(|pair| number(pair[0]).wrapping_add(1) == number(pair[1])).count()
}

/// The cards that are where they began.
///
/// # Examples
/// ```
/// assert_eq!(cardmix_engine::statistics::fixed_points(&[0, 2, 1, 3]), 2);
/// ```
#[inline]
pub fn fixed_points<T: Copy + TryInto<usize>>(cards: &[T]) -> usize {
    if fits_bytes(cards) {
        let is_fixed = |(position, &card): (usize, &T)| position as u8 == byte(card);
        return count_in_a_byte(cards.iter().enumerate().map(is_fixed));
    }
    cards.iter().enumerate().filter(|&(position, &card)| position == number(card)).count()
}

/// Σ c(card)·c(position), where c(i) = cos(π(i + ½)/n): large while cards stay near their end of the
/// deck, or near the other end, as they do under overhand shuffles.
///
/// # Examples
/// ```
/// use cardmix_engine::statistics::cosine;
///
/// assert!(cosine(&[1, 0, 2, 3]) > 0.0 && cosine(&[3, 2, 1, 0]) < 0.0);
/// ```
pub fn cosine<T: Copy + TryInto<usize>>(cards: &[T]) -> f64 {
    cards
        .iter()
        .enumerate()
        .map(|(position, &card)| wave(position, cards.len()) * wave(number(card), cards.len()))
        .sum()
}
