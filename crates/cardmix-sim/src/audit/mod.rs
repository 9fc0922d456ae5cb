//! Tests of recorded shuffles.

mod fit;
mod positions;
mod riffles;
mod sums;

pub use fit::RiffleFit;
pub use riffles::RiffleCount;

use crate::engine::TrialRng;
use crate::error::{Error, within};
use crate::limits::{MAX_LIKELIHOOD_RECORDS, MAX_TABLE_CARDS};
use cardmix_perm::Deck;
use cardmix_shuffles::{FisherYates, Shuffle};
use fit::SingleRiffles;
use positions::Positions;
use rand::SeedableRng;
use std::fmt;
use sums::Count;

/// Tests recorded decks for fairness, one at a time and in constant memory.
///
/// Each record is read as a permutation of the start. Alike cards are matched at random, from the
/// seed, which leaves that permutation exactly uniform if the shuffles are fair. So every p-value is
/// valid for repeated cards, and for few records. Only card by position, on many records, rests on
/// an approximation: the χ² law.
///
/// # Examples
/// ```
/// use cardmix_perm::Deck;
/// use cardmix_shuffles::{Riffle, Shuffle};
/// use cardmix_sim::Audit;
/// use rand::{SeedableRng, rngs::Xoshiro256PlusPlus};
///
/// let (start, mut rng) = (Deck::distinct(52)?, Xoshiro256PlusPlus::seed_from_u64(1));
/// let mut audit = Audit::new(&start, 0)?;
/// for _ in 0..200 {
///     let mut cards = start.kinds().to_vec();
///     Riffle::new().times(7).shuffle(&mut cards, &mut rng);
///     audit.record(&cards)?;
/// }
/// let report = audit.report()?;
/// assert!(report.p_value < 1e-9);
/// assert_eq!(report.riffles.value.map(f64::round), Some(7.0));
/// # Ok::<(), cardmix_sim::Error>(())
/// ```
#[derive(Clone)]
pub struct Audit {
    start: Deck,
    is_chained: bool,
    rng: TrialRng,
    /// For each kind, its positions before the shuffle; and how many of them are used.
    sources: Vec<Vec<usize>>,
    used: Vec<usize>,
    /// The latest record's permutation: the source of each position, and the reverse.
    arrangement: Vec<usize>,
    destinations: Vec<usize>,
    decks: u64,
    sums: [u64; Count::ALL.len()],
    by_descents: Vec<u64>,
    positions: Positions,
    single_riffles: SingleRiffles,
    first_records: Vec<Vec<usize>>,
}

/// What an [`Audit`] found.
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
    /// Each test.
    pub tests: Vec<FairnessTest>,
    /// How many riffles the records look like.
    pub riffles: RiffleCount,
    /// The style of the riffle, if at least four in five records are single riffles of distinct cards.
    pub fit: Option<RiffleFit>,
}

/// One statistic of an [`Audit`].
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct FairnessTest {
    /// The statistic, in words.
    pub name: &'static str,
    /// Its mean over the records; for card by position, χ² for each degree of freedom; and for
    /// evidence of riffles, the logarithm of the best likelihood ratio.
    pub observed: f64,
    /// The same for fair shuffles.
    pub expected: f64,
    /// At least the chance that fair shuffles stray this far, before any correction.
    pub p_value: f64,
}

impl Audit {
    /// For records that were each shuffled from `start`.
    ///
    /// # Errors
    /// If it has no two different cards, or more than [`MAX_TABLE_CARDS`].
    pub fn new(start: &Deck, seed: u64) -> Result<Self, Error> {
        Self::with(start, seed, false)
    }

    /// For records that were each shuffled from the one before, and the first from `start`.
    ///
    /// # Errors
    /// As for [`new`](Self::new).
    pub fn chained(start: &Deck, seed: u64) -> Result<Self, Error> {
        Self::with(start, seed, true)
    }

    fn with(start: &Deck, seed: u64, is_chained: bool) -> Result<Self, Error> {
        let n = start.len();
        within("cards for an audit", n as u64, MAX_TABLE_CARDS as u64, "audit a smaller deck")?;
        if start.kind_count() < 2 {
            return Err(Error::invalid("an audit needs a deck with at least two different cards"));
        }
        Ok(Self {
            start: start.clone(),
            is_chained,
            rng: TrialRng::seed_from_u64(crate::engine::scramble(!seed)),
            sources: crate::variation::positions(start.kinds()),
            used: vec![0; start.kind_count()],
            arrangement: vec![0; n],
            destinations: vec![0; n],
            decks: 0,
            sums: [0; Count::ALL.len()],
            by_descents: vec![0; n],
            positions: Positions::new(if is_chained {
                (0..n).collect()
            } else {
                start.kinds().to_vec()
            }),
            single_riffles: SingleRiffles::default(),
            first_records: Vec::new(),
        })
    }

