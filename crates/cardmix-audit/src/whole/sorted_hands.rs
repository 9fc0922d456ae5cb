//! Whole decks that were dealt into hands, each of which was sorted before it was written down.
//!
//! If each hand of a fair deal is shuffled again, the deck is fair once more. So such records are
//! audited twice, as written and with their hands reshuffled, and fail only if both audits do. One
//! of the two is valid whether or not anybody sorted them, so the level holds either way.
//!
//! A poor shuffle leaves sorted stretches too. Only those that lie as hands do are forgiven.

use super::tallies::{Sequence, WholeDecks};
use crate::limits::MAX_TABLE_CARDS;
use crate::reach::Reach;
use crate::repeats::{fingerprint, orders_of};
use crate::report::AuditReport;
use crate::riffles::RiffleCount;
use crate::sorting::{SortedColumns, Sorting, ln_factorial};
use cardmix_engine::Error;
use cardmix_engine::internal::{TrialRng, scramble};
use cardmix_perm::Deck;
use cardmix_shuffles::{FisherYates, Shuffle};
use itertools::Itertools;
use rand::SeedableRng;
use std::ops::Range;

/// The records that are kept, to find the hands from.
const EARLY_RECORDS: usize = 64;

/// Hands that chance would sort more often than this hardly move any test, and are left alone.
const BY_CHANCE: f64 = 0.05;

/// Hands that a fair deal would give less often than this were never shuffled.
const UNSHUFFLED: f64 = 1e-4;

/// A deck that does not divide evenly is tried for up to this many players.
const MOST_PLAYERS: usize = 12;

/// A poor shuffle keeps a few cards in order for a few records. If both audits fail, the hands are
/// believed only from this many records, and this many steps within them.
const SURE_RECORDS: u64 = 8;
const SURE_STEPS: u64 = 50;

type Hands = Vec<Range<usize>>;

/// Watches whole decks for sorted hands.
#[derive(Clone)]
pub(crate) struct SortedHands {
    start: Deck,
    seed: u64,
    sorting: Sorting,
    stage: Stage,
}

#[derive(Clone)]
enum Stage {
    Early(Vec<Vec<usize>>),
    Found(Box<Reshuffled>),
    NoHands,
}

/// The tallies of the records with their hands shuffled.
#[derive(Clone)]
struct Reshuffled {
    hands: Hands,
    decks: WholeDecks,
    /// The audit's seed, mixed with the records so far. The seed alone would put the hands of every
    /// file in the same orders, and so give them all the same luck.
    seed: u64,
}

impl Reshuffled {
    fn add(&mut self, record: &[usize]) {
        self.seed = scramble(self.seed ^ fingerprint(record));
        let mut rng = TrialRng::seed_from_u64(self.seed);
        let mut cards = record.to_vec();
        for hand in &self.hands {
            FisherYates::new().shuffle(&mut cards[hand.clone()], &mut rng);
        }
        self.decks.add(&cards, None);
    }
}

impl SortedHands {
    pub(crate) fn new(start: &Deck, sequence: Sequence, seed: u64) -> Self {
        // In a chain the order as written is what the next shuffle began from.
        let may_be_hands = sequence == Sequence::Afresh && start.len() <= MAX_TABLE_CARDS;
        let stage = if may_be_hands { Stage::Early(Vec::new()) } else { Stage::NoHands };
        Self { start: start.clone(), seed, sorting: Sorting::new(start.kind_count()), stage }
    }

    pub(crate) fn add(&mut self, record: &[usize]) {
        match &mut self.stage {
            Stage::NoHands => return,
            Stage::Found(reshuffled) => reshuffled.add(record),
            Stage::Early(records) => records.push(record.to_vec()),
        }
        self.sorting.add(record);
        if let Stage::Early(records) = &self.stage
            && records.len() == EARLY_RECORDS
        {
            self.stage = self.reshuffle(records).map_or(Stage::NoHands, Stage::Found);
        }
    }

    fn reshuffle(&self, records: &[Vec<usize>]) -> Option<Box<Reshuffled>> {
        let mut reshuffled = Box::new(Reshuffled {
            hands: self.find_hands(records)?,
            decks: WholeDecks::new(&self.start, Sequence::Afresh),
            seed: self.seed,
        });
        records.iter().for_each(|record| reshuffled.add(record));
        Some(reshuffled)
    }

    /// If the hands are sorted, the logarithm of the number of orders that were tried for them.
    fn ln_orders(&self, hands: &[Range<usize>]) -> Option<f64> {
        if self.sorting.follow_the_start(hands) {
            return Some(std::f64::consts::LN_2);
        }
        self.sorting.kinds_in_order(hands).map(|kinds| ln_factorial(kinds as f64))
    }

