//! A lower bound for any shuffle, from an event that it makes too likely.
//!
//! # Derivation
//!
//! Total variation is the most by which any event is too likely, so every event gives a lower bound.
//! Choosing the event and measuring it on the same trials would overstate it. So there are three
//! independent samples, in which each trial gives a shuffled deck and a fair one.
//!
//! 1. **Learn** the tables of the statistics that have them ([`scores`]): ln of how much more often
//!    each cell comes after the shuffle.
//! 2. **Choose** the statistic and the threshold that part the two kinds of deck best.
//! 3. **Measure** that one event. It is fixed by now, so its two counts are binomial, and their
//!    shares are unbiased. The bound is the lower end of the one less the upper end of the other.
//!
//! A poor choice only weakens the bound. For another metric, the bound is the distance between the
//! two laws of "the event happens or not", since seeing less never raises a distance.

mod scores;

use crate::View;
use crate::shuffled::{AnyShuffle, each_shuffled};
use cardmix_distance::internal::ordered_bounds;
use cardmix_distance::{Bounds, Metric};
use cardmix_engine::internal::{Batch, Counts, Stages, run, run_stage};
use cardmix_engine::{Error, Estimate, Trials};
use cardmix_shuffles::{FisherYates, Shuffle};
use scores::{Scorer, Statistic};

/// The most trials that learn the tables, and that choose the event.
const PREPARATION: u64 = 20_000;

/// An event that is likelier after a shuffle than with a fair deck. The gap is a lower bound on the
/// distance, for any shuffle and any view.
///
/// The event is a statistic passing a threshold: rising sequences, neighbours kept together, card
/// positions, a cosine of them, parity, and a few more. One sample learns their tables, a second chooses the
/// statistic and the threshold, and the trials that are asked for measure only that.
///
/// # Examples
/// ```
/// use cardmix_distance::Metric;
/// use cardmix_shuffles::{Overhand, Shuffle};
/// use cardmix_engine::Trials;
/// use cardmix_estimate::{View, Witness};
///
/// let witness = Witness::find(&View::distinct(52), Overhand::new().times(100), &Trials::new(20_000))?;
/// assert!(witness.bounds(Metric::TotalVariation).low() > 0.9);
/// # Ok::<(), cardmix_engine::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Witness {
    /// The statistic, in words.
    pub statistic: &'static str,
    /// The event's chance after the shuffle.
    pub shuffled: Estimate,
    /// Its chance with a fair deck.
    pub fair: Estimate,
}

/// A statistic lying on one side of a threshold.
#[derive(Clone, Copy)]
struct Event {
    statistic: Statistic,
    threshold: f64,
    is_above: bool,
}

impl Witness {
    /// The best event found for one `shuffle`. A trial costs the shuffle and O(n).
    ///
    /// # Errors
    /// Beyond [`MAX_SIMULATED_CARDS`](crate::limits::MAX_SIMULATED_CARDS); or if the trials are not
    /// valid, cannot reach their precision, or are cancelled.
    ///
    /// # Examples
    /// ```
    /// use cardmix_engine::Trials;
    /// use cardmix_estimate::{View, Witness};
    /// use cardmix_shuffles::{Riffle, Shuffle};
    ///
    /// let witness = Witness::find(&View::distinct(52), Riffle::new().times(5), &Trials::new(2_000))?;
    /// assert!(witness.shuffled.low > witness.fair.high);
    /// # Ok::<(), cardmix_estimate::Error>(())
    /// ```
    pub fn find(view: &View, shuffle: impl Shuffle + Sync, trials: &Trials) -> Result<Self, Error> {
        Self::of_any(view, &|cards, rng| shuffle.shuffle(cards, rng), trials)
    }

