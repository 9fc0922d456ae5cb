//! What a number of records could have shown: the faults that they would catch nine times in ten.
//!
//! Each figure comes from the normal or Poisson approximation to one test, so it is rough.

use super::laws::tails::relative_entropy;
use super::laws::{CountLaw, distinct};
use super::repeats::Repeats;
use cardmix_engine::Error;
use cardmix_shuffles::Packets;
use statrs::distribution::{ContinuousCDF, Normal};

/// A normal variable exceeds minus this nine times in ten.
const NINE_IN_TEN: f64 = 1.28;

/// With this many expected, at least one rare event comes nine times in ten.
const SURE_EVENTS: f64 = 2.3;

/// More riffles than this leave nothing that any number of records could show.
const MOST_RIFFLES: u64 = 40;

/// Roughly the smallest faults that an audit of this size catches nine times in ten. A figure is
/// `None` if such records could not show that fault.
///
/// # Examples
/// ```
/// # use cardmix_shuffles::{FisherYates, Shuffle};
/// # use rand::{SeedableRng, rngs::Xoshiro256PlusPlus};
/// # let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
/// let mut audit = cardmix_audit::Audit::new(&cardmix_perm::Deck::distinct(20)?, 0)?;
/// for _ in 0..30 {
///     let mut cards: Vec<usize> = (0..20).collect();
///     FisherYates::new().shuffle(&mut cards, &mut rng);
///     audit.record(&cards)?;
/// }
/// // So few records would show four riffles, but not eight.
/// assert!(matches!(audit.report()?.reach.riffles, Some(4..8)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Reach {
    /// The most riffles that would show. It is given for whole decks of distinct cards.
    pub riffles: Option<u64>,
    /// The largest seed that would show, in bits.
    pub seed_bits: Option<u32>,
    /// One card that comes to one place this many times as often as it should would show.
    pub favour: Option<f64>,
}

/// The z that a normal variable exceeds with chance `tail`.
fn z_for(tail: f64) -> f64 {
    -Normal::standard().inverse_cdf(tail.clamp(f64::MIN_POSITIVE, 0.5))
}

/// The most riffles whose rising sequences would fail a two-sided test at `p_value`.
pub(super) fn riffles(
    fair: &CountLaw,
    cards: usize,
    records: u64,
    p_value: f64,
) -> Result<Option<u64>, Error> {
    let least_shift =
        (z_for(p_value / 2.0) + NINE_IN_TEN) * (fair.variance() / records as f64).sqrt();
    let mut most = None;
    for riffles in 1..=MOST_RIFFLES {
        let law =
            CountLaw::whole(distinct::rising_chances(cards, &Packets::from_riffles(riffles)?)?);
        if fair.mean() - law.mean() < least_shift {
            break;
        }
        most = Some(riffles);
    }
    Ok(most)
}

/// The largest seed whose repeats would fail a test at `p_value`.
pub(super) fn seed_bits(repeats: &Repeats, p_value: f64) -> Option<u32> {
    let mut needed = SURE_EVENTS;
    if repeats.fair_pairs > p_value {
        // Fair records may repeat too, so a few more are needed, and then some standard deviations.
        needed += z_for(p_value) + (z_for(p_value) + NINE_IN_TEN) * repeats.fair_pairs.sqrt();
    }
    let bits = (repeats.pairs / (needed + repeats.fair_pairs)).log2();
    (bits >= 1.0).then_some(bits as u32)
}

/// How many times its fair `chance` an event needs, to fail a test at `p_value`.
pub(super) fn favour(chance: f64, records: u64, p_value: f64) -> Option<f64> {
    /// The factor by which the search steps, and so its precision.
    const STEP: f64 = 1.002;

    let records = records as f64;
    let mut share = chance;
    while share < 1.0 {
        let low = share - NINE_IN_TEN * (share * (1.0 - share) / records).sqrt();
        if low > chance && records * relative_entropy(low, chance) >= -p_value.ln() {
            return Some(share / chance);
        }
        share *= STEP;
    }
    None
}
