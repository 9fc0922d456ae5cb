//! The audit, always at its default seed, as users meet it.

mod bridge;
mod causes;
#[path = "../../examples/audit_tables/coverage.rs"]
mod coverage;
mod false_alarms;
mod fit;
mod gists;
mod intervals;
mod laws;
#[path = "../../examples/audit_tables/logs.rs"]
mod logs;
mod records;
mod riffles;
#[path = "../../examples/audit_tables/rigged.rs"]
mod rigged;
#[path = "../../examples/audit_tables/shufflers.rs"]
mod shufflers;
mod sorted;
#[path = "../../../cardmix-engine/tests/it/support.rs"]
mod support;

use cardmix_audit::{Audit, AuditReport, Cause, FairnessTest};
use cardmix_shuffles::Shuffle;
use rand::SeedableRng;
use support::{deck, routine};

fn records_of(start: &str, text: &str, decks: usize, seed: u64) -> Vec<Vec<usize>> {
    let (start, routine) = (deck(start), routine(text));
    let mut rng = shufflers::Generator::seed_from_u64(seed);
    let mut records = vec![start.kinds().to_vec(); decks];
    records.iter_mut().for_each(|cards| routine.shuffle(cards, &mut rng));
    records
}

fn report_on(mut audit: Audit, records: &[Vec<usize>]) -> AuditReport {
    records.iter().for_each(|cards| audit.record(cards).unwrap());
    audit.report().unwrap()
}

fn audit_of(start: &str, records: &[Vec<usize>]) -> AuditReport {
    report_on(Audit::new(&deck(start), 0).unwrap(), records)
}

fn audit(start: &str, text: &str, decks: usize, seed: u64) -> AuditReport {
    audit_of(start, &records_of(start, text, decks, seed))
}

#[track_caller]
fn test_named(report: &AuditReport, name: &str) -> FairnessTest {
    *report.tests.iter().find(|test| test.name == name).unwrap()
}

fn causes(report: &AuditReport) -> Vec<Cause> {
    report.suspects.iter().map(|suspect| suspect.cause).collect()
}
