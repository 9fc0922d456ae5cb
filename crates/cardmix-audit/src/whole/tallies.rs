//! What is kept of whole decks as they are recorded, and its tests.
//!
//! Each record is compared with the order that it was shuffled from, which gives a few counts, such as
//! its rising sequences. Fair shuffles make those counts independent from record to record, with known
//! laws, so their sums are all that need be kept. Faults that no single record shows are sought in a
//! table of card by position, in repeated orders, and in the likeness of each outcome to the last.

use crate::counts::{Counts, Earlier};
use crate::diagnosis::hands::EndChances;
use crate::fair::{FairCounts, count_test, end_test};
use crate::finding::{Finding, Findings, names};
use crate::fit::{SingleOverhands, SingleRiffles};
use crate::laws::distinct;
use crate::limits::MAX_COMPARED_RECORDS;
use crate::positions::{FULLEST_CELL_SHARE, Positions};
use crate::reach;
use crate::reach::Reach;
use crate::repeats::{Fingerprints, Repeats, orders_of};
use crate::riffles::{OddRecord, RiffleCount, RisingTally, SortedRecords};
use cardmix_engine::Error;
use cardmix_perm::Deck;

/// The records that are compared with the first. A few show whether all are alike.
const EARLY_RECORDS: u64 = 1_000;

/// What each record was shuffled from.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Sequence {
    /// The start.
    Afresh,
    /// The record before.
    Chained,
}

#[derive(Clone)]
pub(crate) struct WholeDecks {
    pub(super) sequence: Sequence,
    pub(super) sizes: Vec<usize>,
    /// The order that the next record is shuffled from, and the counts of each against it.
    pub(super) origin: Earlier,
    pub(super) counts: Counts,
    /// The latest outcome, and the counts of each against the one before. An outcome is the
    /// permutation if the cards are distinct, and otherwise the record itself.
    outcome: Vec<usize>,
    last_outcome: Earlier,
    pub(super) counts_from_last: Counts,
    /// The first outcome, and the counts against it of the early ones that do not follow it.
    first_outcome: Earlier,
    pub(super) counts_from_first: Counts,
    pub(super) positions: Positions,
    fingerprints: Fingerprints,
    /// If the fingerprints are of sorted hands, the logarithm of the most orders that share one.
    ln_arrangements: Option<f64>,
    pub(super) permutations: Option<Permutations>,
    sorted_records: Option<SortedRecords>,
}

/// What only distinct cards show.
#[derive(Clone)]
pub(super) struct Permutations {
    odd_orders: u64,
    pub(super) single_cycles: u64,
    rising: RisingTally,
    pub(super) single_riffles: SingleRiffles,
    pub(super) single_overhands: SingleOverhands,
    is_visited: Vec<bool>,
}

/// The tests, and what was worked out for them.
pub(super) struct Tested {
    pub(super) findings: Findings,
    pub(super) fair: FairCounts,
    pub(super) repeats: Repeats,
    pub(super) riffles: RiffleCount,
    pub(super) odd_records: Vec<OddRecord>,
}

impl Permutations {
    fn add(&mut self, arrangement: &[usize], counts: &Counts, number: u64, line: Option<u64>) {
        let cycles = self.cycles(arrangement);
        self.odd_orders += ((arrangement.len() - cycles) % 2) as u64;
        self.single_cycles += u64::from(cycles == 1);

        let rising_sequences = counts.rising_sequences as usize;
        self.rising.add(rising_sequences, number, line);
        self.single_riffles.add(arrangement, rising_sequences);
        self.single_overhands.add(
            arrangement.len(),
            rising_sequences,
            counts.neighbours_kept as usize,
        );
    }

    fn cycles(&mut self, arrangement: &[usize]) -> usize {
        self.is_visited.fill(false);
        let mut cycles = 0;
        for first in 0..arrangement.len() {
            let mut position = first;
            cycles += usize::from(!self.is_visited[position]);
            while !std::mem::replace(&mut self.is_visited[position], true) {
                position = arrangement[position];
            }
        }
        cycles
    }
}

impl WholeDecks {
    pub(crate) fn new(start: &Deck, sequence: Sequence) -> Self {
        let permutations = start.is_distinct().then(|| Permutations {
            odd_orders: 0,
            single_cycles: 0,
            rising: RisingTally::new(start.len()),
            single_riffles: SingleRiffles::default(),
            single_overhands: SingleOverhands::default(),
            is_visited: vec![false; start.len()],
        });
        Self {
            sequence,
            sizes: start.counts(),
            origin: Earlier::new(start.kinds()),
            counts: Counts::default(),
            outcome: start.kinds().to_vec(),
            last_outcome: Earlier::new(start.kinds()),
            counts_from_last: Counts::default(),
            first_outcome: Earlier::new(start.kinds()),
            counts_from_first: Counts::default(),
            positions: Positions::new(start.kinds()),
            fingerprints: Fingerprints::default(),
            ln_arrangements: None,
            permutations,
            sorted_records: SortedRecords::new(start).filter(|_| sequence == Sequence::Afresh),
        }
    }

    pub(super) fn cards(&self) -> usize {
        self.outcome.len()
    }

    /// The order that the next record is shuffled from.
    pub(crate) fn origin(&self) -> &[usize] {
        self.origin.kinds()
    }

    /// Chained records of repeated cards are outcomes themselves, so the usual counts already
    /// compare each with the last.
    pub(super) fn outcomes_are_from_the_start(&self) -> bool {
        self.permutations.is_some() || self.sequence == Sequence::Afresh
    }

