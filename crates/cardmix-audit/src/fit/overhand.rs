//! Fits the p of `overhand` to single overhands: the share of the gaps that were cut.

use super::tally::{THOUSANDTHS, Tally, are_most, setting};
use cardmix_engine::{Error, Estimate};
use cardmix_shuffles::{Overhand, Routine};

/// With fewer cards, a fair order is too often an overhand by chance: one in three for four cards.
const FEWEST_CARDS: usize = 6;

/// The style of recorded single overhands, with an approximate 95% interval whose trials are the
/// records.
///
/// # Examples
/// ```
/// # use cardmix_shuffles::{Overhand, Shuffle};
/// # use rand::{SeedableRng, rngs::Xoshiro256PlusPlus};
/// # let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
/// let mut audit = cardmix_audit::Audit::new(&cardmix_perm::Deck::distinct(20)?, 0)?;
/// for _ in 0..60 {
///     let mut cards: Vec<usize> = (0..20).collect();
///     Overhand::new().shuffle(&mut cards, &mut rng);
///     audit.record(&cards)?;
/// }
/// let fit = audit.report()?.overhand_fit.expect("these are single overhands");
/// // Each of the 19 gaps is cut with chance p.
/// assert!((fit.cuts - 19.0 * fit.p.value).abs() < 0.1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct OverhandFit {
    /// The chance that a gap between two cards is cut.
    pub p: Estimate,
    /// The mean number of cuts in a shuffle.
    pub cuts: f64,
    /// The overhand with this p, to three places.
    pub routine: Routine,
    /// A sentence for each way in which the routine does not suit the records.
    pub warnings: Vec<String>,
}

#[derive(Clone, Default)]
pub(crate) struct SingleOverhands {
    cuts: Tally,
}

impl SingleOverhands {
    /// An order is one overhand just if every two neighbours either stay so or change sides.
    pub(crate) fn add(&mut self, cards: usize, rising_sequences: usize, kept: usize) {
        if rising_sequences + kept == cards {
            self.cuts.add(rising_sequences - 1);
        }
    }

    pub(crate) fn fit(&self, cards: usize, records: u64) -> Result<Option<OverhandFit>, Error> {
        let singles = self.cuts.records();
        if cards < FEWEST_CARDS || !are_most(singles, records) || self.cuts.mean() == 0.0 {
            return Ok(None);
        }
        let cuts = self.cuts.mean();
        let p = self.cuts.share(cards - 1, 0.0, 0);
        let routine = Overhand::with_cut_chance(setting(p.value, 1, THOUSANDTHS)?).into();

        // The model's cuts are binomial.
        let per_gap = p.value * (1.0 - p.value);
        let variance = (cards - 1) as f64 * per_gap;
        let fourth_moment = variance * (1.0 + 3.0 * (cards - 3) as f64 * per_gap);
        let mut warnings = Vec::new();
        if self.cuts.varies_unlike(variance, fourth_moment) {
            let mut warning = format!(
                "The number of cuts has a standard deviation of {:.1}, and of {:.1} in the model.",
                self.cuts.variance().sqrt(),
                variance.sqrt()
            );
            if self.cuts.variance() < variance {
                warning += &format!(" `strip(packets={:.0})` may suit them better.", cuts + 1.0);
            }
            warnings.push(warning);
        }
        Ok(Some(OverhandFit { p, cuts, routine, warnings }))
    }
}
