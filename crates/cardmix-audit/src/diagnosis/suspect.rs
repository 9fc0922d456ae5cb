use std::fmt;

/// A known way for shuffles to go wrong. It prints and serialises as a short name, such as `naive-swap`.
///
/// # Examples
/// ```
/// assert_eq!(cardmix_audit::Cause::NaiveSwap.to_string(), "naive-swap");
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Cause {
    /// `seed`: the generator has few states, or is given the same seed again.
    Seed,
    /// `sattolo`: Fisher–Yates in which no card may swap with itself.
    Sattolo,
    /// `naive-swap`: each position swaps with any position of the whole deck.
    NaiveSwap,
    /// `random-comparator`: a sort whose comparisons are coin tosses.
    RandomComparator,
    /// `modulo-bias`: Fisher–Yates with a small random number taken modulo the range.
    ModuloBias,
    /// `riffles`: too few of them.
    Riffles,
    /// `overhand`: overhand shuffles, strips or cuts.
    Overhand,
    /// `end-card`: the top or the bottom card stays put.
    EndCard,
    /// `parts`: no card ever moves between the upper part of the deck and the lower.
    Parts,
    /// `previous-deck`: each deck keeps some of the order of the one before.
    PreviousDeck,
    /// `smoothing`: hands are more even than chance makes them.
    Smoothing,
    /// `selection`: bridge deals look picked or arranged, for their points or their shapes.
    Selection,
}

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Seed => "seed",
            Self::Sattolo => "sattolo",
            Self::NaiveSwap => "naive-swap",
            Self::RandomComparator => "random-comparator",
            Self::ModuloBias => "modulo-bias",
            Self::Riffles => "riffles",
            Self::Overhand => "overhand",
            Self::EndCard => "end-card",
            Self::Parts => "parts",
            Self::PreviousDeck => "previous-deck",
            Self::Smoothing => "smoothing",
            Self::Selection => "selection",
        })
    }
}

#[cfg(feature = "serde")]
impl serde::Serialize for Cause {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

/// A likely cause of unfair records. It is a judgement of fit, and no proof.
///
/// # Examples
/// ```
/// # use cardmix_shuffles::{Riffle, Shuffle};
/// # use rand::{SeedableRng, rngs::Xoshiro256PlusPlus};
/// # let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
/// let mut audit = cardmix_audit::Audit::new(&cardmix_perm::Deck::distinct(20)?, 0)?;
/// for _ in 0..30 {
///     let mut cards: Vec<usize> = (0..20).collect();
///     Riffle::new().times(3).shuffle(&mut cards, &mut rng);
///     audit.record(&cards)?;
/// }
/// let suspect = &audit.report()?.suspects[0];
/// assert_eq!(suspect.cause, cardmix_audit::Cause::Riffles);
/// assert!(suspect.sentence.contains("too few riffles"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Suspect {
    /// Which cause it is.
    pub cause: Cause,
    /// What points to it, and the remedy.
    pub sentence: String,
    /// For a small seed, its size in bits as the repeats suggest it.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Option::is_none"))]
    pub bits: Option<f64>,
}

impl Suspect {
    pub(crate) fn new(cause: Cause, sentence: impl Into<String>) -> Self {
        Self { cause, sentence: sentence.into(), bits: None }
    }
}

pub(crate) fn previous_deck_suspect() -> Suspect {
    Suspect::new(
        Cause::PreviousDeck,
        "Each record resembles the one before, so the shuffle keeps some of the last order. Shuffle more between them; for whole decks, --chained audits the step from each to the next.",
    )
}
