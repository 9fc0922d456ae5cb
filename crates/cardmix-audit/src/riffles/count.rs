//! The likeliest number of riffles.
//!
//! k riffles are one shuffle with a = 2ᵏ packets (Bayer and Diaconis, 1992), so this maximises the
//! likelihood over whole numbers a, and reports log₂a.

use cardmix_engine::Error;
use cardmix_shuffles::Packets;

/// Half the 95% point of χ² with one degree of freedom: how far below its peak the log likelihood
/// may fall within the interval.
const DROP: f64 = 1.920_729_410_347_062;

/// This many packets stand for a fair deck.
pub(super) const FAIR: u64 = 1 << 50;

/// A search ends when its ends differ by one part in this many, which is 0.0004 riffles.
const RESOLUTION: u64 = 4096;

/// A peak of the log likelihood ratio below this is rounding, and the deck looks fair.
const FLAT: f64 = 1e-9;

/// How many riffles some records look like: log₂ of the number of packets that makes them likeliest,
/// with the 95% interval from the likelihood ratio. That level is approximate for a few records. The
/// interval reaches halfway to the next numbers of packets that do not fit, so it has some width.
///
/// A figure is `None` where the records do not bound it: fair decks have no upper end. All are
/// `None` if riffles do not account for the records, and for repeated cards unless each record is a
/// whole deck that was shuffled from the same sorted one.
///
/// # Examples
/// ```
/// # use cardmix_shuffles::{Riffle, Shuffle};
/// # use rand::{SeedableRng, rngs::Xoshiro256PlusPlus};
/// # let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
/// let mut audit = cardmix_audit::Audit::new(&cardmix_perm::Deck::distinct(20)?, 0)?;
/// for _ in 0..30 {
///     let mut cards: Vec<usize> = (0..20).collect();
///     Riffle::new().times(3).shuffle(&mut cards, &mut rng);
///     audit.record(&cards)?;
/// }
/// assert_eq!(audit.report()?.riffles.value.map(f64::round), Some(3.0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct RiffleCount {
    /// The likeliest number.
    pub value: Option<f64>,
    /// The fewest that fit.
    pub low: Option<f64>,
    /// The most that fit.
    pub high: Option<f64>,
    /// The records that it rests on. With repeated cards these are only the first, and with distinct
    /// cards they leave out the odd ones.
    pub decks: u64,
}

impl RiffleCount {
    pub(crate) const UNKNOWN: Self = Self { value: None, low: None, high: None, decks: 0 };

    /// The likeliest number of packets, if the records also rule out a fair deck.
    pub(crate) fn packets(&self) -> Option<u64> {
        self.high.and(self.value).map(|riffles| riffles.exp2().round() as u64)
    }
}

/// The numbers of packets that fit some records.
#[derive(Clone, Copy)]
pub(super) struct PacketRange {
    pub(super) best: u64,
    pub(super) fewest: u64,
    pub(super) most: u64,
    /// The log likelihood ratio of `best` to a fair deck.
    peak: f64,
}

impl PacketRange {
    /// The log likelihood ratio is −∞ for too few packets and tends to 0. With repeated cards it may
    /// dip below 0 on the way, so it can have more than one peak.
    pub(super) fn find(ln_ratio: impl Fn(&Packets) -> Result<f64, Error>) -> Result<Self, Error> {
        let height = |packets: u64| ln_ratio(&Packets::new(packets)?);

        // 1. Try every whole number of riffles.
        let mut heights = Vec::new();
        for riffles in 0..=FAIR.ilog2() {
            heights.push((1_u64 << riffles, height(1 << riffles)?));
        }
        let top = heights.iter().max_by(|a, b| a.1.total_cmp(&b.1)).map_or(FAIR, |top| top.0);

        // 2. Refine the peak between the neighbours of the best.
        let best = peak_between((top / 2).max(1), (2 * top).min(FAIR), &height)?;
        let peak = height(best)?.max(0.0);

        // 3. Go out from the outermost counts that fit, to the last that does.
        let fits = |packets: u64| Ok(height(packets)? >= peak - DROP);
        let fitting = || heights.iter().filter(|tried| tried.1 >= peak - DROP).map(|tried| tried.0);
        let fewest = fitting().fold(best, u64::min);
        let most = fitting().fold(best, u64::max);
        Ok(Self {
            best,
            fewest: last_that_fits(fewest, (fewest / 2).max(1), fits)?,
            most: if peak > DROP {
                last_that_fits(most, (2 * most).min(FAIR), fits)?
            } else {
                FAIR
            },
            peak,
        })
    }

    pub(super) fn in_riffles(&self, decks: u64) -> RiffleCount {
        RiffleCount {
            value: (self.peak > FLAT).then(|| (self.best as f64).log2()),
            low: Some((self.fewest as f64 - 0.5).max(1.0).log2()),
            high: (self.peak > DROP).then(|| (self.most as f64 + 0.5).log2()),
            decks,
        }
    }
}

fn is_narrow(low: u64, high: u64) -> bool {
    high - low <= 1 + low / RESOLUTION
}

/// The count that lies this share of the way from `low` to `high`, in riffles.
fn between(low: u64, high: u64, share: f64) -> u64 {
    ((low as f64 * (high as f64 / low as f64).powf(share)) as u64).clamp(low, high)
}

/// Ternary search, with its two probes near the middle so that each step nearly halves the range.
fn peak_between(
    mut low: u64,
    mut high: u64,
    height: &impl Fn(u64) -> Result<f64, Error>,
) -> Result<u64, Error> {
    while !is_narrow(low, high) {
        let left = between(low, high, 0.45).min(high - 2);
        let right = between(low, high, 0.55).clamp(left + 1, high - 1);
        if height(left)? > height(right)? { high = right } else { low = left + 1 }
    }
    Ok(if height(low)? > height(high)? { low } else { high })
}

/// Bisects from `inside`, which fits, towards `outside`.
fn last_that_fits(
    mut inside: u64,
    mut outside: u64,
    fits: impl Fn(u64) -> Result<bool, Error>,
) -> Result<u64, Error> {
    loop {
        let (low, high) = (inside.min(outside), inside.max(outside));
        if is_narrow(low, high) {
            return Ok(if fits(outside)? { outside } else { inside });
        }
        let middle = between(low, high, 0.5).clamp(low + 1, high - 1);
        if fits(middle)? { inside = middle } else { outside = middle }
    }
}
