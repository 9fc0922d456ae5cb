//! A seed that is too small, or used twice.
//!
//! Any bias makes repeats a little commoner, and a cut alone makes them very common. A small seed is
//! different: apart from the repeats, its decks look fair.

use super::suspect::{Cause, Suspect};
use crate::finding::{Findings, names};
use crate::repeats::Repeats;

/// A seed is blamed only for this many times the equal pairs that fair shuffles give.
const LEAST_EXCESS: f64 = 2.0;

/// How well the records are mixed, taken one at a time.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Mixing {
    /// So well that no bias could explain the repeats.
    Thorough,
    /// The other tests must decide.
    Unknown,
}

pub(crate) fn suspect(findings: &Findings, repeats: &Repeats, mixing: Mixing) -> Option<Suspect> {
    findings.failure(names::REPEATS)?;
    // Repeats alone fail the tests that compare records with each other, by more than a discount mends.
    let sums_over_pairs = [names::REPEATS, names::LIKENESS, names::CARD_BY_POSITION];
    let are_otherwise_fair = findings
        .failures_despite(repeats.copies())
        .all(|finding| sums_over_pairs.contains(&finding.test.name));
    let is_excessive = repeats.equal_pairs as f64 >= LEAST_EXCESS * repeats.fair_pairs;
    if !is_excessive || !(are_otherwise_fair || mixing == Mixing::Thorough) {
        return None;
    }

    const REMEDY: &str = "Seed one generator once, from the operating system, with 256 bits.";
    if repeats.successive == repeats.repeats {
        let evidence = "Each repeat follows its twin at once, so either a record was logged twice, or the generator is seeded afresh from a clock or a constant.";
        return Some(Suspect::new(Cause::Seed, format!("{evidence} {REMEDY}")));
    }
    let bits = repeats.states().log2();
    let evidence = format!(
        "With {} of {} records repeating an earlier one, they look like the work of a seed of about {bits:.0} bits.",
        repeats.repeats, repeats.records
    );
    Some(Suspect { bits: Some(bits), ..Suspect::new(Cause::Seed, format!("{evidence} {REMEDY}")) })
}
