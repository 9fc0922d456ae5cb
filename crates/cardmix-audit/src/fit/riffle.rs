//! Fits the settings of `riffle` to single riffles, by matching moments.

use super::habits::Figures;
use super::tally::{THOUSANDTHS, are_most, sample_of, setting};
use super::words::Words;
use cardmix_engine::internal::Adjusted;
use cardmix_engine::{Error, Estimate};
use cardmix_shuffles::{HandRiffle, NeatRiffle, Routine};
use statrs::distribution::{ChiSquared, ContinuousCDF};

/// Every order of three cards but one is a single riffle, so such records show no style.
const FEWEST_CARDS: usize = 4;

/// Below this, many riffles leave the deck as it was and hide their cut, so only the neatness and
/// the bias are set.
const FEWEST_CARDS_FOR_HABITS: usize = 12;

/// With the cut or an end set, each setting keeps this many thousandths from what cannot be sampled.
const MARGIN: u64 = 10;

/// The style of recorded single riffles, with 95% intervals whose trials are the records. Those of
/// the top and bottom cards are exact. For the others that level is approximate.
///
/// # Examples
/// ```
/// # use cardmix_shuffles::{Riffle, Shuffle};
/// # use rand::{SeedableRng, rngs::Xoshiro256PlusPlus};
/// # let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
/// let mut audit = cardmix_audit::Audit::new(&cardmix_perm::Deck::distinct(20)?, 0)?;
/// for _ in 0..60 {
///     let mut cards: Vec<usize> = (0..20).collect();
///     Riffle::new().shuffle(&mut cards, &mut rng);
///     audit.record(&cards)?;
/// }
/// let fit = audit.report()?.fit.expect("these are single riffles");
/// assert!(fit.neatness.contains(0.5) && fit.bias.contains(0.5));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct RiffleFit {
    /// The chance that two successive cards come from different hands.
    pub neatness: Estimate,
    /// The share of the cards in the top packet.
    pub bias: Estimate,
    /// The standard deviation of the cut, in cards. Its interval is too narrow if the cut is
    /// sometimes wild, and the records are too few to show that.
    pub spread: Estimate,
    /// The chance that the top card stays on top.
    pub top: Estimate,
    /// The chance that the bottom card stays at the bottom.
    pub bottom: Estimate,
    /// A riffle with these figures. It sets the last three only if the first two do not explain them.
    pub routine: Routine,
    /// How these riffles differ from plain ones, in phrases such as "the bottom card rarely moves".
    pub habits: Vec<String>,
    /// A sentence for each way in which the routine does not suit the records.
    pub warnings: Vec<String>,
}

/// The records with one or two rising sequences.
#[derive(Clone, Default)]
pub(crate) struct SingleRiffles {
    words: Words,
    unmoved: u64,
}

impl SingleRiffles {
    pub(crate) fn add(&mut self, arrangement: &[usize], rising_sequences: usize) {
        match rising_sequences {
            1 => self.unmoved += 1,
            2 => self.words.add(arrangement),
            _ => {}
        }
    }

    pub(crate) fn fit(&self, cards: usize, records: u64) -> Result<Option<RiffleFit>, Error> {
        let moved = self.words.cuts.records();
        if moved == 0 || cards < FEWEST_CARDS || !are_most(moved + self.unmoved, records) {
            return Ok(None);
        }
        let figures = self.figures(cards);
        let mut routine = chain_riffle(&figures)?;
        let (mut habits, mut warnings) = (Vec::new(), Vec::new());
        if cards >= FEWEST_CARDS_FOR_HABITS {
            if !figures.suit_a_chain() {
                routine = hand_riffle(&figures)?;
            }
            habits = figures.habits();
            warnings = self.words.misfits(&Words::of_model(&routine, cards));
        }
        let Figures { neatness, bias, spread, top, bottom, .. } = figures;
        Ok(Some(RiffleFit { neatness, bias, spread, top, bottom, routine, habits, warnings }))
    }