    /// The ways to deal sorted hands from the top: some of one size, perhaps with a few cards over,
    /// or the whole deck as evenly as it goes.
    fn layouts(&self) -> Vec<Hands> {
        let cards = self.start.len();
        let mut layouts = Vec::new();
        for size in 2..=cards / 2 {
            let mut hands = Hands::new();
            for first in (0..cards - 1).step_by(size) {
                hands.push(first..cards.min(first + size));
                if self.ln_orders(&hands).is_none() {
                    break;
                }
                // Any order suits a few records, so more hands may be worse evidence than fewer.
                if self.sorting.follow_the_start(&hands) && hands.len() > 1 {
                    layouts.pop();
                }
                layouts.push(hands.clone());
            }
            if hands.len() == 1 {
                break;
            }
        }
        for players in 2..=MOST_PLAYERS.min(cards / 2) {
            let edge = |player: usize| player * (cards / players) + player.min(cards % players);
            layouts.push((0..players).map(|player| edge(player)..edge(player + 1)).collect());
        }
        layouts
    }

    /// The layout that chance would sort least often.
    fn find_hands(&self, records: &[Vec<usize>]) -> Option<Hands> {
        let weighed = |hands: Hands| {
            let ln_orders = self.ln_orders(&hands)?;
            let all = records.iter().cartesian_product(&hands);
            let evidence: f64 =
                all.map(|(record, hand)| ln_arrangements(&record[hand.clone()])).sum();
            Some((evidence - ln_orders, hands))
        };
        let layouts = self.layouts().into_iter().filter_map(weighed);
        let (evidence, hands) = layouts.max_by(|a, b| a.0.total_cmp(&b.0))?;
        let is_telling = evidence > -libm::log(BY_CHANCE);
        (is_telling && !self.is_unshuffled(records, hands[0].len())).then_some(hands)
    }

    /// Whether the first hand is in order only because its top card is stuck, or because its cards
    /// are evenly spaced in the start, as a cut or a deal into piles leaves them.
    fn is_unshuffled(&self, records: &[Vec<usize>], size: usize) -> bool {
        let cards = self.start.len();
        let is_rare = |chance: f64| libm::pow(chance, records.len() as f64) < UNSHUFFLED;
        let is_stuck = records.iter().map(|record| record[0]).all_equal();
        let is_spaced = records.iter().all(|record| {
            record[..size].windows(2).map(|pair| pair[0].abs_diff(pair[1])).all_equal()
        });
        let spaced_chance = (cards * cards) as f64 / orders_of(&[size, cards - size]);
        self.start.is_distinct()
            && (is_stuck && is_rare(size as f64 / cards as f64)
                || is_spaced && is_rare(spaced_chance))
    }

    /// The report on `decks`, which holds the same records as they were written.
    pub(crate) fn report(&self, decks: &WholeDecks, level: f64) -> Result<AuditReport, Error> {
        let as_written = decks.report(level, self.seed)?;
        let reshuffled = match &self.stage {
            Stage::Early(records) => self.reshuffle(records),
            Stage::Found(reshuffled) => Some(reshuffled.clone()),
            Stage::NoHands => None,
        };
        let Some(mut reshuffled) = reshuffled else { return Ok(as_written) };
        // A later record may have shown that the hands are shorter, or not sorted at all.
        let still_sorted = |hand: &Range<usize>| {
            let mut parts = (hand.start + 2..=hand.end).rev().map(|end| hand.start..end);
            parts.find(|part| self.ln_orders(std::slice::from_ref(part)).is_some())
        };
        let hands: Option<Hands> = reshuffled.hands.iter().map(still_sorted).collect();
        let Some(hands) = hands else { return Ok(as_written) };

        let ln_arrangements: f64 = hands.iter().map(|hand| ln_factorial(hand.len() as f64)).sum();
        reshuffled.decks.take_repeats_from(decks, ln_arrangements);
        let mut report = reshuffled.decks.report(level, self.seed)?;
        let steps: u64 = hands.iter().map(|hand| self.sorting.steps(hand)).sum();
        let is_one_shuffle = as_written.fit.is_some() || as_written.overhand_fit.is_some();
        let is_sure = as_written.decks >= SURE_RECORDS && steps >= SURE_STEPS && !is_one_shuffle;
        let is_believed = if as_written.is_fair() {
            is_sure && report.is_fair()
        } else {
            is_sure || report.is_fair()
        };
        if !is_believed {
            return Ok(as_written);
        }

        // These figures suppose that the order of every card was seen.
        report.riffles = RiffleCount::UNKNOWN;
        report.odd_records.clear();
        report.reach = Reach { riffles: None, favour: None, ..report.reach };
        report.sorted_columns = hands.iter().map(SortedColumns::of).collect();
        Ok(report)
    }
}

/// The logarithm of the number of orders of a sorted hand.
fn ln_arrangements(hand: &[usize]) -> f64 {
    let alike = hand.chunk_by(|a, b| a == b).filter(|alike| alike.len() > 1);
    let ln_alike: f64 = alike.map(|alike| ln_factorial(alike.len() as f64)).sum();
    ln_factorial(hand.len() as f64) - ln_alike
}
