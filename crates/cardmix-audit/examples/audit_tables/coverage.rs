//! How often the audit's own intervals miss the truth. The audit's tests use this too.

use super::shufflers::Generator;
use cardmix_audit::{Audit, AuditReport};
use cardmix_engine::Estimate;
use cardmix_perm::Deck;
use cardmix_shuffles::{Routine, Shuffle};
use rand::SeedableRng;

/// An interval, and its true value.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Truth {
    Riffles(f64),
    Neatness(f64),
    Bias(f64),
    Spread(f64),
    Top(f64),
    CutChance(f64),
}

impl Truth {
    /// The interval's name in JSON.
    pub(crate) fn field(self) -> &'static str {
        match self {
            Self::Riffles(_) => "riffles",
            Self::Neatness(_) => "neatness",
            Self::Bias(_) => "bias",
            Self::Spread(_) => "spread",
            Self::Top(_) => "top",
            Self::CutChance(_) => "p",
        }
    }

    /// Whether the report gives this interval, and it leaves the truth out.
    pub(crate) fn is_missed_by(self, report: &AuditReport) -> bool {
        let misses =
            |found: Option<Estimate>, truth| found.is_some_and(|found| !found.contains(truth));
        let (fit, riffles) = (report.fit.as_ref(), report.riffles);
        match self {
            Self::Riffles(truth) => {
                riffles.low.is_some_and(|low| truth < low)
                    || riffles.high.is_some_and(|high| truth > high)
            }
            Self::Neatness(truth) => misses(fit.map(|fit| fit.neatness), truth),
            Self::Bias(truth) => misses(fit.map(|fit| fit.bias), truth),
            Self::Spread(truth) => misses(fit.map(|fit| fit.spread), truth),
            Self::Top(truth) => misses(fit.map(|fit| fit.top), truth),
            Self::CutChance(truth) => misses(report.overhand_fit.as_ref().map(|fit| fit.p), truth),
        }
    }
}

/// For each truth, the files out of `files` whose interval missed it.
pub(crate) fn misses(
    deck: &str,
    routine: &str,
    truths: &[Truth],
    records: u64,
    files: u64,
) -> Vec<usize> {
    let start: Deck = deck.parse().expect("the deck is valid");
    let routine: Routine = routine.parse().expect("the routine is valid");
    let mut misses = vec![0; truths.len()];
    for seed in 0..files {
        let mut audit = Audit::new(&start, 0).expect("the deck can be audited");
        let mut rng = Generator::seed_from_u64(seed);
        for _ in 0..records {
            let mut cards = start.kinds().to_vec();
            routine.shuffle(&mut cards, &mut rng);
            audit.record(&cards).expect("the record is a reordering");
        }
        let report = audit.report().expect("there are records");
        for (count, truth) in misses.iter_mut().zip(truths) {
            *count += usize::from(truth.is_missed_by(&report));
        }
    }
    misses
}
