//! The audit's public face: it checks each record, and hands it to the tallies for its form.

use super::bridge::{self, BridgeDeals};
use super::partial::FirstCards;
use super::report::AuditReport;
use super::whole::{Sequence, SortedHands, WholeDecks};
use crate::limits::MAX_AUDIT_CARDS;
use cardmix_engine::Error;
use cardmix_engine::internal::{invalid, within};
use cardmix_perm::{Deck, Permutation};
use std::collections::HashMap;
use std::fmt;
use std::hash::{DefaultHasher, Hash, Hasher};

/// How often fair shuffles are called unfair, unless another level is asked for.
const USUAL_LEVEL: f64 = 0.01;

/// The faulty cards that an error names.
const NAMED_FAULTS: usize = 4;

/// Tests recorded decks for fairness, one at a time. It keeps 8 bytes of each, to find repeats.
///
/// Every test looks at the kinds of the cards alone, so nothing rests on telling alike cards apart.
/// Its p-value comes from an exact law or a bound, except for two: the rank correlation uses the
/// normal law, and card by position is simulated from the seed, or uses the χ² law for many records.
/// Hands that are sorted in every record are no evidence: see [`AuditReport::sorted_columns`].
///
/// # Examples
/// ```
/// use cardmix_shuffles::{Riffle, Shuffle};
/// use cardmix_audit::{Audit, Cause};
/// use rand::{SeedableRng, rngs::Xoshiro256PlusPlus};
///
/// let new_deck: Vec<u8> = (0..52).collect();
/// let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
/// let mut audit = Audit::of_cards(&new_deck, 0)?;
/// for _ in 0..200 {
///     let mut cards = new_deck.clone();
///     Riffle::new().times(7).shuffle(&mut cards, &mut rng);
///     audit.record_cards(&cards)?;
/// }
/// let report = audit.report()?;
/// assert!(!report.is_fair() && report.suspects[0].cause == Cause::Riffles, "{report}");
/// assert_eq!(report.riffles.value.map(f64::round), Some(7.0));
/// # Ok::<(), cardmix_engine::Error>(())
/// ```
#[derive(Clone)]
pub struct Audit {
    start: Deck,
    seed: u64,
    decks: u64,
    tallies: Tallies,
    /// The cards of each kind in the start, and in the record that is being checked.
    sizes: Vec<usize>,
    used: Vec<usize>,
    /// The kind of each of the user's own cards, or else of each label, by its hash.
    kinds_by_hash: HashMap<u64, usize>,
}

#[derive(Clone)]
enum Tallies {
    Whole(Box<WholeDecks>, Box<SortedHands>),
    Partial(Box<FirstCards>),
    Bridge(Box<BridgeDeals>),
}

impl Tallies {
    fn whole(start: &Deck, sequence: Sequence, seed: u64) -> Self {
        let hands = SortedHands::new(start, sequence, seed);
        Self::Whole(WholeDecks::new(start, sequence).into(), hands.into())
    }
}

fn hash_of(card: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    card.hash(&mut hasher);
    hasher.finish()
}