    fn figures(&self, cards: usize) -> Figures {
        // A riffle that left the deck as it was may have had any cut, and changed hands once or
        // never. The value takes the mean of those cases, and each end of the interval the worst.
        let widened = |share: &dyn Fn(f64) -> Estimate, likely: f64, most: f64| {
            let mut estimate = share(likely);
            (estimate.low, estimate.high) = (share(0.0).low, share(most).high);
            estimate
        };
        let changes = |unknown: f64| self.words.changes.share(cards - 1, unknown, self.unmoved);
        let cut = |unknown: f64| self.words.cuts.share(cards, unknown, self.unmoved);

        let n = cards as f64;
        let records = self.words.cuts.records() + self.unmoved;
        let stays = |moved: u64| sample_of(records).proportion(moved + self.unmoved, records);
        Figures {
            cards,
            neatness: widened(&changes, (n - 1.0) / (n + 1.0), 1.0),
            bias: widened(&cut, n / 2.0, n),
            spread: self.spread(cards),
            top: stays(self.words.top_stays),
            bottom: stays(self.words.bottom_stays),
        }
    }

    fn spread(&self, cards: usize) -> Estimate {
        /// What never happens in r records may yet happen in 3.7 of r, at 97.5%.
        const UNSEEN: f64 = 3.7;
        /// Cuts are whole numbers, so a few may agree by luck. One might have been half a card off.
        const HIDDEN_SCATTER: f64 = 0.25;

        let records = self.words.cuts.records();
        let sample = sample_of(records);
        let variance = self.words.cuts.variance();
        let freedom = self.words.cuts.freedom();
        let Ok(law) = ChiSquared::new(freedom) else {
            return sample.estimate(0.0, 0.0, cards as f64 / 2.0).approximate();
        };
        let end = |scatter: f64, level: f64| (scatter / quantile(&law, level)).sqrt();
        let low = end(variance * freedom, 1.0 - sample.tail());
        let high = end(variance * freedom + HIDDEN_SCATTER, sample.tail());
        let high = high.max((UNSEEN / records as f64).sqrt());
        sample
            .estimate(variance.sqrt(), low, high.min(cards as f64 / 2.0).max(variance.sqrt()))
            .approximate()
    }
}

/// By bisection, since the library's own inverse fails in the lower tail of one degree of freedom.
fn quantile(law: &ChiSquared, level: f64) -> f64 {
    /// Enough for every digit that is printed.
    const HALVINGS: usize = 60;

    // By Markov's inequality the quantile is no higher than this.
    let (mut low, mut high) = (0.0, law.freedom() / (1.0 - level));
    for _ in 0..HALVINGS {
        let middle = f64::midpoint(low, high);
        if law.cdf(middle) < level { low = middle } else { high = middle }
    }
    high
}

/// The most changes of hand, in thousandths, that the smaller packet has cards for.
fn neatest(bias: f64) -> u64 {
    2 * (bias.min(1.0 - bias) * THOUSANDTHS as f64).round() as u64
}

fn chain_riffle(figures: &Figures) -> Result<Routine, Error> {
    let bias = setting(figures.bias.value, 1, THOUSANDTHS - 1)?;
    let neatness = setting(figures.neatness.value, 0, neatest(bias.into()))?;
    Ok(NeatRiffle::with_bias(neatness, bias)?.into())
}

fn hand_riffle(figures: &Figures) -> Result<Routine, Error> {
    // An end that was never seen to move is not taken to be fixed for ever: half a record is added
    // on each side.
    let end = |stays: Estimate| {
        let records = stays.trials as f64;
        setting((stays.value * records + 0.5) / (records + 1.0), 1, THOUSANDTHS - 1)
    };
    let bias = setting(figures.bias.value, MARGIN, THOUSANDTHS - MARGIN)?;
    let settings = HandRiffle::builder()
        .bias(bias)
        .spread((figures.spread.value * 100.0).round() / 100.0)
        .top(end(figures.top)?)
        .bottom(end(figures.bottom)?);
    let with_neatness = |neatness: f64| -> Result<Routine, Error> {
        let neatness = setting(neatness, MARGIN, neatest(bias.into()) - MARGIN)?;
        Ok(settings.neatness(neatness).build()?.into())
    };

    // Setting the cut and the ends moves the changes of hand a little. One trial measures by how much.
    let wanted = figures.neatness.value;
    let trial = Words::of_model(&with_neatness(wanted)?, figures.cards);
    let made = trial.changes.mean() / (figures.cards - 1) as f64;
    with_neatness(wanted + (wanted - made))
}
