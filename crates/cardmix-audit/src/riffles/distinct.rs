//! The number of riffles for distinct cards, whose likelihood depends only on the rising sequences.
//!
//! One record with more rising sequences than packets has likelihood 0, so a single slip in the log
//! would decide the estimate. Such records are set aside and named.

use super::count::{PacketRange, RiffleCount};
use crate::laws::distinct::rising_chances;
use cardmix_distance::internal::LikelihoodRatio;
use cardmix_engine::Error;
use cardmix_shuffles::Packets;

/// A count is odd if the whole file would show it with less than this chance.
const ODD_CHANCE: f64 = 1e-4;

/// At most one record in this many may be odd at each end of the range of counts.
const ODD_ONE_IN: u64 = 5;

/// The middle records alone give too narrow a range of packets, so it grows by one part in this many.
const SLACK_ONE_IN: u64 = 4;

/// Odd records that are named.
const NAMED: usize = 5;

/// A record that the others' number of riffles could hardly have made, such as two shuffles that
/// were logged as one.
///
/// # Examples
/// ```
/// # use cardmix_shuffles::{Riffle, Shuffle};
/// # use rand::{SeedableRng, rngs::Xoshiro256PlusPlus};
/// # let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
/// let mut audit = cardmix_audit::Audit::new(&cardmix_perm::Deck::distinct(20)?, 0)?;
/// for _ in 0..30 {
///     let mut cards: Vec<usize> = (0..20).collect();
///     Riffle::new().shuffle(&mut cards, &mut rng);
///     audit.record(&cards)?;
/// }
/// let reversed: Vec<usize> = (0..20).rev().collect();
/// audit.record(&reversed)?;
/// let odd = &audit.report()?.odd_records[0];
/// assert_eq!((odd.number, odd.rising_sequences), (31, 20));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct OddRecord {
    /// Its number among the shuffles, counted from 1.
    pub number: u64,
    /// Its line, if it was read from a file.
    pub line: Option<u64>,
    /// Its rising sequences.
    pub rising_sequences: usize,
}

/// The records by their number of rising sequences.
#[derive(Clone)]
pub(crate) struct RisingTally {
    records: Vec<u64>,
    first_records: Vec<Vec<OddRecord>>,
}

/// The number of riffles, without the odd records.
pub(crate) struct RobustCount {
    pub(crate) riffles: RiffleCount,
    pub(crate) odd_records: Vec<OddRecord>,
}

impl RisingTally {
    pub(crate) fn new(cards: usize) -> Self {
        Self { records: vec![0; cards + 1], first_records: vec![Vec::new(); cards + 1] }
    }

    pub(crate) fn add(&mut self, rising_sequences: usize, number: u64, line: Option<u64>) {
        self.records[rising_sequences] += 1;
        if self.records[rising_sequences] <= NAMED as u64 {
            self.first_records[rising_sequences].push(OddRecord { number, line, rising_sequences });
        }
    }

    pub(crate) fn estimate(&self) -> Result<RobustCount, Error> {
        let mut usual = self.records.clone();
        let mut range = packets_for(&usual)?;
        let mut odd_records = Vec::new();
        for count in self.odd_counts(range)? {
            usual[count] = 0;
            odd_records.extend(&self.first_records[count]);
        }
        if !odd_records.is_empty() {
            range = packets_for(&usual)?;
        }
        odd_records.sort_by_key(|record: &OddRecord| record.number);
        odd_records.truncate(NAMED);
        Ok(RobustCount { riffles: range.in_riffles(usual.iter().sum()), odd_records })
    }

    /// The counts of rising sequences that do not go with those in the middle.
    fn odd_counts(&self, range_of_all: PacketRange) -> Result<Vec<usize>, Error> {
        let cards = self.records.len() - 1;
        let total: u64 = self.records.iter().sum();
        let seen = || (1..=cards).filter(|&count| self.records[count] > 0);
        let is_odd = |chance: f64| chance * (total as f64) < ODD_CHANCE;
        let chances = |packets: u64| rising_chances(cards, &Packets::new(packets)?);

        // 1. Most often one number of packets suits every record.
        let of_all = chances(range_of_all.best)?;
        if !seen().any(|count| is_odd(of_all[count])) {
            return Ok(Vec::new());
        }

        // 2. Fit the middle records alone.
        let outer = total / ODD_ONE_IN;
        let mut middle = vec![0; cards + 1];
        let (mut too_low, mut too_high) = (Vec::new(), Vec::new());
        let mut below = 0;
        for count in seen() {
            if below + self.records[count] <= outer {
                too_low.push(count);
            } else if total - below <= outer {
                too_high.push(count);
            } else {
                middle[count] = self.records[count];
            }
            below += self.records[count];
        }
        let range = packets_for(&middle)?;

        // 3. Judge each outer count by the end of that range that suits it best.
        let of_fewest = chances(range.fewest - range.fewest / SLACK_ONE_IN)?;
        let of_most = chances(range.most + range.most / SLACK_ONE_IN)?;
        too_low.retain(|&count| is_odd(of_fewest[..=count].iter().sum()));
        too_high.retain(|&count| is_odd(of_most[count..].iter().sum()));
        Ok([too_low, too_high].concat())
    }
}

fn packets_for(records_by_count: &[u64]) -> Result<PacketRange, Error> {
    let by_descents = &records_by_count[1..];
    PacketRange::find(|packets| {
        let ratio = LikelihoodRatio::new(by_descents.len(), packets);
        let seen = by_descents.iter().enumerate().filter(|(_, records)| **records > 0);
        Ok(seen.map(|(descents, &records)| records as f64 * ratio.ln(descents).0).sum())
    })
}
