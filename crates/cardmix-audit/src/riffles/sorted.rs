//! The number of riffles for repeated cards that began sorted, from the exact likelihood of each
//! record (Conger and Viswanath, 2006). That is costly, so it uses only the first records.

use super::count::{FAIR, PacketRange, RiffleCount};
use crate::finding::{Finding, names};
use crate::limits::MAX_LIKELIHOOD_RECORDS;
use cardmix_engine::Error;
use cardmix_perm::Deck;
use cardmix_repeated::Likelihood;
use cardmix_repeated::internal::{likelihood_cost, ln_likelihood};
use cardmix_repeated::limits::MAX_SHOE_CARDS;
use cardmix_shuffles::Packets;

/// The test weighs this many counts of riffles equally, from none up.
const WEIGHED_RIFFLES: u64 = 16;

/// Operations for one pass over the records. A search makes about a hundred passes in a second.
const WORK_PER_PASS: f64 = 3e7;

/// The records that are used even if they cost more.
const FEWEST_RECORDS: usize = 4;

#[derive(Clone)]
pub(crate) struct SortedRecords {
    start: Deck,
    records: Vec<Vec<usize>>,
}

/// The number of riffles, and the test of whether there is any such number.
pub(crate) struct RiffleEvidence {
    pub(crate) riffles: RiffleCount,
    pub(crate) finding: Finding,
}

impl SortedRecords {
    /// `None` unless the likelihood is known for this start.
    pub(crate) fn new(start: &Deck) -> Option<Self> {
        let applies = !start.is_distinct() && start.is_sorted() && start.len() <= MAX_SHOE_CARDS;
        applies.then(|| Self { start: start.clone(), records: Vec::new() })
    }

    pub(crate) fn add(&mut self, record: &[usize]) {
        if self.records.len() < MAX_LIKELIHOOD_RECORDS {
            self.records.push(record.to_vec());
        }
    }

    pub(crate) fn evidence(&self) -> Result<RiffleEvidence, Error> {
        let cost = likelihood_cost(&Likelihood::of_deck(&self.start, &Packets::new(FAIR)?)?);
        let affordable = ((WORK_PER_PASS / cost) as usize).max(FEWEST_RECORDS);
        let records = &self.records[..self.records.len().min(affordable)];
        let ln_ratio = |packets: &Packets| {
            let mut likelihood = Likelihood::of_deck(&self.start, packets)?;
            Ok(records.iter().map(|record| ln_likelihood(&mut likelihood, record)).sum())
        };

        // A likelihood ratio has the fair mean 1, and so has their average: by Markov's inequality
        // its reciprocal is a p-value. The average is at least the best over their number.
        let mut best = f64::MIN;
        for riffles in 0..WEIGHED_RIFFLES {
            best = best.max(ln_ratio(&Packets::from_riffles(riffles)?)?);
        }
        let p_value = WEIGHED_RIFFLES as f64 * libm::exp(-best);
        Ok(RiffleEvidence {
            riffles: PacketRange::find(ln_ratio)?.in_riffles(records.len() as u64),
            finding: Finding::new(names::EVIDENCE_OF_RIFFLES, best.max(0.0), 0.0, p_value)
                .saying("riffles explain them far better than chance does"),
        })
    }
}