    fn of_any(view: &View, shuffle: AnyShuffle, trials: &Trials) -> Result<Self, Error> {
        trials.check()?;
        let mut scorer = Scorer::new(view)?;
        let preparation = (trials.expected(0.5) / 4).clamp(8, PREPARATION);
        let start: Vec<u32> = (0..view.cards() as u32).collect();
        // Each trial gives a shuffled deck, and then a fair one.
        let each_pair = |batch: Batch, visit: &mut dyn FnMut(usize, &[u32])| {
            each_shuffled(&start, shuffle, batch, |_, cards, rng| {
                visit(0, cards);
                FisherYates::new().shuffle(cards, rng);
                visit(1, cards);
                Ok(())
            })
        };
        // 1. Each stage has a seed of its own.
        let tables = run_stage(&trials.stage(0, preparation), |batch| {
            let (mut counts, mut lists) = ([0, 1].map(|_| scorer.blank_table()), scorer.lists());
            each_pair(batch, &mut |side, cards| {
                scorer.count_cells(cards, &mut lists, &mut counts[side])
            })?;
            Ok(counts)
        })?;
        scorer.learn(&tables);
        // 2. Fresh decks, since the tables would flatter those that they were learnt from.
        let scores = run_stage(&trials.stage(1, preparation), |batch| {
            let (mut scores, mut lists) = ([Vec::new(), Vec::new()], scorer.lists());
            each_pair(batch, &mut |side, cards| {
                scorer
                    .score(cards, scorer.statistics(), &mut lists, |score| scores[side].push(score))
            })?;
            Ok(scores)
        })?;
        let event = best_event(scorer.statistics(), &scores);
        // 3. Only these trials reach the result.
        let batch = |batch| {
            let (mut hits, mut lists) = (Counts(vec![0, 0]), scorer.lists());
            each_pair(batch, &mut |side, cards| {
                scorer.score(cards, &[event.statistic], &mut lists, |score| {
                    hits.0[side] += u64::from((score > event.threshold) == event.is_above)
                });
            })?;
            Ok(hits)
        };
        let (hits, sample) = run(trials, batch, Counts::width)?;
        let [shuffled, fair] = [0, 1].map(|side| sample.proportion(hits.0[side], sample.len()));
        Ok(Self { statistic: event.statistic.name(), shuffled, fair })
    }

    /// The lower bound on a distance. It is statistical: it holds at the confidence of the trials.
    ///
    /// # Examples
    /// ```
    /// use cardmix_distance::Metric;
    /// use cardmix_engine::Trials;
    /// use cardmix_estimate::{View, Witness};
    /// use cardmix_shuffles::{Riffle, Shuffle};
    ///
    /// let witness = Witness::find(&View::distinct(52), Riffle::new().times(6), &Trials::new(2_000))?;
    /// // The truth is 0.614.
    /// assert!((0.5..0.614).contains(&witness.bounds(Metric::TotalVariation).low()));
    /// # Ok::<(), cardmix_estimate::Error>(())
    /// ```
    pub fn bounds(&self, metric: Metric) -> Bounds {
        // Each of the two ends fails at most half as often as the bound may.
        let low = least_distance(self.shuffled.low, self.fair.high, metric);
        ordered_bounds(low, metric.ceiling())
    }
}

/// What a witness's bound would be if its two chances were known exactly.
pub fn witness_centre(witness: &Witness, metric: Metric) -> f64 {
    // An event that was never seen may still happen about once in as many trials.
    let fair =
        witness.fair.value.max((witness.fair.trials as f64 + 1.0).recip().min(witness.fair.high));
    least_distance(
        witness.shuffled.value,
        if metric.ceiling().is_finite() { witness.fair.value } else { fair },
        metric,
    )
}

/// The least distance of a law that gives the chance `likely` to an event whose fair chance is `fair`.
fn least_distance(likely: f64, fair: f64, metric: Metric) -> f64 {
    let gap = likely - fair;
    let term =
        |chance: f64, fair: f64| if chance > 0.0 { chance * (chance / fair).log2() } else { 0.0 };
    match metric {
        _ if gap <= 0.0 => 0.0,
        Metric::TotalVariation => gap,
        // The outcomes outside the event fall short of their fair chance by this share.
        Metric::Separation => gap / (1.0 - fair),
        Metric::LInfinity => gap / fair.min(1.0 - fair),
        Metric::L2 => gap / (fair * (1.0 - fair)).sqrt(),
        Metric::Entropy => term(likely, fair) + term(1.0 - likely, 1.0 - fair),
        _ => 0.0,
    }
}

/// The widest gap between the two samples' distribution functions. Of equal gaps, the one with the
/// most room on either side is likeliest to hold up.
fn best_event(statistics: &[Statistic], scores: &[Vec<f64>; 2]) -> Event {
    let mut best = ((0, 0.0), Event { statistic: statistics[0], threshold: 0.0, is_above: true });
    for (index, &statistic) in statistics.iter().enumerate() {
        let signed = |side: usize| {
            scores[side]
                .iter()
                .skip(index)
                .step_by(statistics.len())
                .map(move |&score| (score, 2 * side as i64 - 1))
        };
        let mut merged: Vec<(f64, i64)> = signed(0).chain(signed(1)).collect();
        merged.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let span = merged[merged.len() - 1].0 - merged[0].0;
        let mut fair_surplus = 0i64;
        for pair in merged.windows(2) {
            // The fair decks at or below this score, less the shuffled ones.
            fair_surplus += pair[0].1;
            let merit = (fair_surplus.abs(), (pair[1].0 - pair[0].0) / span);
            // No threshold can part equal scores.
            if pair[0].0 < pair[1].0 && merit > best.0 {
                best = (
                    merit,
                    Event {
                        statistic,
                        threshold: f64::midpoint(pair[0].0, pair[1].0),
                        is_above: fair_surplus > 0,
                    },
                );
            }
        }
    }
    best.1
}
