//! Finds the columns that are sorted in every record, as a lottery's numbers are when published.
//!
//! A gap lies between two neighbouring columns, and a step is a gap with different kinds on its two
//! sides. A block of columns is sorted if some one order of the kinds suits all its steps. That may
//! be the start's order or its reverse. It may also be an order that only the records show, such as
//! a client's order of names, or the ace-high order of a card player.

use itertools::Itertools;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

/// Other orders than the start's are sought in this many gaps, for decks of this many kinds. That
/// bounds the steps that are remembered.
const LEARNED_GAPS: usize = 128;
const LEARNED_KINDS: usize = 256;

/// A block is plainly sorted if chance would sort it less often than this.
const PLAIN: f64 = 1e-4;

/// Neighbouring columns whose order was not tested, since they are sorted in every record.
///
/// # Examples
/// ```
/// use cardmix_shuffles::{FisherYates, Shuffle};
/// use rand::{SeedableRng, rngs::Xoshiro256PlusPlus};
///
/// let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
/// let mut audit = cardmix_audit::Audit::partial(&cardmix_perm::Deck::distinct(20)?)?;
/// let mut cards: Vec<usize> = (0..20).collect();
/// for _ in 0..30 {
///     FisherYates::new().shuffle(&mut cards, &mut rng);
///     cards[..5].sort();
///     audit.record(&cards[..5])?;
/// }
/// let sorted = &audit.report()?.sorted_columns[0];
/// assert_eq!((sorted.first, sorted.last), (1, 5));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct SortedColumns {
    /// The first of them, counting the cards of a record from 1.
    pub first: usize,
    /// The last of them.
    pub last: usize,
}

impl SortedColumns {
    pub(super) fn of(columns: &Range<usize>) -> Self {
        Self { first: columns.start + 1, last: columns.end }
    }
}

#[derive(Clone)]
struct Gap {
    records: u64,
    rises: u64,
    falls: u64,
    /// The kinds before and after each step, for as long as no step is the reverse of another.
    steps: Option<BTreeSet<(usize, usize)>>,
}

/// What the records so far show of each gap.
#[derive(Clone)]
pub(super) struct Sorting {
    kinds: usize,
    gaps: Vec<Gap>,
}

/// The columns whose order is no evidence.
pub(super) struct Unordered {
    /// For each gap, whether it may lie within a sorted block.
    is_joined: Vec<bool>,
    /// The blocks that chance does not explain, which are worth reporting.
    pub(super) plain: Vec<SortedColumns>,
}

pub(super) fn ln_factorial(count: f64) -> f64 {
    libm::lgamma(count + 1.0)
}

impl Sorting {
    pub(super) fn new(kinds: usize) -> Self {
        Self { kinds, gaps: Vec::new() }
    }

    pub(super) fn add(&mut self, record: &[usize]) {
        for (index, (&before, &after)) in record.iter().tuple_windows().enumerate() {
            if index == self.gaps.len() {
                let steps =
                    (index < LEARNED_GAPS && self.kinds <= LEARNED_KINDS).then(BTreeSet::new);
                self.gaps.push(Gap { records: 0, rises: 0, falls: 0, steps });
            }
            let gap = &mut self.gaps[index];
            gap.records += 1;
            gap.rises += u64::from(before < after);
            gap.falls += u64::from(before > after);
            if let Some(steps) = &mut gap.steps
                && before != after
            {
                steps.insert((before, after));
                if steps.contains(&(after, before)) {
                    gap.steps = None;
                }
            }
        }
    }

    fn gaps_within(&self, columns: &Range<usize>) -> &[Gap] {
        &self.gaps[columns.start..columns.end - 1]
    }

    /// Whether these blocks all rise, or all fall, in the order of the start.
    pub(super) fn follow_the_start(&self, blocks: &[Range<usize>]) -> bool {
        let gaps = || blocks.iter().flat_map(|block| self.gaps_within(block));
        gaps().all(|gap| gap.falls == 0) || gaps().all(|gap| gap.rises == 0)
    }

    /// If any one order suits all these blocks, the number of kinds that it must rank.
    pub(super) fn kinds_in_order(&self, blocks: &[Range<usize>]) -> Option<usize> {
        let mut followers: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
        let mut leaders: BTreeMap<usize, usize> = BTreeMap::new();
        for gap in blocks.iter().flat_map(|block| self.gaps_within(block)) {
            for &(before, after) in gap.steps.as_ref()? {
                followers.entry(before).or_default().push(after);
                leaders.entry(before).or_default();
                *leaders.entry(after).or_default() += 1;
            }
        }
        // Kahn's method: rank any kind whose leaders are all ranked. Only a cycle stops that.
        let mut ready = Vec::from_iter(leaders.keys().copied().filter(|kind| leaders[kind] == 0));
        let mut ranked = 0;
        while let Some(kind) = ready.pop() {
            ranked += 1;
            for follower in followers.remove(&kind).unwrap_or_default() {
                if *leaders.entry(follower).and_modify(|left| *left -= 1).or_default() == 0 {
                    ready.push(follower);
                }
            }
        }
        (ranked == leaders.len()).then_some(ranked)
    }

