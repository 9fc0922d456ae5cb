//! The ways in which a shuffler's work may be logged. The audit's tests use them too.

use super::shufflers::{Generator, Shuffler};
use cardmix_audit::{Audit, AuditReport};
use cardmix_perm::Deck;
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
    /// This many first cards, sorted from one column up to another.
    SortedFirst(&'static str, usize, (usize, usize), Order),
    /// Whole decks, which begin with this many sorted hands of this size.
    Hands(&'static str, usize, usize, Order),
}

/// How a hand is sorted, against the order of the start.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Order {
    Rising,
    Falling,
    /// An order that has little to do with the start's, as that of names or costs would.
    Other,
}

impl Order {
    fn sort(self, hand: &mut [usize]) {
        match self {
            Self::Rising => hand.sort_unstable(),
            Self::Falling => hand.sort_unstable_by(|a, b| b.cmp(a)),
            Self::Other => hand.sort_unstable_by_key(|&kind| (kind * 37 + 11) % 101),
        }
    }
}

impl Log {
    /// The audit, at its default seed, of records that the shuffler makes from `seed`.
    pub(crate) fn audit(self, shuffler: Shuffler, records: u64, seed: u64) -> AuditReport {
        let deck = |text: &str| text.parse::<Deck>().expect("the deck is valid");
        let audit = match self {
            Self::Decks(start) | Self::HiddenChain(start) | Self::Hands(start, ..) => {
                Audit::new(&deck(start), 0)
            }
            Self::Chain(start) => Audit::chained(&deck(start), 0),
            Self::Openings(start) | Self::SortedFirst(start, ..) => Audit::partial(&deck(start)),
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
                Self::SortedFirst(_, length, (first, end), order) => {
                    order.sort(&mut cards[first..end]);
                    cards[..length].to_vec()
                }
                Self::Hands(_, hands, size, order) => {
                    cards.chunks_mut(size).take(hands).for_each(|hand| order.sort(hand));
                    cards.clone()
                }
                _ => cards.clone(),
            };
            audit.record(&record).expect("the record is a reordering");
        }
        audit.report().expect("there are records")
    }
}
