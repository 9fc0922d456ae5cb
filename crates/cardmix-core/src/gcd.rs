//! Lehmer's greatest common divisor (Knuth, volume 2, algorithm 4.5.2 L).
//!
//! Reducing a fraction is most of the time of an exact distance, and num-bigint's gcd works a bit at
//! a time. Here Euclid's first quotients are found from the leading bits alone, and about sixty bits'
//! worth of them are then applied to the whole numbers in one pass.

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::Zero;

/// The leading bits that steer a pass. With a multiplier added they still fit an `i128`.
const LEADING_BITS: u64 = 125;

/// Multipliers stay below this, so that two products with a word, and a carry, fit an `i128`.
const LARGEST_MULTIPLIER: i128 = 1 << 62;

/// Some of Euclid's steps: each new number is its row times the two old ones.
type Steps = [[i128; 2]; 2];

/// The greatest common divisor, in O(n²) word operations for n words.
pub fn gcd(a: &BigUint, b: &BigUint) -> BigUint {
    let mut larger = a.max(b).to_u64_digits();
    let mut smaller = a.min(b).to_u64_digits();
    while smaller.len() > 2 {
        // 1. Take the same leading places of both, and run Euclid on them while that is safe.
        let dropped = bit_length(&larger) - LEADING_BITS;
        match leading_steps(shifted(&larger, dropped), shifted(&smaller, dropped)) {
            // 2. Do all those steps to the whole numbers at once.
            Some(steps) => apply(steps, &mut larger, &mut smaller),
            // 3. If the first quotient is too large for that, divide in full.
            None => {
                let remainder = from_words(&larger) % from_words(&smaller);
                larger = std::mem::replace(&mut smaller, remainder.to_u64_digits());
            }
        }
    }
    let (larger, smaller) = (from_words(&larger), from_words(&smaller));
    if smaller.is_zero() { larger } else { (larger % &smaller).gcd(&smaller) }
}

fn bit_length(words: &[u64]) -> u64 {
    64 * words.len() as u64 - words.last().map_or(0, |top| top.leading_zeros().into())
}

/// The number without its lowest `dropped` bits, which must leave fewer than 128.
fn shifted(words: &[u64], dropped: u64) -> i128 {
    let (first, bits) = ((dropped / 64) as usize, dropped % 64);
    let word = |index: usize| u128::from(words.get(first + index).copied().unwrap_or(0));
    ((word(0) >> bits) | (word(1) | word(2) << 64) << (64 - bits)) as i128
}

/// The steps that every pair of numbers with these leading bits begins with, if there are any.
fn leading_steps(mut larger: i128, mut smaller: i128) -> Option<Steps> {
    let [mut upper, mut lower]: Steps = [[1, 0], [0, 1]];
    let mut has_stepped = false;
    while smaller > 0 {
        let quotient = larger / smaller;
        if quotient >= LARGEST_MULTIPLIER {
            break;
        }
        let remainder = larger - quotient * smaller;
        let next = [upper[0] - quotient * lower[0], upper[1] - quotient * lower[1]];
        // The dropped bits can move a remainder by less than its largest multiplier. So the quotient
        // is right if the remainder is further than that from both 0 and the divisor.
        let doubt = next[0].abs().max(next[1].abs());
        if doubt >= LARGEST_MULTIPLIER || remainder < doubt || smaller - remainder < 2 * doubt {
            break;
        }
        (larger, smaller, upper, lower) = (smaller, remainder, lower, next);
        has_stepped = true;
    }
    has_stepped.then_some([upper, lower])
}

fn apply(steps: Steps, larger: &mut Vec<u64>, smaller: &mut Vec<u64>) {
    smaller.resize(larger.len(), 0);
    // Telling the compiler that the multipliers are words saves it half of each product.
    let [upper, lower] = steps.map(|row| row.map(|multiplier| i128::from(multiplier as i64)));
    let mut carries = [0i128; 2];
    for (first, second) in larger.iter_mut().zip(smaller.iter_mut()) {
        let old = [i128::from(*first), i128::from(*second)];
        let sums = [
            upper[0] * old[0] + upper[1] * old[1] + carries[0],
            lower[0] * old[0] + lower[1] * old[1] + carries[1],
        ];
        (*first, *second) = (sums[0] as u64, sums[1] as u64);
        carries = [sums[0] >> 64, sums[1] >> 64];
    }
    for words in [larger, smaller] {
        while words.last() == Some(&0) {
            words.pop();
        }
    }
}

fn from_words(words: &[u64]) -> BigUint {
    BigUint::new(words.iter().flat_map(|&word| [word as u32, (word >> 32) as u32]).collect())
}