    pub(crate) fn add(&mut self, record: &[usize], line: Option<u64>) {
        // 1. Count what the record keeps of the order that it was shuffled from.
        let counts = self.origin.compare(record);
        self.counts += counts;

        // 2. Turn it into an outcome, and tally where its cards lie and whether it came before.
        self.outcome.copy_from_slice(record);
        if let Some(permutations) = &mut self.permutations {
            self.outcome.iter_mut().for_each(|card| *card = self.origin.position(*card));
            permutations.add(&self.outcome, &counts, self.counts.records, line);
        }
        self.positions.add(&self.outcome);
        self.fingerprints.add(&self.outcome);

        // 3. Compare the outcome with the last and with the first. Fair outcomes are unrelated.
        let is_affordable =
            self.permutations.is_some() || self.counts.records <= MAX_COMPARED_RECORDS;
        if self.outcomes_are_from_the_start() && is_affordable {
            if self.counts.records > 1 {
                self.counts_from_last += self.last_outcome.compare(&self.outcome);
            }
            self.last_outcome.replace(&self.outcome);
            match self.counts.records {
                1 => self.first_outcome.replace(&self.outcome),
                3..=EARLY_RECORDS => {
                    self.counts_from_first += self.first_outcome.compare(&self.outcome)
                }
                _ => {}
            }
        }

        // 4. Weigh it as riffles of a sorted start, and in a chain make it the next origin.
        if let Some(sorted_records) = &mut self.sorted_records {
            sorted_records.add(record);
        }
        if self.sequence == Sequence::Chained {
            self.origin.replace(record);
        }
    }

    /// Reshuffled hands would hide a repeated deal, so repeats are sought in the records as written.
    pub(super) fn take_repeats_from(&mut self, as_written: &Self, ln_arrangements: f64) {
        self.fingerprints = as_written.fingerprints.clone();
        self.ln_arrangements = Some(ln_arrangements);
    }

    /// In a chain the kind at an end changes, so the commonest kind stands for it.
    pub(super) fn end_chances(&self) -> EndChances {
        let chance = |position: usize| {
            let size = match self.sequence {
                Sequence::Afresh => self.sizes[self.origin()[position]],
                Sequence::Chained => self.sizes.iter().copied().max().unwrap_or(1),
            };
            size as f64 / self.cards() as f64
        };
        EndChances { top: chance(0), bottom: chance(self.cards() - 1) }
    }

    pub(super) fn test(&self, level: f64, seed: u64) -> Result<Tested, Error> {
        let counts = &self.counts;
        let records = counts.records;

        // 1. The counts that every deck has.
        let fair = FairCounts::new(&self.sizes, self.origin.covariance_step())?;
        let mut all = vec![
            fair.rising_sequences_test(counts),
            fair.neighbours_kept_test(counts),
            fair.fixed_points_test(counts),
            fair.descents_test(counts),
        ];

        // 2. Those that need distinct cards, repeated cards or a sorted start. The first and the last
        //    of these also tell the number of riffles.
        let mut riffles = RiffleCount::UNKNOWN;
        let mut odd_records = Vec::new();
        if let Some(permutations) = &self.permutations {
            let odd_orders = permutations.odd_orders as f64;
            all.push(count_test("odd orders", &distinct::parity(), records, odd_orders));
            let estimate = permutations.rising.estimate()?;
            riffles = estimate.riffles;
            odd_records = estimate.odd_records;
        }
        if let Some(law) = &fair.alike_neighbours {
            all.push(count_test("alike neighbours", law, records, counts.alike_neighbours));
        }
        if let Some(sorted_records) = &self.sorted_records {
            let evidence = sorted_records.evidence()?;
            all.push(evidence.finding);
            riffles = evidence.riffles;
        }

        // 3. Where cards end, against where they began.
        let ends = self.end_chances();
        all.push(fair.correlation_test(counts));
        all.push(end_test(names::TOP_CARD_STAYS, counts.top_stays, records, ends.top));
        all.push(end_test(names::BOTTOM_CARD_STAYS, counts.bottom_stays, records, ends.bottom));

        // 4. What the records have in common with each other.
        let mut outcomes = orders_of(&self.sizes);
        if let Some(ln_arrangements) = self.ln_arrangements {
            outcomes = libm::exp(libm::log(outcomes) - ln_arrangements).max(1.0);
        }
        let repeats = self.fingerprints.count(outcomes);
        if records > 1 {
            // Sorted hands of repeated cards are not equally likely.
            let is_even = self.ln_arrangements.is_none();
            all.push(if is_even { repeats.test(outcomes) } else { repeats.test_by_pairs() });
            all.extend(repeats.evenness_test(outcomes).filter(|_| is_even));
        }
        if self.counts_from_last.records > 0 {
            let likeness = fair.likeness(&self.counts_from_last);
            let finding = Finding::new(names::LIKENESS, likeness.z_score, 0.0, likeness.p_value);
            all.push(finding.saying("successive decks are related"));
        }

        // 5. Card by position. It is listed third, but run last: how long it may simulate depends on
        //    the others.
        all.insert(2, self.positions.test(records, &all, seed));
        Ok(Tested { findings: Findings { all, level }, fair, repeats, riffles, odd_records })
    }

    pub(super) fn reach(&self, tested: &Tested) -> Result<Reach, Error> {
        let share = tested.findings.share();
        let records = self.counts.records;
        let mut riffles = None;
        if self.permutations.is_some() {
            riffles = reach::riffles(&tested.fair.rising_sequences, self.cards(), records, share)?;
        }
        let commonest = self.sizes.iter().copied().max().unwrap_or(1);
        let cell_share = share * FULLEST_CELL_SHARE / self.positions.cells() as f64;
        let favour = reach::favour(commonest as f64 / self.cards() as f64, records, cell_share);
        Ok(Reach {
            riffles,
            seed_bits: reach::seed_bits(&tested.repeats, share),
            favour: favour.filter(|_| self.positions.by_kind().is_some()),
        })
    }
}
