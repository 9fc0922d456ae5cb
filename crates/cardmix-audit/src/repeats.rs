//! Records that come up more than once.
//!
//! A generator with s states can make only s orders, so N records hold about N²/2s equal pairs: the
//! birthday problem. Each record leaves a 64-bit fingerprint, and equal ones are counted at the end.

use super::finding::{Finding, names};
use super::laws::tails::{binomial_at_least, rare_events_at_least};
use crate::limits::MAX_REMEMBERED_RECORDS;
use cardmix_engine::internal::scramble;
use itertools::Itertools;
use statrs::function::gamma::gamma_ur;

/// Fingerprints in a block. Full blocks are sorted and never moved, so memory grows evenly.
const BLOCK: usize = 1 << 15;

/// The chance that two different records share a fingerprint, with room for an imperfect hash.
pub(super) const FALSE_MATCH: f64 = 4.0 / u64::MAX as f64;

/// Below this share of the outcomes, the expected repeats are the expected pairs to four digits.
const SPARSE: f64 = 1e-4;

/// The records that each outcome must expect, for their counts to be tested.
const FULL_OUTCOME: f64 = 50.0;

#[derive(Clone, Default)]
pub(super) struct Fingerprints {
    sorted_blocks: Vec<Vec<u64>>,
    latest: Vec<u64>,
    previous: Option<u64>,
    successive: u64,
}

/// What the fingerprints show.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Repeats {
    /// The records that were remembered.
    pub(super) records: u64,
    /// Those that equal an earlier one.
    pub(super) repeats: u64,
    /// Those that equal the one just before.
    pub(super) successive: u64,
    /// Pairs of equal records.
    pub(super) equal_pairs: u64,
    /// Pairs of records that could have been equal.
    pub(super) pairs: f64,
    /// The equal pairs that fair shuffles would give.
    pub(super) fair_pairs: f64,
}

impl Fingerprints {
    pub(super) fn is_full(&self) -> bool {
        self.len() >= MAX_REMEMBERED_RECORDS
    }

    fn len(&self) -> u64 {
        (self.sorted_blocks.len() * BLOCK + self.latest.len()) as u64
    }

    pub(super) fn add(&mut self, record: &[usize]) {
        if self.is_full() {
            return;
        }
        let fingerprint = fingerprint(record);
        self.successive += u64::from(self.previous.replace(fingerprint) == Some(fingerprint));
        self.latest.push(fingerprint);
        if self.latest.len() == BLOCK {
            self.latest.sort_unstable();
            self.sorted_blocks.push(std::mem::take(&mut self.latest));
        }
    }

    /// Counts the repeats, for records of which any two are equal with the chance `1 / outcomes`.
    pub(super) fn count(&self, outcomes: f64) -> Repeats {
        let mut latest = self.latest.clone();
        latest.sort_unstable();
        let pairs = pairs_among(self.len());
        let mut found = Repeats {
            records: self.len(),
            successive: self.successive,
            pairs,
            fair_pairs: pairs * (outcomes.recip() + FALSE_MATCH),
            ..Repeats::default()
        };
        for (copies, _) in self.sorted_blocks.iter().chain([&latest]).kmerge().dedup_with_count() {
            let copies = copies as u64;
            found.repeats += copies - 1;
            found.equal_pairs += copies * (copies - 1) / 2;
        }
        found
    }
}

pub(super) fn pairs_among(records: u64) -> f64 {
    records as f64 * records.saturating_sub(1) as f64 / 2.0
}

/// Four cards fill a word, since no deck has 2¹⁶ kinds.
pub(super) fn fingerprint(record: &[usize]) -> u64 {
    record.chunks(4).fold(scramble(record.len() as u64), |hash, cards| {
        scramble(hash ^ cards.iter().fold(1, |word, &kind| word << 16 | kind as u64))
    })
}

/// The number of different orders of a deck, which may be infinite in a float.
pub(super) fn orders_of(sizes: &[usize]) -> f64 {
    let ln_factorial = |count: usize| libm::lgamma(count as f64 + 1.0);
    let ln_alike: f64 = sizes.iter().copied().map(ln_factorial).sum();
    libm::exp(ln_factorial(sizes.iter().sum()) - ln_alike).round()
}

impl Repeats {
    /// The test for records that fall evenly on `outcomes` outcomes.
    ///
    /// The number of outcomes that are met is a sum of independent events (Vatutin and Mikhailov,
    /// 1982), so from one above its mean a binomial tail bounds that of the repeats (Hoeffding, 1956).
    pub(super) fn test(&self, outcomes: f64) -> Finding {
        let records = self.records as f64;
        if records < SPARSE * outcomes {
            return self.test_by_pairs();
        }
        let met = -outcomes * libm::expm1(records * libm::log1p(-outcomes.recip()));
        let events = records.min(outcomes);
        let missed = self.repeats - (records - events) as u64;
        let mean_missed = (events - met).max(FALSE_MATCH);
        let p_value = if missed as f64 >= mean_missed + 1.0 {
            binomial_at_least(missed, events as u64, mean_missed / events)
        } else {
            rare_events_at_least(missed, mean_missed)
        };
        Finding::new(names::REPEATS, self.repeats as f64, (records - met).max(0.0), p_value)
    }

    /// Pearson's test that the records fall evenly on `outcomes` outcomes, if each expects enough for the χ² law.
    /// The sum of the squared counts is that of the equal pairs.
    pub(super) fn evenness_test(&self, outcomes: f64) -> Option<Finding> {
        let (records, freedom) = (self.records as f64, outcomes - 1.0);
        (records >= FULL_OUTCOME * outcomes && outcomes > 2.0).then(|| {
            let chi_square =
                outcomes / records * (2.0 * self.equal_pairs as f64 + records) - records;
            let p_value =
                if chi_square > 0.0 { gamma_ur(freedom / 2.0, chi_square / 2.0) } else { 1.0 };
            Finding::new("counts of orders", chi_square / freedom, 1.0, p_value)
                .saying("some orders come too often")
        })
    }

    /// The test for any records: each repeats with at most its share of the fair pairs.
    pub(super) fn test_by_pairs(&self) -> Finding {
        let p_value = rare_events_at_least(self.repeats, self.fair_pairs);
        Finding::new(names::REPEATS, self.repeats as f64, self.fair_pairs, p_value)
    }

    /// The number of equally likely states that would give the pairs beyond the fair ones.
    pub(super) fn states(&self) -> f64 {
        self.pairs / (self.equal_pairs as f64 - self.fair_pairs).max(f64::MIN_POSITIVE)
    }

    /// How many copies of a typical record there are, itself included.
    pub(super) fn copies(&self) -> f64 {
        1.0 + 2.0 * self.equal_pairs as f64 / self.records.max(1) as f64
    }
}
