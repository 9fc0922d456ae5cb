//! What is kept of the first cards as they are recorded.
//!
//! A fair record of k cards is k draws from the deck without replacement, so its laws depend on k.
//! Records may differ in length, and each tally therefore keeps how many records of each length it holds.

use super::evenness::{LONGEST_HAND, Unevenness};
use super::recency::{FEWEST_KINDS, Recency};
use crate::repeats::Fingerprints;
use crate::sorting::Sorting;
use cardmix_perm::Deck;
use std::collections::BTreeMap;

/// Cells in the table of kind by position. Positions beyond it are left out of that test.
const MOST_CELLS: usize = 1 << 20;

/// A record joins the test of repeats only if no record of its length is likelier than this. The
/// many chance repeats of shorter ones would hide those of a seed. Five cards of 52 are enough.
const LIKELIEST_REMEMBERED: f64 = 1e-7;

#[derive(Clone)]
pub(crate) struct FirstCards {
    pub(super) start: Vec<usize>,
    pub(super) sizes: Vec<usize>,
    pub(super) records: u64,
    /// The records of each length.
    pub(super) by_length: BTreeMap<usize, u64>,
    /// The cards seen of each kind; and the same by position, in rows of `columns`.
    pub(super) by_kind: Vec<u64>,
    pub(super) by_position: Vec<u64>,
    pub(super) columns: usize,
    pub(super) unevenness: Unevenness,
    /// For each length, the score of that many cards, summed over the records that have them.
    pub(super) scores_by_length: [u64; LONGEST_HAND + 1],
    /// The score of each record, up to the longest hand, summed.
    pub(super) scores: u64,
    pub(super) carry_over: CarryOver,
    pub(super) recency: Option<Recency>,
    /// For each length, the chance of its likeliest record.
    pub(super) likeliest: Vec<f64>,
    pub(super) fingerprints: Fingerprints,
    pub(super) remembered_by_length: BTreeMap<usize, u64>,
    pub(super) sorting: Sorting,
    /// For each kind, the cards of it in the record in hand.
    held: Vec<usize>,
}

/// Whether a hand is rich in the kinds that the one before was rich in. Records are taken in separate
/// pairs, so that given the first of each the counts are independent.
#[derive(Clone, Default)]
pub(super) struct CarryOver {
    /// The rich kinds of the first of a pair, while the second is awaited.
    rich_kinds: Option<Vec<usize>>,
    pub(super) pairs: BTreeMap<Draw, u64>,
    pub(super) cards: u64,
}

/// A hand of `drawn` cards, from a deck in which the rich kinds have `marked`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Draw {
    pub(super) marked: usize,
    pub(super) drawn: usize,
}

impl FirstCards {
    pub(crate) fn new(start: &Deck) -> Self {
        let sizes = start.counts();
        let columns = start.len().min(MOST_CELLS / sizes.len());
        Self {
            start: start.kinds().to_vec(),
            records: 0,
            by_length: BTreeMap::new(),
            by_kind: vec![0; sizes.len()],
            by_position: vec![0; sizes.len() * columns],
            columns,
            unevenness: Unevenness::new(&sizes),
            scores_by_length: [0; LONGEST_HAND + 1],
            scores: 0,
            carry_over: CarryOver::default(),
            recency: (sizes.len() >= FEWEST_KINDS).then(|| Recency::new(&sizes)),
            likeliest: likeliest_records(&sizes),
            fingerprints: Fingerprints::default(),
            remembered_by_length: BTreeMap::new(),
            sorting: Sorting::new(sizes.len()),
            held: vec![0; sizes.len()],
            sizes,
        }
    }

    pub(crate) fn add(&mut self, record: &[usize]) {
        // 1. Count its kinds, in all and by position.
        self.records += 1;
        self.sorting.add(record);
        *self.by_length.entry(record.len()).or_default() += 1;
        record.iter().for_each(|&kind| self.by_kind[kind] += 1);
        for (position, &kind) in record.iter().take(self.columns).enumerate() {
            self.by_position[kind * self.columns + position] += 1;
        }

        // 2. Remember it, if it is long enough that a repeat would mean something.
        if self.likeliest[record.len()] <= LIKELIEST_REMEMBERED && !self.fingerprints.is_full() {
            self.fingerprints.add(record);
            *self.remembered_by_length.entry(record.len()).or_default() += 1;
        }

        // 3. Score its unevenness card by card, which gives the score of each shorter hand too.
        let hand = &record[..record.len().min(LONGEST_HAND)];
        let mut score = 0;
        for (&kind, sum) in hand.iter().zip(&mut self.scores_by_length[1..]) {
            score += self.unevenness.gain(kind, self.held[kind]);
            self.held[kind] += 1;
            *sum += score;
        }
        self.scores += score;

        // 4. Set it beside the records before it, and clear the counts for the next.
        self.recency.iter_mut().for_each(|recency| recency.add(record));
        self.add_carry_over(hand);
        hand.iter().for_each(|&kind| self.held[kind] = 0);
    }

    fn add_carry_over(&mut self, hand: &[usize]) {
        if let Some(rich_kinds) = self.carry_over.rich_kinds.take() {
            let marked = rich_kinds.iter().map(|&kind| self.sizes[kind]).sum();
            *self.carry_over.pairs.entry(Draw { marked, drawn: hand.len() }).or_default() += 1;
            self.carry_over.cards +=
                rich_kinds.iter().map(|&kind| self.held[kind] as u64).sum::<u64>();
        } else {
            let is_rich =
                |&kind: &usize| self.held[kind] * self.start.len() > self.sizes[kind] * hand.len();
            let mut rich_kinds: Vec<usize> = hand.iter().copied().filter(is_rich).collect();
            rich_kinds.sort_unstable();
            rich_kinds.dedup();
            self.carry_over.rich_kinds = Some(rich_kinds);
        }
    }
}

/// The likeliest record of each length always draws a kind that has the most cards left.
fn likeliest_records(sizes: &[usize]) -> Vec<f64> {
    let mut choices: Vec<usize> = sizes.iter().flat_map(|&size| 1..=size).collect();
    choices.sort_unstable();
    let mut chances = vec![1.0];
    let mut chance = 1.0;
    while let Some(most) = choices.pop() {
        chance *= most as f64 / (choices.len() + 1) as f64;
        chances.push(chance);
    }
    chances
}
