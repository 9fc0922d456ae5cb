//! The result of one test, and Bonferroni's rule for several.

/// One statistic of an [`Audit`](crate::Audit).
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
/// let report = audit.report()?;
/// let test = report.tests.iter().find(|test| test.name == "rising sequences").unwrap();
/// assert!(test.observed == 2.0 && test.expected > 10.0 && test.p_value < 1e-9);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct FairnessTest {
    /// The statistic, in words.
    pub name: &'static str,
    /// Its value, which for most tests is a mean over the records. The manual's page on the audit
    /// defines each.
    pub observed: f64,
    /// The same for fair shuffles.
    pub expected: f64,
    /// At least the chance that fair shuffles stray this far, before any correction.
    pub p_value: f64,
}

/// The names of the tests that a diagnosis looks up.
pub(super) mod names {
    pub(crate) const RISING_SEQUENCES: &str = "rising sequences";
    pub(crate) const NEIGHBOURS_KEPT: &str = "neighbours kept";
    pub(crate) const CARD_BY_POSITION: &str = "card by position";
    pub(crate) const EVIDENCE_OF_RIFFLES: &str = "evidence of riffles";
    pub(crate) const RANK_CORRELATION: &str = "rank correlation";
    pub(crate) const TOP_CARD_STAYS: &str = "top card stays";
    pub(crate) const BOTTOM_CARD_STAYS: &str = "bottom card stays";
    pub(crate) const REPEATS: &str = "repeats";
    pub(crate) const LIKENESS: &str = "likeness to the last";
}

/// A test, and what to say if it fails.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct Finding {
    pub(super) test: FairnessTest,
    pub(super) fault: String,
}

impl Finding {
    /// A test whose failure reads "too many" or "too few".
    pub(super) fn new(name: &'static str, observed: f64, expected: f64, p_value: f64) -> Self {
        let amount = if observed > expected { "many" } else { "few" };
        let p_value = p_value.clamp(f64::MIN_POSITIVE, 1.0);
        Self {
            test: FairnessTest { name, observed, expected, p_value },
            fault: format!("too {amount} {name}"),
        }
    }

    pub(super) fn saying(self, fault: impl Into<String>) -> Self {
        Self { fault: fault.into(), ..self }
    }

    /// The same test, for records that cannot answer it.
    pub(super) fn withheld(self) -> Self {
        Self::new(self.test.name, self.test.expected, self.test.expected, 1.0)
    }

    pub(super) fn is_too_low(&self) -> bool {
        self.test.observed < self.test.expected
    }
}

/// All the tests of an audit, and the level that they share.
pub(super) struct Findings {
    pub(super) all: Vec<Finding>,
    pub(super) level: f64,
}

impl Findings {
    /// The least p-value, times the number of tests.
    pub(super) fn p_value(&self) -> f64 {
        let least = self.all.iter().map(|finding| finding.test.p_value).fold(1.0, f64::min);
        (least * self.all.len() as f64).min(1.0)
    }

    pub(super) fn is_fair(&self) -> bool {
        self.p_value() > self.level
    }

    /// The p-value at which one test fails.
    pub(super) fn share(&self) -> f64 {
        self.level / self.all.len() as f64
    }

    pub(super) fn failures(&self) -> impl Iterator<Item = &Finding> {
        self.all.iter().filter(|finding| finding.test.p_value * self.all.len() as f64 <= self.level)
    }

    pub(super) fn failure(&self, name: &str) -> Option<&Finding> {
        self.failures().find(|finding| finding.test.name == name)
    }

    /// Leaves a test's fault out of the verdict, if there is another to give.
    pub(super) fn mention_only_if_alone(&mut self, name: &str) {
        if self.failures().count() > 1 {
            let named = self.all.iter_mut().filter(|finding| finding.test.name == name);
            named.for_each(|finding| finding.fault.clear());
        }
    }

    pub(super) fn faults(&self) -> Vec<String> {
        self.failures()
            .map(|finding| finding.fault.clone())
            .filter(|fault| !fault.is_empty())
            .collect()
    }

    /// The tests that would still fail if each record were one of `copies` copies. Copies multiply
    /// the variance of a sum, and so the logarithm of its p-value, by their number.
    pub(super) fn failures_despite(&self, copies: f64) -> impl Iterator<Item = &Finding> {
        self.failures()
            .filter(move |finding| finding.test.p_value.powf(copies.recip()) <= self.share())
    }
}
