//! An order's chance after riffles depends only on its rising sequences, so n classes stand for n! orders.

mod cycles;
mod eulerian_share;
mod float;
mod likelihood;
mod telescoped;

pub use likelihood::LikelihoodRatio;

use crate::error::{Error, afford_bits, afford_work, within};
use crate::limits::{MAX_CLASS_CARDS, MAX_EXACT_CARDS, MAX_FLOAT_CARDS};
use crate::tally::ExactTally;
use crate::{Float, Metric};
use cardmix_core::counting::{factorial, falling_factorial, fraction, ln_factorial, power};
use cardmix_core::work::multiplication_cost;
use cardmix_perm::eulerian_row;
use cardmix_shuffles::{Model, Packets, Permutation, Riffle, internal::labellings};
use num_bigint::BigUint;
use num_rational::BigRational;
use num_traits::Zero;

/// The law of one a-shuffle of distinct cards, and so of any number of riffles (Bayer and
/// Diaconis, 1992). An inverse shuffle is exactly as far from uniform.
///
/// # Examples
/// ```
/// use cardmix_distance::{Metric, RiffleLaw};
/// use cardmix_shuffles::Packets;
///
/// let once = RiffleLaw::new(4, &Packets::from_riffles(1)?)?;
/// assert_eq!(once.distance(Metric::TotalVariation)?.to_string(), "1/2");
///
/// let million = RiffleLaw::new(1_000_000, &Packets::from_riffles(30)?)?;
/// assert_eq!(format!("{:.9}", million.distance_float(Metric::TotalVariation).value()), "0.106933444");
/// # Ok::<(), cardmix_distance::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct RiffleLaw {
    cards: usize,
    packets: Packets,
}

impl RiffleLaw {
    /// The law of `cards` cards after one shuffle of `packets` packets.
    ///
    /// # Errors
    /// If `cards` is above [`MAX_FLOAT_CARDS`].
    pub fn new(cards: usize, packets: &Packets) -> Result<Self, Error> {
        within("cards", cards, MAX_FLOAT_CARDS, "use the asymptotic formula")?;
        Ok(Self { cards, packets: packets.clone() })
    }

    /// The number of cards.
    pub fn cards(&self) -> usize {
        self.cards
    }

    /// The number of packets.
    pub fn packets(&self) -> &Packets {
        &self.packets
    }