impl Audit {
    /// For records that were each shuffled from `start`. The seed serves simulated p-values, and
    /// reshuffles hands that were sorted.
    ///
    /// # Errors
    /// If it has no two different cards, or more than [`MAX_AUDIT_CARDS`].
    ///
    /// # Examples
    /// ```
    /// let mut audit = cardmix_audit::Audit::new(&"R^2 B^2".parse()?, 0)?;
    /// audit.record(&[0, 1, 1, 0])?;
    /// assert!(audit.record(&[0, 0, 0, 1]).is_err(), "the deck has only two red cards");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn new(start: &Deck, seed: u64) -> Result<Self, Error> {
        Self::with(start, seed, || Tallies::whole(start, Sequence::Afresh, seed))
    }

    /// For records that were each shuffled from the one before, and the first from `start`.
    ///
    /// # Errors
    /// As for [`new`](Self::new).
    ///
    /// # Examples
    /// ```
    /// let mut audit = cardmix_audit::Audit::chained(&"1 2 3 4".parse()?, 0)?;
    /// // Each record is the one before, with its top card moved to the bottom.
    /// audit.record(&[1, 2, 3, 0])?;
    /// audit.record(&[2, 3, 0, 1])?;
    /// let report = audit.report()?;
    /// let test = report.tests.iter().find(|test| test.name == "rising sequences").unwrap();
    /// assert_eq!(test.observed, 2.0);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn chained(start: &Deck, seed: u64) -> Result<Self, Error> {
        Self::with(start, seed, || Tallies::whole(start, Sequence::Chained, seed))
    }

    /// For records of only the first cards of each shuffle of `start`, such as opening hands. They
    /// may differ in length, so long as the length does not depend on the cards.
    ///
    /// # Errors
    /// As for [`new`](Self::new).
    ///
    /// # Examples
    /// ```
    /// let mut audit = cardmix_audit::Audit::partial(&"land^24 spell^36".parse()?)?;
    /// for _ in 0..10 {
    ///     audit.record(&[0; 7])?;
    /// }
    /// assert!(!audit.report()?.is_fair(), "ten opening hands held nothing but lands");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn partial(start: &Deck) -> Result<Self, Error> {
        Self::with(start, 0, || Tallies::Partial(FirstCards::new(start).into()))
    }

    /// For bridge deals. A record is the hands of North, East, South and West, one after another,
    /// each in any order. The [`start`](Self::start) is `AS 2S … 10S JS QS KS`, and then the hearts,
    /// diamonds and clubs.
    ///
    /// # Errors
    /// None at present.
    ///
    /// # Examples
    /// ```
    /// let mut audit = cardmix_audit::Audit::bridge(0)?;
    /// let a_suit_each: Vec<usize> = (0..52).collect();
    /// audit.record(&a_suit_each)?;
    /// assert!(!audit.report()?.is_fair());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn bridge(seed: u64) -> Result<Self, Error> {
        let start = Deck::from_labels(bridge::labels())?;
        Self::with(&start, seed, || Tallies::Bridge(BridgeDeals::new().into()))
    }

    /// As [`new`](Self::new), for cards of your own type, which
    /// [`record_cards`](Self::record_cards) then takes. Cards that hash alike are alike, and
    /// messages number them from 1 as they first appear in `start`.
    ///
    /// # Errors
    /// As for [`new`](Self::new).
    pub fn of_cards<T: Hash>(start: &[T], seed: u64) -> Result<Self, Error> {
        let mut kinds_by_hash = HashMap::new();
        let number = |card: &T| {
            let unused = kinds_by_hash.len();
            *kinds_by_hash.entry(hash_of(card)).or_insert(unused) + 1
        };
        let audit = Self::new(&Deck::from_labels(start.iter().map(number))?, seed)?;
        Ok(Self { kinds_by_hash, ..audit })
    }

    fn with(start: &Deck, seed: u64, tallies: impl FnOnce() -> Tallies) -> Result<Self, Error> {
        within("cards for an audit", start.len(), MAX_AUDIT_CARDS, "audit a smaller deck")?;
        if start.kind_count() < 2 {
            return Err(invalid("an audit needs a deck with at least two different cards"));
        }
        Ok(Self {
            start: start.clone(),
            seed,
            decks: 0,
            tallies: tallies(),
            sizes: start.counts(),
            used: vec![0; start.kind_count()],
            kinds_by_hash: start.labels().map(hash_of).zip(start.kinds().iter().copied()).collect(),
        })
    }

    /// The deck before the first shuffle, which numbers the kinds.
    pub fn start(&self) -> &Deck {
        &self.start
    }

    /// Adds a record, in O(n) for distinct cards: the kind of each card from the top, as
    /// [`Deck::kinds_of`] of the start gives it.
    ///
    /// # Errors
    /// If a card is missing or doubled. The audit is then as it was.
    pub fn record(&mut self, kinds: &[usize]) -> Result<(), Error> {
        self.add(kinds, None)
    }

    /// The same for a record on this line of a file, which the report names if the record is odd.
    ///
    /// # Errors
    /// As for [`record`](Self::record).
    pub fn record_line(&mut self, kinds: &[usize], line: u64) -> Result<(), Error> {
        self.add(kinds, Some(line))
    }

    /// Adds a record of the cards that [`of_cards`](Self::of_cards) was given. An audit that began
    /// from a [`Deck`] takes that deck's labels, as strings.
    ///
    /// # Errors
    /// If a card is unknown, missing or doubled.
    pub fn record_cards<T: Hash>(&mut self, cards: &[T]) -> Result<(), Error> {
        let kind = |(position, card): (usize, &T)| {
            self.kinds_by_hash.get(&hash_of(card)).copied().ok_or_else(|| {
                invalid(format!(
                    "the card in position {} is not one of the start's; give the cards that `Audit::of_cards` had, or a deck's labels as strings",
                    position + 1
                ))
            })
        };
        let kinds: Vec<usize> = cards.iter().enumerate().map(kind).collect::<Result<_, _>>()?;
        self.record(&kinds)
    }

    /// Adds the deck that `permutation` makes of the start, or in a chain of the last record.
    ///
    /// # Errors
    /// If it is not the size of the deck.
    pub fn record_permutation(&mut self, permutation: &Permutation) -> Result<(), Error> {
        let mut kinds = match &self.tallies {
            Tallies::Whole(decks, _) => decks.origin().to_vec(),
            Tallies::Partial(_) | Tallies::Bridge(_) => self.start.kinds().to_vec(),
        };
        permutation.apply(&mut kinds)?;
        self.record(&kinds)
    }

    fn add(&mut self, kinds: &[usize], line: Option<u64>) -> Result<(), Error> {
        self.check(kinds)?;
        match &mut self.tallies {
            Tallies::Whole(decks, hands) => {
                decks.add(kinds, line);
                hands.add(kinds);
            }
            Tallies::Partial(first_cards) => first_cards.add(kinds),
            Tallies::Bridge(deals) => deals.add(kinds),
        }
        self.decks += 1;
        Ok(())
    }

    fn check(&mut self, kinds: &[usize]) -> Result<(), Error> {
        self.used.fill(0);
        let mut has_extra = false;
        for &kind in kinds {
            let Some(used) = self.used.get_mut(kind) else {
                return Err(invalid(format!("the deck has no kind {kind}")));
            };
            *used += 1;
            has_extra |= *used > self.sizes[kind];
        }
        match self.tallies {
            Tallies::Partial(_) if kinds.is_empty() => {
                Err(invalid("a record needs at least 1 card"))
            }
            Tallies::Partial(_) if has_extra => Err(invalid(self.faults(usize::gt).join("; "))),
            Tallies::Partial(_) => Ok(()),
            _ if has_extra || kinds.len() != self.start.len() => {
                let mut faults = self.faults(usize::ne);
                if kinds.len() != self.start.len() {
                    faults.push(format!(
                        "the row has {} cards, not {}",
                        kinds.len(),
                        self.start.len()
                    ));
                }
                Err(invalid(faults.join("; ")))
            }
            _ => Ok(()),
        }
    }

    /// Describes the first kinds whose cards in the record and in the deck are at odds.
    fn faults(&self, are_at_odds: fn(&usize, &usize) -> bool) -> Vec<String> {
        let describe = |kind: usize| {
            let label = self.start.label(kind).unwrap_or_default();
            match (self.used[kind], self.sizes[kind]) {
                (0, 1) => format!("card `{label}` is missing"),
                (2, 1) => format!("card `{label}` is doubled"),
                (used, wanted) => format!("there are {used} of card `{label}`, not {wanted}"),
            }
        };
        let faulty =
            (0..self.sizes.len()).filter(|&kind| are_at_odds(&self.used[kind], &self.sizes[kind]));
        faulty.take(NAMED_FAULTS).map(describe).collect()
    }

    /// The findings so far, at the level 0.01. It takes about a second at most for ordinary decks.
    ///
    /// # Errors
    /// If nothing is recorded.
    pub fn report(&self) -> Result<AuditReport, Error> {
        self.report_at(USUAL_LEVEL)
    }

    /// The same, with fair shuffles called unfair at most this often.
    ///
    /// # Errors
    /// If nothing is recorded, or the level is not between 0 and 1.
    pub fn report_at(&self, level: f64) -> Result<AuditReport, Error> {
        if !(level > 0.0 && level < 1.0) {
            return Err(invalid(format!("the level must be between 0 and 1, not {level}")));
        }
        if self.decks == 0 {
            return Err(invalid("an audit needs at least 1 shuffled deck, not 0"));
        }
        match &self.tallies {
            Tallies::Whole(decks, hands) => hands.report(decks, level),
            Tallies::Partial(first_cards) => Ok(first_cards.report(&self.start, level)),
            Tallies::Bridge(deals) => Ok(deals.report(level, self.seed)),
        }
    }
}

impl fmt::Debug for Audit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Audit")
            .field("start", &self.start)
            .field("decks", &self.decks)
            .finish_non_exhaustive()
    }
}
