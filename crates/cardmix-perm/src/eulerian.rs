use crate::error::{Error, within};
use crate::limits::MAX_EULERIAN_CARDS;
use num_bigint::{BigInt, BigUint};
use num_traits::{One, Pow, Zero};

/// The number of permutations of `cards` cards with `descents` descents.
///
/// It is Σ (−1)ʲ C(n+1, j) (d+1−j)ⁿ over j ≤ d, and costs O(n) big powers.
///
/// # Errors
/// If `cards` is above [`MAX_EULERIAN_CARDS`].
///
/// # Examples
/// ```
/// assert_eq!(cardmix_perm::eulerian(4, 1)?, 11u32.into());
/// # Ok::<(), cardmix_perm::Error>(())
/// ```
pub fn eulerian(cards: usize, descents: usize) -> Result<BigUint, Error> {
    within("Eulerian numbers", cards, MAX_EULERIAN_CARDS)?;
    let Some(ascents) = cards.saturating_sub(1).checked_sub(descents) else {
        return Ok(BigUint::zero());
    };
    let fewer = descents.min(ascents);
    let mut sum = BigInt::zero();
    let mut signed_binomial = BigInt::one();
    for j in 0..=fewer {
        sum += &signed_binomial * Pow::pow(BigInt::from(fewer + 1 - j), cards);
        signed_binomial = -signed_binomial * (cards + 1 - j) / (j + 1);
    }
    Ok(sum.into_parts().1)
}

/// The Eulerian numbers for `cards` cards, indexed by descents. The row for no cards is `[1]`.
///
/// It costs O(n²) additions of numbers with up to n·log₂n bits.
///
/// # Errors
/// If `cards` is above [`MAX_EULERIAN_CARDS`].
///
/// # Examples
/// ```
/// assert_eq!(cardmix_perm::eulerian_row(3)?, [1u32, 4, 1].map(Into::into));
/// # Ok::<(), cardmix_perm::Error>(())
/// ```
pub fn eulerian_row(cards: usize) -> Result<Vec<BigUint>, Error> {
    within("Eulerian numbers", cards, MAX_EULERIAN_CARDS)?;
    // Rows are palindromes, so only the first half is carried along.
    let mut row = vec![BigUint::one()];
    for n in 3..=cards {
        if n % 2 == 1 {
            row.push(row[row.len() - 1].clone());
        }
        for d in (1..row.len()).rev() {
            let carried = &row[d - 1] * (n - d);
            row[d] *= d + 1;
            row[d] += carried;
        }
    }
    for d in row.len()..cards {
        row.push(row[cards - 1 - d].clone());
    }
    Ok(row)
}

/// The permutations of `cards` cards, by descents and then by their last value.
pub fn eulerian_by_last(cards: usize) -> Vec<Vec<BigUint>> {
    let mut counts = vec![vec![BigUint::one()]];
    for n in 2..=cards {
        // A new last value adds a descent just when it is below the old one.
        counts.push(vec![BigUint::ZERO; n - 1]);
        for descents in (0..n).rev() {
            let mut count: BigUint =
                descents.checked_sub(1).map_or(BigUint::ZERO, |fewer| counts[fewer].iter().sum());
            let (fewer, own) = counts.split_at_mut(descents);
            for (last, slot) in own[0].iter_mut().enumerate() {
                let old = std::mem::replace(slot, count.clone());
                count += old;
                if let Some(fewer) = fewer.last() {
                    count -= &fewer[last];
                }
            }
            counts[descents].push(count);
        }
    }
    counts
}