    /// The exact chance of a permutation: C(a+n−r, n)/aⁿ, if it leaves r rising sequences.
    ///
    /// # Errors
    /// If it is of another size, or as for [`Model::chance`].
    ///
    /// # Examples
    /// ```
    /// use cardmix_shuffles::{Packets, Permutation};
    ///
    /// let twice = cardmix_distance::RiffleLaw::new(3, &Packets::from_riffles(2)?)?;
    /// assert_eq!(twice.chance(&Permutation::identity(3)?)?.to_string(), "5/16");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn chance(&self, permutation: &Permutation) -> Result<BigRational, Error> {
        if permutation.len() != self.cards {
            return Err(Error::invalid(format!(
                "this law is of {} cards, but the permutation is of {}",
                self.cards,
                permutation.len()
            )));
        }
        Ok(Riffle::with_packets(self.packets.clone()).chance(permutation)?)
    }

    /// The exact distance from uniform. Total variation, separation and l∞ take O(n) big
    /// operations; the other two take O(n²), and are seldom fractions.
    ///
    /// # Errors
    /// If it is not a fraction; or beyond [`MAX_EXACT_CARDS`] (for l² and entropy,
    /// [`MAX_CLASS_CARDS`]) or [`MAX_EXACT_BITS`](crate::limits::MAX_EXACT_BITS).
    pub fn distance(&self, metric: Metric) -> Result<BigRational, Error> {
        within("cards for an exact distance", self.cards, MAX_EXACT_CARDS, "use floats")?;
        if self.cards < 2 {
            return Ok(BigRational::zero());
        }
        afford_bits(self.bits())?;
        let (n, a) = (self.cards, self.packets.count());
        // The reversed deck is the rarest, and the unmoved one the likeliest, and further off.
        match metric {
            Metric::TotalVariation => Ok(telescoped::total_variation(n, &self.packets)),
            Metric::Separation => {
                Ok(fraction(power(a.clone(), n) - falling_factorial(&a, n), power(a, n)))
            }
            Metric::LInfinity => Ok(fraction(
                falling_factorial(&(&a + n - 1u32), n) - power(a.clone(), n),
                power(a, n),
            )),
            _ => self.tally(metric)?.exact(),
        }
    }

    /// The distance from uniform in floats, in O(√n) time and O(1) memory. The relative error is
    /// below 10⁻¹⁰ for a total variation above 10⁻²⁵⁰, and each result states its own.
    pub fn distance_float(&self, metric: Metric) -> Float {
        float::distance(self.cards, &self.packets, metric)
    }

    /// The square of the l² distance, which is always a fraction, in O(n²) big operations.
    ///
    /// # Errors
    /// Beyond [`MAX_CLASS_CARDS`] or [`MAX_EXACT_BITS`](crate::limits::MAX_EXACT_BITS).
    pub fn chi_square(&self) -> Result<BigRational, Error> {
        Ok(self.tally(Metric::L2)?.square())
    }

    /// The exact chance of each number of rising sequences, indexed from 0 to n, in O(n²) big
    /// operations.
    ///
    /// # Errors
    /// Beyond [`MAX_CLASS_CARDS`] or [`MAX_EXACT_BITS`](crate::limits::MAX_EXACT_BITS).
    pub fn rising_sequence_law(&self) -> Result<Vec<BigRational>, Error> {
        let (weights, total) = riffle_weights(self, 8.0)?;
        let chances = eulerian_row(self.cards)?
            .into_iter()
            .zip(weights)
            .map(|(count, weight)| fraction(count * weight, total.clone()));
        Ok((self.cards > 0).then(BigRational::zero).into_iter().chain(chances).collect())
    }

    /// One entry of the [`rising_sequence_law`](Self::rising_sequence_law), at the same cost.
    ///
    /// # Errors
    /// As for that law.
    pub fn rising_sequence_chance(&self, count: usize) -> Result<BigRational, Error> {
        Ok(self.rising_sequence_law()?.into_iter().nth(count).unwrap_or_default())
    }

    /// The chance of exactly `count` rising sequences in floats, in O(1) for a large deck.
    pub fn rising_sequence_chance_float(&self, count: usize) -> Float {
        float::rising_sequence_chance(self.cards, &self.packets, count)
    }

    /// The size of n!·aⁿ.
    fn bits(&self) -> f64 {
        self.cards as f64 * self.packets.log2() + ln_factorial(self.cards) / std::f64::consts::LN_2
    }
    fn tally(&self, metric: Metric) -> Result<ExactTally, Error> {
        let (weights, total) = riffle_weights(self, 2.0)?;
        let mut tally = ExactTally::new(metric, factorial(self.cards), total);
        eulerian_row(self.cards)?
            .iter()
            .zip(&weights)
            .for_each(|(count, weight)| tally.add(count, weight));
        Ok(tally)
    }
}

/// The labellings that make one permutation, by its descents, and the number of them all. The
/// caller will spend `multiplications` on each.
///
/// # Errors
/// If that work is beyond the [`limits`](crate::limits).
pub fn riffle_weights(
    law: &RiffleLaw,
    multiplications: f64,
) -> Result<(Vec<BigUint>, BigUint), Error> {
    const INSTEAD: &str = "use floats, or a bound";
    let (n, a) = (law.cards, law.packets.count());
    within("cards for an exact sum over classes", n, MAX_CLASS_CARDS, INSTEAD)?;
    afford_bits(law.bits())?;
    afford_work(multiplications * n as f64 * multiplication_cost(law.bits()), INSTEAD)?;
    let mut weights = vec![labellings(n, &a, 0)];
    for d in 1..n {
        let last = &weights[d - 1];
        weights.push(if last.is_zero() { BigUint::zero() } else { last * (&a - d) / (&a + n - d) });
    }
    Ok((weights, power(a, n)))
}
