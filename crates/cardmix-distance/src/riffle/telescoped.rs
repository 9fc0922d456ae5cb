//! The riffle's exact total variation in O(n) big operations.
//!
//! Let R be the most rising sequences that are at least as likely as fair, and
//! t(j) = (−1)ʲ C(n, j) (R−j)ⁿ. The sums over Eulerian numbers telescope: at most R rising
//! sequences have fair chance Σ t(j) / n!, and shuffled chance
//! (a−R) C(a+n−R, n) / aⁿ · Σ t(j) / (a−R+j). The distance is the difference.

use super::LikelihoodRatio;
use cardmix_core::counting::{factorial, falling_factorial, fraction, power};
use cardmix_shuffles::Packets;
use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;
use std::ops::Range;

pub(super) fn total_variation(n: usize, packets: &Packets) -> BigRational {
    let a = packets.count();
    let shuffles = power(a.clone(), n);
    let last = last_likely_count(n, packets, &shuffles);
    let powers = Powers::new(last, n);
    let sums = Terms { n, last, offset: BigInt::from(a.clone()) - last, powers }.split(0..last);
    let spare = BigInt::from(factorial(last));
    let shuffled =
        sums.shuffled.sum / &spare * BigInt::from(falling_factorial(&(a + n - last), n - last + 1));
    let twos = shuffles.trailing_zeros().unwrap_or(0);
    let fair = (sums.fair.sum / spare * BigInt::from(&shuffles >> twos)) << twos;
    fraction(shuffled - fair, (factorial(n) * (shuffles >> twos)) << twos)
}

/// R: found in floats, and then confirmed or moved in exact arithmetic.
fn last_likely_count(n: usize, packets: &Packets, shuffles: &BigUint) -> usize {
    let (a, ratio) = (packets.count(), LikelihoodRatio::new(n, packets));
    let mut last =
        (1..n).take_while(|&descents| 2 * descents < n && ratio.ln(descents).0 >= 0.0).count() + 1;
    let mut scaled = falling_factorial(&(&a + n - last), n);
    while scaled < *shuffles {
        last -= 1;
        scaled = falling_factorial(&(&a + n - last), n);
    }
    loop {
        scaled = scaled * (&a - last) / (&a + n - last);
        if scaled < *shuffles {
            return last;
        }
        last += 1;
    }
}

/// mⁿ for every m up to a limit. Only a prime needs a power; the rest are products and shifts.
struct Powers {
    exponent: usize,
    of_odd: Vec<BigUint>,
}

impl Powers {
    fn new(limit: usize, exponent: usize) -> Self {
        let mut of_odd: Vec<BigUint> = Vec::new();
        for m in (1..=limit).step_by(2) {
            let factor = (3..=m.isqrt()).step_by(2).find(|factor| m % factor == 0);
            of_odd.push(factor.map_or_else(
                || power(m, exponent),
                |factor| &of_odd[factor / 2] * &of_odd[m / factor / 2],
            ));
        }
        Self { exponent, of_odd }
    }

    fn get(&self, m: usize) -> BigUint {
        &self.of_odd[(m >> m.trailing_zeros()) / 2] << (m.trailing_zeros() as usize * self.exponent)
    }
}

/// A run of terms whose coefficients follow from each other by a ratio of small numbers. Summing
/// them as a balanced tree keeps those ratios away from the huge powers for as long as possible.
struct Run {
    /// The products of the ratios' numerators and denominators.
    rise: BigInt,
    fall: BigInt,
    /// The sum, times `fall`, relative to the first coefficient.
    sum: BigInt,
}

impl Run {
    fn then(self, next: Self) -> Self {
        Self {
            sum: self.sum * &next.fall + next.sum * &self.rise,
            rise: self.rise * next.rise,
            fall: self.fall * next.fall,
        }
    }
}

struct Sums {
    fair: Run,
    shuffled: Run,
}

struct Terms {
    n: usize,
    last: usize,
    /// a − R.
    offset: BigInt,
    powers: Powers,
}

impl Terms {
    fn split(&self, terms: Range<usize>) -> Sums {
        if terms.len() > 1 {
            let middle = terms.start + terms.len() / 2;
            let (left, right) = (self.split(terms.start..middle), self.split(middle..terms.end));
            return Sums {
                fair: left.fair.then(right.fair),
                shuffled: left.shuffled.then(right.shuffled),
            };
        }
        let j = terms.start;
        let (rise, fall, divisor) =
            (-BigInt::from(self.n - j), BigInt::from(j + 1), &self.offset + j);
        let sum = BigInt::from(self.powers.get(self.last - j) * (j + 1));
        let shuffled = Run { rise: &rise * &divisor, fall: &fall * divisor, sum: sum.clone() };
        Sums { fair: Run { rise, fall, sum }, shuffled }
    }
}
