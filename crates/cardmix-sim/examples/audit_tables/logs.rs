//! The ways in which a shuffler's work may be logged. The audit's tests use them too.

use super::shufflers::{Generator, Shuffler};
use cardmix_perm::Deck;
use cardmix_sim::{Audit, AuditReport};
use rand::{RngExt, SeedableRng};

#[derive(Debug, Clone, Copy)]
pub(crate) enum Log {
    /// Whole decks, each shuffled from this one.
    Decks(&'static str),
    /// Each shuffled from the one before.
    Chain(&'static str),
    /// The same, but the audit is not told so.
    HiddenChain(&'static str),
    /// The first 7 to 12 cards.
    Openings(&'static str),
    /// Bridge deals, dealt round from a deck in suits.
    Bridge,
}

impl Log {
    /// The audit, at its default seed, of records that the shuffler makes from `seed`.
    pub(crate) fn audit(self, shuffler: Shuffler, records: u64, seed: u64) -> AuditReport {
        let deck = |text: &str| text.parse::<Deck>().expect("the deck is valid");
        let audit = match self {
            Self::Decks(start) | Self::HiddenChain(start) => Audit::new(&deck(start), 0),
            Self::Chain(start) => Audit::chained(&deck(start), 0),
            Self::Openings(start) => Audit::partial(&deck(start)),
            Self::Bridge => Audit::bridge(0),
        };
        let mut audit = audit.expect("the deck can be audited");
        let mut rng = Generator::seed_from_u64(seed);
        let mut cards = audit.start().kinds().to_vec();
        for _ in 0..records {
            if !matches!(self, Self::Chain(_) | Self::HiddenChain(_)) {
                cards.copy_from_slice(audit.start().kinds());
            }
            shuffler(&mut cards, &mut rng);
            let record = match self {
                Self::Openings(_) => cards[..rng.random_range(7..=12)].to_vec(),
                Self::Bridge => (0..52).map(|place| cards[place % 13 * 4 + place / 13]).collect(),
                _ => cards.clone(),
            };
            audit.record(&record).expect("the record is a reordering");
        }
        audit.report().expect("there are records")
    }
}
