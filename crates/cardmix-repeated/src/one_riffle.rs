//! The chance that a single riffle turns one deck into another.
//!
//! A riffle of n cards is one of 2ⁿ equally likely words, which says from which packet each position
//! is filled. Once the cut is fixed, the words that make the target are the ways to interleave two
//! known packets into it, and a table over the cards taken from each packet counts those. Two riffles
//! have four packets, whose table is too large, so this does not go further.

use crate::count::{Count, afford_counts, with_count};
use crate::error::{Error, check_cards};
use cardmix_core::counting::{fraction, power};
use cardmix_perm::Deck;
use num_bigint::BigUint;
use num_rational::BigRational;

/// The exact chance that one riffle turns `from` into `to`, whether or not either is sorted. It
/// takes O(n³) additions at most. For an inverse riffle, exchange the decks.
///
/// # Errors
/// If the decks hold different cards, or beyond the [`limits`](crate::limits).
///
/// # Examples
/// ```
/// use cardmix_repeated::one_riffle_chance;
///
/// let chance = one_riffle_chance(&"1,1,2,2".parse()?, &"1,2,2,1".parse()?)?;
/// assert_eq!(chance.to_string(), "1/8");
/// # Ok::<(), cardmix_repeated::Error>(())
/// ```
pub fn one_riffle_chance(from: &Deck, to: &Deck) -> Result<BigRational, Error> {
    check_cards(from.len())?;
    let target = from.kinds_of(to)?;
    let n = from.len() as f64;
    // The tables of all the cuts have n³/6 cells, whose counts have n/2 bits on average.
    afford_counts(n / 2.0, n.powi(3) / 6.0, n, "estimate the chance by simulation")?;
    let words = with_count!(n, count_words(from.kinds(), &target));
    Ok(fraction(words, power(2u32, from.len())))
}

fn count_words<C: Count>(source: &[usize], target: &[usize]) -> BigUint {
    let mut words = C::zero();
    for cut in 0..=source.len() {
        let (top, bottom) = source.split_at(cut);
        words += &interleavings::<C>(top, bottom, target);
    }
    words.into()
}

/// The ways to interleave two packets into `target`.
fn interleavings<C: Count>(top: &[usize], bottom: &[usize], target: &[usize]) -> C {
    // In row `i`, `ways[j]` counts the ways to make the first `i + j` cards of the target from `i`
    // cards of the top packet and `j` of the bottom one.
    let mut ways = vec![C::zero(); bottom.len() + 1];
    ways[0] = C::one();
    for i in 0..=top.len() {
        for j in 0..=bottom.len() {
            // The cell still holds the row above, which counts only if the top packet's card fits.
            if i > 0 && top[i - 1] != target[i + j - 1] {
                ways[j].set_zero();
            }
            if j > 0 && bottom[j - 1] == target[i + j - 1] {
                let (before, rest) = ways.split_at_mut(j);
                rest[0] += &before[j - 1];
            }
        }
        if ways.iter().all(C::is_zero) {
            break;
        }
    }
    ways.swap_remove(bottom.len())
}
