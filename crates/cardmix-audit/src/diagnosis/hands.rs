//! Whether hands made the records: riffles, overhands, separate parts, and end cards that stay put.
//!
//! These checks only name a cause for records that have failed, so they are judgements of fit and carry
//! no p-value. Riffles are recognised by simulating plain ones with about as many rising sequences, and
//! asking whether every other count strays from fair little further than theirs does. Overhands are
//! recognised by the blocks that they keep together and put in reverse order.

use super::suspect::{Cause, Suspect};
use crate::counts::{Counts, Earlier};
use crate::fair::FairCounts;
use crate::finding::{Findings, names};
use crate::laws::CountLaw;
use crate::laws::tails::binomial_at_least;
use cardmix_engine::Error;
use cardmix_engine::internal::TrialRng;
use cardmix_shuffles::{Packets, Riffle, Shuffle};
use rand::SeedableRng;

/// Cards that a model shuffles in all, which is a thousand standard decks, and its fewest decks.
const MODEL_CARDS: usize = 52_000;
const FEWEST_MODEL_DECKS: usize = 50;

/// Real riffles are not plain ones, so a count may stray from fair this many times as far as the
/// model's does, and this many standard errors beyond that.
const ROUGHNESS: f64 = 2.0;
const STRAY: f64 = 4.0;

/// Clumps and strips keep many more neighbours together, and so make fewer descents.
const CLUMPINESS: f64 = 5.0;

/// No count here can tell more riffles than this from a fair deck.
const MOST_RIFFLES: u32 = 12;

/// An overhand puts about half of the neighbours that it parts in reverse order, where riffles and
/// the moves of single cards put far fewer, in the shuffle or in its inverse.
const LEAST_REVERSED: f64 = 0.42;

/// Swaps also keep neighbours and reverse half of the rest. But they leave more cards in place than
/// neighbours together, and scatter the others as far apart as a fair shuffle does.
const MOST_FIXED_PER_KEPT: f64 = 0.35;
const MOST_SCATTER: f64 = 0.75;

/// Covers the error of a model's chance that an end card stays.
const END_MARGIN: f64 = 0.04;

/// An end card that stays in this share of shuffles more than is fair would be noticed at the table.
const STRIKING_EXCESS: f64 = 0.1;

/// The counts of simulated riffles.
pub(crate) struct RiffleModel {
    each: Vec<Counts>,
    total: Counts,
}

impl RiffleModel {
    pub(crate) fn new(start: &[usize], packets: u64) -> Result<Self, Error> {
        let riffle = Riffle::with_packets(Packets::new(packets)?);
        let mut rng = TrialRng::seed_from_u64(packets);
        let mut earlier = Earlier::new(start);
        let mut model = Self { each: Vec::new(), total: Counts::default() };
        for _ in 0..(MODEL_CARDS / start.len()).max(FEWEST_MODEL_DECKS) {
            let mut cards = start.to_vec();
            riffle.shuffle(&mut cards, &mut rng);
            let counts = earlier.compare(&cards);
            model.each.push(counts);
            model.total += counts;
        }
        Ok(model)
    }

    /// The whole number of riffles that comes nearest to the records' rising sequences.
    pub(crate) fn nearest(start: &[usize], seen: &Counts) -> Result<Self, Error> {
        let rising = |counts: &Counts| counts.mean(counts.rising_sequences);
        let mut nearest = Self::new(start, 2)?;
        for riffles in 2..=MOST_RIFFLES {
            let model = Self::new(start, 1 << riffles)?;
            if (rising(&model.total) - rising(seen)).abs()
                >= (rising(&nearest.total) - rising(seen)).abs()
            {
                break;
            }
            nearest = model;
        }
        Ok(nearest)
    }