    pub(super) fn steps(&self, block: &Range<usize>) -> u64 {
        self.gaps_within(block).iter().map(|gap| gap.rises + gap.falls).sum()
    }

    /// About −ln of the chance that some such block is sorted, with a choice of e^`ln_orders` orders.
    /// A sorted row with s steps has at least (s + 1)! arrangements, whose logarithm is convex in s.
    fn evidence(&self, block: &Range<usize>, ln_orders: f64) -> f64 {
        let records = self.gaps[block.start].records as f64;
        let ln_arrangements = records * ln_factorial(self.steps(block) as f64 / records + 1.0);
        ln_arrangements - ln_orders - libm::log(self.gaps.len() as f64)
    }

    /// The longest blocks in which every gap passes the test.
    fn runs(&self, passes: fn(&Gap) -> bool) -> Vec<Range<usize>> {
        let mut first = 0;
        let mut blocks = Vec::new();
        for run in self.gaps.chunk_by(|a, b| passes(a) == passes(b)) {
            if passes(&run[0]) {
                blocks.push(first..first + run.len() + 1);
            }
            first += run.len();
        }
        blocks
    }

    /// Blocks that suit some order, each grown as far as it goes, with the kinds that it ranks.
    fn learned_blocks(&self) -> Vec<(Range<usize>, usize)> {
        let mut blocks = Vec::new();
        let mut first = 0;
        while first < self.gaps.len().min(LEARNED_GAPS) {
            let ranked = |end: usize| {
                let block = first..end;
                self.kinds_in_order(std::slice::from_ref(&block)).map(|kinds| (block, kinds))
            };
            let longest = (first + 2..=self.gaps.len() + 1).map_while(ranked).last();
            // The next block may share a column, since this one may have taken its first by chance.
            first = longest.as_ref().map_or(first + 1, |(block, _)| block.end - 1);
            // Some order suits almost any steps that are fewer than their kinds.
            blocks.extend(longest.filter(|(block, kinds)| self.steps(block) > *kinds as u64));
        }
        blocks
    }

    /// Every block that may have been sorted, even if chance would explain it. With few records
    /// nobody can tell, and to leave out a test never raises a false alarm.
    pub(super) fn unordered(&self) -> Unordered {
        let by_start = [self.runs(|gap| gap.falls == 0), self.runs(|gap| gap.rises == 0)].concat();
        let by_start = by_start.into_iter().map(|block| (block, std::f64::consts::LN_2));
        let learned = self.learned_blocks().into_iter();
        let learned = learned.map(|(block, kinds)| (block, ln_factorial(kinds as f64)));

        let mut is_joined = vec![false; self.gaps.len()];
        let mut plain: Vec<Range<usize>> = Vec::new();
        let weighed = by_start
            .chain(learned)
            .map(|(block, ln_orders)| (self.evidence(&block, ln_orders), block));
        for (evidence, block) in weighed.sorted_by(|a, b| b.0.total_cmp(&a.0)) {
            is_joined[block.start..block.end - 1].fill(true);
            let overlaps = |old: &Range<usize>| block.start < old.end && old.start < block.end;
            if evidence > -libm::log(PLAIN) && !plain.iter().any(overlaps) {
                plain.push(block);
            }
        }
        plain.sort_by_key(|block| block.start);
        Unordered { is_joined, plain: plain.iter().map(SortedColumns::of).collect() }
    }
}

impl Unordered {
    /// Whether the first `cards` columns end within a block, so that sorting chose their cards.
    pub(super) fn splits_a_block(&self, cards: usize) -> bool {
        cards > 0 && self.is_joined.get(cards - 1) == Some(&true)
    }

    pub(super) fn contains(&self, column: usize) -> bool {
        self.splits_a_block(column) || self.splits_a_block(column + 1)
    }

    /// The logarithm of the most draws that sort to one record of this length.
    pub(super) fn ln_arrangements(&self, length: usize) -> f64 {
        let runs = self.is_joined[..length - 1].chunk_by(|a, b| a == b);
        runs.filter(|run| run[0]).map(|run| ln_factorial(run.len() as f64 + 1.0)).sum()
    }
}
