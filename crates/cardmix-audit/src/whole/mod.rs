//! The audit of whole decks: running tallies, and the tests and causes that follow from them.

mod causes;
mod sorted_hands;
mod tallies;

use super::diagnosis::Cause;
use super::finding::names;
use super::report::AuditReport;
use super::riffles::RiffleCount;
use cardmix_engine::Error;
pub(super) use sorted_hands::SortedHands;
pub(super) use tallies::{Sequence, WholeDecks};

impl WholeDecks {
    fn report(&self, level: f64, seed: u64) -> Result<AuditReport, Error> {
        let mut tested = self.test(level, seed)?;
        let diagnosis = causes::diagnose(self, &tested)?;
        let reach = self.reach(&tested)?;
        if !diagnosis.may_be_riffles {
            tested.riffles = RiffleCount::UNKNOWN;
            tested.odd_records.clear();
        }
        if !diagnosis.suspects.iter().any(|suspect| suspect.cause == Cause::PreviousDeck) {
            // Decks with any fault in common resemble each other, so that would tell nothing more.
            tested.findings.mention_only_if_alone(names::LIKENESS);
        }
        let mut report =
            AuditReport::new(self.counts.records, self.cards(), tested.findings, reach);
        report.riffles = tested.riffles;
        report.odd_records = tested.odd_records;
        report.fit = diagnosis.riffle_fit;
        report.overhand_fit = diagnosis.overhand_fit;
        report.suspects = diagnosis.suspects;
        Ok(report)
    }
}
