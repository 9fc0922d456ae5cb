//! What an audit found, as data. Its words and its stored form are in the files beside this one.

mod gist;
#[cfg(feature = "serde")]
mod stored;
mod text;

pub use gist::{Recorded, audit_gist, fitted_routine};

use super::diagnosis::Suspect;
use super::finding::{FairnessTest, Findings};
use super::fit::{OverhandFit, RiffleFit};
use super::reach::Reach;
use super::riffles::{OddRecord, RiffleCount};
use super::sorting::SortedColumns;

/// What an [`Audit`](crate::Audit) found.
///
/// It prints as a table of the tests, and then the [`summary`](Self::summary). With the `serde`
/// feature it serialises as the JSON of `cardmix audit`, less the fields that describe the file.
///
/// # Examples
/// ```
/// # use cardmix_shuffles::{FisherYates, Shuffle};
/// # use rand::{SeedableRng, rngs::Xoshiro256PlusPlus};
/// # let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
/// let mut audit = cardmix_audit::Audit::new(&cardmix_perm::Deck::distinct(20)?, 0)?;
/// for _ in 0..30 {
///     let mut cards: Vec<usize> = (0..20).collect();
///     FisherYates::new().shuffle(&mut cards, &mut rng);
///     audit.record(&cards)?;
/// }
/// let report = audit.report()?;
/// assert_eq!((report.decks, report.cards), (30, 20));
/// assert!(report.is_fair() && report.suspects.is_empty());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct AuditReport {
    /// The number of shuffles recorded.
    pub decks: u64,
    /// The number of cards.
    pub cards: usize,
    /// At least the chance that fair shuffles look this bad in some test: the least p-value, times
    /// the number of tests. A large one is no proof of fairness.
    pub p_value: f64,
    /// How often fair shuffles may be called unfair.
    pub level: f64,
    /// Each test.
    pub tests: Vec<FairnessTest>,
    /// The likely causes. There are none if the records pass, or fit no known cause.
    pub suspects: Vec<Suspect>,
    /// What this many records could have shown.
    pub reach: Reach,
    /// How many riffles the records look like.
    pub riffles: RiffleCount,
    /// The first five records that this estimate leaves out.
    pub odd_records: Vec<OddRecord>,
    /// The style of the riffle, if at least four in five records are single riffles of distinct cards.
    pub fit: Option<RiffleFit>,
    /// The same for single overhands.
    pub overhand_fit: Option<OverhandFit>,
    /// For bridge deals, every suit pattern, commonest first.
    pub suit_patterns: Vec<PatternCount>,
    /// The blocks of columns that were plainly sorted afterwards, and whose order was not tested.
    pub sorted_columns: Vec<SortedColumns>,
    /// What each failed test shows, in words.
    faults: Vec<String>,
}

/// How many recorded bridge hands have some shape, such as 4-3-3-3.
///
/// # Examples
/// ```
/// let mut audit = cardmix_audit::Audit::bridge(0)?;
/// // A new deck, dealt one card at a time.
/// let deal: Vec<usize> = (0..4).flat_map(|seat| (seat..52).step_by(4)).collect();
/// audit.record(&deal)?;
/// let patterns = audit.report()?.suit_patterns;
/// let flat = patterns.iter().find(|pattern| pattern.lengths == [4, 3, 3, 3]).unwrap();
/// assert_eq!((flat.hands, format!("{:.2}", flat.expected)), (4, "0.42".into()));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct PatternCount {
    /// The lengths of the four suits, longest first.
    pub lengths: [usize; 4],
    /// The hands that have them.
    pub hands: u64,
    /// The mean of that for as many fair deals.
    pub expected: f64,
}

impl AuditReport {
    /// A report of the tests alone.
    pub(super) fn new(decks: u64, cards: usize, findings: Findings, reach: Reach) -> Self {
        Self {
            decks,
            cards,
            p_value: findings.p_value(),
            level: findings.level,
            tests: findings.all.iter().map(|finding| finding.test).collect(),
            suspects: Vec::new(),
            reach,
            riffles: RiffleCount::UNKNOWN,
            odd_records: Vec::new(),
            fit: None,
            overhand_fit: None,
            suit_patterns: Vec::new(),
            sorted_columns: Vec::new(),
            faults: findings.faults(),
        }
    }

    /// Whether the p-value is above the level. Passing is no proof: see [`reach`](Self::reach).
    pub fn is_fair(&self) -> bool {
        self.p_value > self.level
    }
}
