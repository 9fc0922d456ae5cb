//! The counts W and Z of Conger and Howald, section 4.

use crate::error::{Error, check_cards};
use cardmix_core::counting::fraction;
use cardmix_perm::Deck;
use num_integer::Integer;
use num_rational::BigRational;

/// W: entry `[u][v]` is how often kind `u` lies just above kind `v`, less how often just below.
///
/// # Errors
/// Beyond [`MAX_CARDS`](crate::limits::MAX_CARDS).
///
/// # Examples
/// ```
/// let deck = "(ABAAABABB)".parse()?;
/// assert_eq!(cardmix_repeated::digraph_balance(&deck)?[0][1], 1);
/// assert_eq!(cardmix_repeated::pair_balance(&deck)?[0][1], 10);
/// # Ok::<(), cardmix_repeated::Error>(())
/// ```
pub fn digraph_balance(deck: &Deck) -> Result<Vec<Vec<i64>>, Error> {
    check_cards(deck.len())?;
    let mut balance = vec![vec![0; deck.kind_count()]; deck.kind_count()];
    for pair in deck.kinds().windows(2) {
        balance[pair[0]][pair[1]] += 1;
        balance[pair[1]][pair[0]] -= 1;
    }
    Ok(balance)
}

/// Z: entry `[u][v]` is the pairs with kind `u` anywhere above kind `v`, less those with it below.
/// O(n) for each kind.
///
/// # Errors
/// Beyond [`MAX_CARDS`](crate::limits::MAX_CARDS).
///
/// # Examples
/// ```
/// // R lies above B in three pairs, and below it in one.
/// assert_eq!(cardmix_repeated::pair_balance(&"R B R B".parse()?)?[0][1], 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn pair_balance(deck: &Deck) -> Result<Vec<Vec<i64>>, Error> {
    check_cards(deck.len())?;
    Ok(pairs(deck.kinds(), deck.kind_count()))
}

fn pairs(kinds: &[usize], kind_count: usize) -> Vec<Vec<i64>> {
    let (mut balance, mut above) = (vec![vec![0; kind_count]; kind_count], vec![0; kind_count]);
    for &lower in kinds {
        for (upper, count) in above.iter().enumerate() {
            balance[upper][lower] += count;
            balance[lower][upper] -= count;
        }
        above[lower] += 1;
    }
    balance
}

/// c₁: the chance that an a-shuffle turns `from` into `to` is 1/N + c₁/a + O(a⁻²), where N counts
/// the reorderings (theorem 1). O(n) for each kind.
///
/// # Errors
/// If the decks hold different cards, or beyond [`MAX_CARDS`](crate::limits::MAX_CARDS).
///
/// # Examples
/// ```
/// // Two cards stay in order with chance 1/2 + 1/(2a).
/// let deck = "1 2".parse()?;
/// assert_eq!(cardmix_repeated::first_order_coefficient(&deck, &deck)?.to_string(), "1/2");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn first_order_coefficient(from: &Deck, to: &Deck) -> Result<BigRational, Error> {
    check_cards(from.len())?;
    let (balance, counts) = (pairs(&from.kinds_of(to)?, from.kind_count()), from.counts());
    let theta: BigRational = from
        .kinds()
        .windows(2)
        .map(|pair| fraction(balance[pair[0]][pair[1]], counts[pair[0]] * counts[pair[1]]))
        .sum();
    Ok(theta * fraction(from.len(), from.reordering_count()? * 2u32))
}

/// Each entry over the counts of its two kinds, as whole numbers over the denominator returned.
pub(super) fn per_pair(
    balance: &[Vec<i64>],
    counts: &[usize],
) -> Result<(Vec<Vec<i64>>, u64), Error> {
    let too_fine = || {
        Error::invalid(
            "these kinds have too many different sizes for an exact κ₁; estimate κ₁ by simulation",
        )
    };
    let unit = counts
        .iter()
        .try_fold(1i64, |unit, &count| {
            Some(unit.lcm(&(count as i64))).filter(|&unit| unit < 1 << 24)
        })
        .ok_or_else(too_fine)?;
    let scaled = |(row, &upper): (&Vec<i64>, &usize)| {
        row.iter()
            .zip(counts)
            .map(|(entry, &lower)| entry * (unit / upper as i64) * (unit / lower as i64))
            .collect()
    };
    Ok((balance.iter().zip(counts).map(scaled).collect(), (unit * unit) as u64))
}

/// Divides the entries by their greatest common divisor, which is returned, or 1 if all are 0.
pub(super) fn reduce(matrix: &mut [Vec<i64>]) -> i64 {
    let shared = matrix.iter().flatten().fold(0, |shared, entry| entry.gcd(&shared)).max(1);
    matrix.iter_mut().flatten().for_each(|entry| *entry /= shared);
    shared
}