    /// Adds a record, in O(n): the kind of each card from the top, as [`Deck::kinds_of`] of the start
    /// gives it.
    ///
    /// # Errors
    /// If a card is missing or doubled. The audit is then as it was.
    pub fn record(&mut self, kinds: &[usize]) -> Result<(), Error> {
        self.check(kinds)?;
        self.sources
            .iter_mut()
            .filter(|alike| alike.len() > 1)
            .for_each(|alike| FisherYates::new().shuffle(alike, &mut self.rng));
        for (position, &kind) in kinds.iter().enumerate() {
            self.used[kind] -= 1;
            let source = &mut self.sources[kind][self.used[kind]];
            (self.arrangement[position], self.destinations[*source]) = (*source, position);
            if self.is_chained {
                *source = position;
            }
        }
        let counts = Count::ALL.map(|count| count.of(&self.arrangement, &self.destinations));
        self.sums.iter_mut().zip(counts).for_each(|(sum, count)| *sum += count as u64);
        self.by_descents[counts[0] - 1] += 1;
        self.positions.add(&self.arrangement);
        if counts[0] == 2 {
            self.single_riffles.add(&self.arrangement, &self.destinations);
        }
        if self.first_records.len() < MAX_LIKELIHOOD_RECORDS && !self.start.is_distinct() {
            self.first_records.push(kinds.to_vec());
        }
        self.decks += 1;
        Ok(())
    }

    /// Counts the kinds into `used`, and names what is wrong.
    fn check(&mut self, kinds: &[usize]) -> Result<(), Error> {
        self.used.fill(0);
        for &kind in kinds {
            *self
                .used
                .get_mut(kind)
                .ok_or_else(|| Error::invalid(format!("the deck has no kind {kind}")))? += 1;
        }
        let faults = self
            .used
            .iter()
            .zip(&self.sources)
            .enumerate()
            .filter(|(_, (used, all))| **used != all.len());
        let describe = |(kind, (&used, all)): (usize, (&usize, &Vec<usize>))| {
            let label = self.start.label(kind).unwrap_or_default();
            match (used, all.len()) {
                (0, 1) => format!("card `{label}` is missing"),
                (2, 1) => format!("card `{label}` is doubled"),
                (_, wanted) => format!("there are {used} of card `{label}`, not {wanted}"),
            }
        };
        let faults: Vec<String> = faults.take(4).map(describe).collect();
        let length = (kinds.len() != self.start.len())
            .then(|| format!("the row has {} cards, not {}", kinds.len(), self.start.len()));
        if faults.is_empty() {
            Ok(())
        } else {
            Err(Error::invalid(faults.into_iter().chain(length).collect::<Vec<_>>().join("; ")))
        }
    }

    /// The findings so far. It takes about a second at most.
    ///
    /// # Errors
    /// If nothing is recorded.
    pub fn report(&self) -> Result<AuditReport, Error> {
        if self.decks == 0 {
            return Err(Error::invalid("an audit needs at least 1 shuffled deck, not 0"));
        }
        let cards = self.start.len();
        let mut tests = Count::ALL
            .iter()
            .zip(self.sums)
            .map(|(count, sum)| count.test(cards, self.decks, sum))
            .collect::<Result<Vec<_>, _>>()?;
        tests.insert(2, self.positions.test(self.decks, &mut self.rng.clone()));
        let riffles = if self.start.is_distinct() {
            RiffleCount::of_distinct(&self.by_descents)?
        } else if self.start.is_sorted() && !self.is_chained {
            let (riffles, test) = RiffleCount::of_sorted(&self.start, &self.first_records)?;
            tests.extend(test);
            riffles
        } else {
            RiffleCount::UNKNOWN
        };
        let least = tests.iter().map(|test| test.p_value).fold(1.0, f64::min);
        let is_single = self.start.is_distinct()
            && 5 * (self.by_descents[0] + self.by_descents[1]) >= 4 * self.decks
            && cards > 3;
        let fit =
            if is_single { self.single_riffles.fit(cards, self.by_descents[0])? } else { None };
        Ok(AuditReport {
            decks: self.decks,
            cards,
            p_value: (least * tests.len() as f64).min(1.0),
            tests,
            riffles,
            fit,
        })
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