    /// Whether no count of the records strays much further from fair than the model's does.
    pub(crate) fn accounts_for(&self, seen: &Counts, fair: &FairCounts, ends: EndChances) -> bool {
        let explains = |count: fn(&Counts) -> f64, fair_mean: f64, factor: f64| {
            // The model's variance stands for that of the records too, which gives the standard error of
            // the difference between their two means.
            let modelled = self.total.mean(count(&self.total));
            let scatter: f64 = self.each.iter().map(|one| (count(one) - modelled).powi(2)).sum();
            let share = 1.0 / seen.records as f64 + 1.0 / self.total.records as f64;
            let error = (self.total.mean(scatter) * share).sqrt();
            let departure = (seen.mean(count(seen)) - fair_mean).abs();
            departure <= factor * (modelled - fair_mean).abs() + STRAY * error
        };
        // End cards are judged apart, since real riffles often hold one back.
        let inner_fixed =
            |counts: &Counts| counts.fixed_points - counts.top_stays - counts.bottom_stays;
        explains(|counts| counts.neighbours_kept, fair.neighbours_kept.mean(), CLUMPINESS)
            && explains(inner_fixed, fair.fixed_points.mean() - ends.top - ends.bottom, ROUGHNESS)
            && explains(|counts| counts.descents, fair.descents.mean(), CLUMPINESS)
            && explains(|counts| counts.covariance, 0.0, ROUGHNESS)
            && explains(
                |counts| counts.alike_neighbours,
                fair.alike_neighbours.as_ref().map_or(0.0, CountLaw::mean),
                ROUGHNESS,
            )
    }
}

pub(crate) fn riffles_suspect() -> Suspect {
    Suspect::new(
        Cause::Riffles,
        "They look like too few riffles. Riffle more often: `cardmix mix` says how many times this deck needs.",
    )
}

/// Whether distinct cards have moved in blocks, as overhands move them.
pub(crate) fn look_like_overhands(seen: &Counts, cards: usize) -> bool {
    let kept = seen.mean(seen.neighbours_kept);
    let parted = (cards - 1) as f64 - kept;
    let reversed = (seen.mean(seen.rising_sequences) - 1.0).min(seen.mean(seen.descents));
    let fair_distance = (cards + 1) as f64 / 3.0;
    let stay_near =
        seen.mean(seen.neighbour_distance) - kept < MOST_SCATTER * fair_distance * parted;
    let move_together = seen.mean(seen.fixed_points) < MOST_FIXED_PER_KEPT * kept;
    parted > 0.0 && reversed >= LEAST_REVERSED * parted && (stay_near || move_together)
}

pub(crate) fn overhand_suspect() -> Suspect {
    Suspect::new(
        Cause::Overhand,
        "These are not riffles: they look like overhands or cuts, which keep blocks of cards together. A standard deck needs dozens or even hundreds of overhands, so riffle it instead.",
    )
}

pub(crate) fn parts_suspect(upper_cards: usize) -> Suspect {
    let sentence = format!(
        "No card ever moves between the top {upper_cards} and the rest. Exchange cards between the parts and shuffle again, or in a program, check the bounds of the loop."
    );
    Suspect::new(Cause::Parts, sentence)
}

/// At least the chance that a fair shuffle leaves the same kind at each end.
#[derive(Clone, Copy)]
pub(crate) struct EndChances {
    pub(crate) top: f64,
    pub(crate) bottom: f64,
}

/// The ends whose card stays more often than the other cards do, and than the riffles would make it.
pub(crate) fn end_suspects(
    findings: &Findings,
    seen: &Counts,
    fixed_excess: f64,
    riffles: Option<&RiffleModel>,
) -> Vec<Suspect> {
    let suspect = |name: &str, end: &str, stays: fn(&Counts) -> f64| {
        let test = findings.failure(name)?.test;
        // Among other signs of a poor shuffle, an end that stays only a little is not the cause.
        if findings.failure(names::NEIGHBOURS_KEPT).is_some()
            && test.observed < test.expected + STRIKING_EXCESS
        {
            return None;
        }

        // Allow for what the riffles, or a general excess of fixed cards, would leave at this end.
        let by_riffles =
            riffles.map_or(0.0, |model| model.total.mean(stays(&model.total)) + END_MARGIN);
        let explained = by_riffles.max(test.expected + ROUGHNESS * fixed_excess.max(0.0));
        if binomial_at_least(stays(seen) as u64, seen.records, explained) > findings.level {
            return None;
        }
        let sentence = format!(
            "The {end} card stays put in {:.0}% of shuffles, against a fair {:.1}%. In a program, check the bounds of the loop; by hand, cut or strip between riffles.",
            100.0 * test.observed,
            100.0 * test.expected
        );
        Some(Suspect::new(Cause::EndCard, sentence))
    };
    let top = suspect(names::TOP_CARD_STAYS, "top", |counts| counts.top_stays);
    let bottom = suspect(names::BOTTOM_CARD_STAYS, "bottom", |counts| counts.bottom_stays);
    top.into_iter().chain(bottom).collect()
}
