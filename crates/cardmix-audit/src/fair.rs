//! Holds the counts of whole decks against their laws for fair shuffles.
//!
//! A test takes the law of a count in one fair shuffle, and finds how far into the tails of the sum of
//! that law, once for each record, the observed sum lies. With repeated cards, rising sequences and
//! kept neighbours depend on which copy is which, so they are averaged over the ways to match the copies,
//! and the law for distinct cards gives a bound.

use super::counts::Counts;
use super::finding::{Finding, names};
use super::laws::kinds::KindCount;
use super::laws::tails::{binomial_at_least, normal_two_sided};
use super::laws::{CountLaw, Sum, distinct};
use cardmix_engine::Error;

/// The laws of the counts, for one deck.
pub(super) struct FairCounts {
    cards: usize,
    pub(super) rising_sequences: CountLaw,
    pub(super) neighbours_kept: CountLaw,
    pub(super) fixed_points: CountLaw,
    pub(super) descents: CountLaw,
    /// `None` for distinct cards.
    pub(super) alike_neighbours: Option<CountLaw>,
    covariance_step: f64,
}

/// The count that strays furthest from fair, among those that show a likeness between two orders.
pub(super) struct Likeness {
    pub(super) z_score: f64,
    pub(super) p_value: f64,
}

impl FairCounts {
    pub(super) fn new(sizes: &[usize], covariance_step: f64) -> Result<Self, Error> {
        let cards = sizes.iter().sum();
        let rising_sequences = distinct::rising_sequences(cards)?;
        let mut laws = Self {
            cards,
            neighbours_kept: distinct::neighbours_kept(cards),
            fixed_points: distinct::fixed_points(cards),
            descents: distinct::descents(&rising_sequences),
            rising_sequences,
            alike_neighbours: None,
            covariance_step,
        };
        if sizes.len() < cards {
            laws.fixed_points = KindCount::Matches.law(sizes);
            laws.descents = KindCount::Descents.law(sizes);
            laws.alike_neighbours = Some(KindCount::AlikeNeighbours.law(sizes));
        }
        Ok(laws)
    }

    /// The test of a count that is averaged over the matchings of alike cards, if there are any.
    fn matched_test(
        &self,
        name: &'static str,
        law: &CountLaw,
        counts: &Counts,
        sum: f64,
    ) -> Finding {
        if self.alike_neighbours.is_none() {
            return count_test(name, law, counts.records, sum);
        }
        let p_value = Sum::repeated(law, counts.records).p_value_of_average(sum);
        Finding::new(name, counts.mean(sum), law.mean(), p_value)
    }

    pub(super) fn rising_sequences_test(&self, counts: &Counts) -> Finding {
        let sum = counts.rising_sequences;
        self.matched_test(names::RISING_SEQUENCES, &self.rising_sequences, counts, sum)
    }

    pub(super) fn neighbours_kept_test(&self, counts: &Counts) -> Finding {
        let sum = counts.neighbours_kept;
        self.matched_test(names::NEIGHBOURS_KEPT, &self.neighbours_kept, counts, sum)
    }

    pub(super) fn fixed_points_test(&self, counts: &Counts) -> Finding {
        count_test("fixed points", &self.fixed_points, counts.records, counts.fixed_points)
    }

    pub(super) fn descents_test(&self, counts: &Counts) -> Finding {
        count_test("descents", &self.descents, counts.records, counts.descents)
    }

    /// Spearman's test. The statistic is symmetric, and its tails are lighter than the normal law's.
    pub(super) fn correlation_test(&self, counts: &Counts) -> Finding {
        let variance = counts.covariance_variance;
        let p_value = normal_two_sided(counts.covariance, variance, self.covariance_step);
        let greatest = (variance * counts.records as f64 * (self.cards - 1) as f64).sqrt();
        let correlation = if greatest > 0.0 { counts.covariance / greatest } else { 0.0 };
        let fault = if correlation > 0.0 {
            "cards that start early tend to come early"
        } else {
            "cards that start late tend to come early"
        };
        Finding::new(names::RANK_CORRELATION, correlation, 0.0, p_value).saying(fault)
    }

    /// Four tests of `counts` in one.
    pub(super) fn likeness(&self, counts: &Counts) -> Likeness {
        let tests = [
            self.rising_sequences_test(counts),
            self.neighbours_kept_test(counts),
            self.fixed_points_test(counts),
            self.correlation_test(counts),
        ];
        let least = tests.iter().map(|finding| finding.test.p_value).fold(1.0, f64::min);
        Likeness { z_score: self.greatest_z_score(counts), p_value: least * tests.len() as f64 }
    }

    /// How far the strongest of those four strays, in standard deviations.
    pub(super) fn greatest_z_score(&self, counts: &Counts) -> f64 {
        let z_score = |law: &CountLaw, sum: f64| Sum::repeated(law, counts.records).z_score(sum);
        let z_scores = [
            z_score(&self.rising_sequences, counts.rising_sequences),
            z_score(&self.neighbours_kept, counts.neighbours_kept),
            z_score(&self.fixed_points, counts.fixed_points),
            counts.covariance / counts.covariance_variance.sqrt().max(1.0),
        ];
        z_scores.into_iter().map(f64::abs).fold(0.0, f64::max)
    }
}

/// The test of a whole number that is summed over the records.
pub(super) fn count_test(name: &'static str, law: &CountLaw, records: u64, sum: f64) -> Finding {
    let p_value = Sum::repeated(law, records).p_value(sum);
    Finding::new(name, sum / records as f64, law.mean(), p_value)
}

/// The test of an end of the deck that keeps its kind, which it does with at most `chance` if fair.
pub(super) fn end_test(name: &'static str, stays: f64, records: u64, chance: f64) -> Finding {
    let p_value = binomial_at_least(stays as u64, records, chance);
    Finding::new(name, stays / records as f64, chance, p_value)
        .saying(format!("the {name} too often"))
}
