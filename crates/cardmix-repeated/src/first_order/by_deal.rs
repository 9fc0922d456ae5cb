//! The law of θ for a fixed deal, by the recurrence (13) of Conger and Howald (2010).
//!
//! An outcome is a word of hands, and θ sums a weight over its neighbouring letters. A [`Plan`] makes
//! that weight vanish beside the largest hand, the *rest*. So the words are built from the other
//! hands alone, a letter at a time, with a *break* wherever cards of the rest will go. A binomial then
//! counts the ways to share the rest among the breaks. The words are counted in series: the
//! coefficient of tᵏ is the number of words whose weights sum to k.

use super::Thetas;
use super::deal_plan::Plan;
use super::series::{Lattice, Series};
use crate::count::{Count, with_count};
use crate::error::Error;
use cardmix_core::counting::binomial_row;
use cardmix_perm::Deal;
use num_bigint::BigUint;
use num_traits::Zero;
use std::collections::BTreeMap;

/// The outcomes by their first and last hands, and by θ without what those two add.
pub(crate) struct Ends {
    plan: Plan,
    tables: BTreeMap<EndHands, BTreeMap<i64, BigUint>>,
}

/// The hands that an outcome begins and ends with. `None` is the rest.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct EndHands {
    /// One hand stands for all of its group.
    first: Option<usize>,
    last: Option<usize>,
}

/// The finished words with one last hand and one number of breaks.
struct Words {
    last: usize,
    breaks: usize,
    /// The sum of weights that the first count is for.
    lowest: i64,
    counts: Vec<BigUint>,
}

/// The words of one length. A *point* says how many letters of each hand they have used.
struct Layer<C> {
    hands: usize,
    /// The words have fewer breaks than this.
    depth: usize,
    /// A series for each point, last hand and number of breaks.
    by_last: Series<C>,
    /// Their sums over the last hand, which does not matter after a break.
    totals: Series<C>,
}

impl<C: Count> Layer<C> {
    fn new(hands: usize) -> Self {
        Self { hands, depth: 0, by_last: Series::new(), totals: Series::new() }
    }

    fn restart(&mut self, depth: usize) {
        self.depth = depth;
        self.by_last.clear();
        self.totals.clear();
    }

    #[inline]
    fn ending_in(&self, point: usize, last: usize, breaks: usize) -> (i64, &[C]) {
        self.by_last.get((point * self.hands + last) * self.depth + breaks)
    }

    /// Appends the words that add `last` to those of `shorter` at `point`, and have these `breaks`.
    #[inline]
    fn push_longer(
        &mut self,
        plan: &Plan,
        shorter: &Self,
        point: usize,
        last: usize,
        breaks: usize,
    ) {
        // The new letter either touches the one before, which adds their weight ...
        let touching = if breaks < shorter.depth { 0..self.hands } else { 0..0 };
        let touching = touching.map(|hand| {
            let (lowest, counts) = shorter.ending_in(point, hand, breaks);
            (lowest + plan.weights[hand][last], counts)
        });
        // ... or comes after a new break, which adds nothing.
        let broken =
            breaks.checked_sub(1).map(|fewer| shorter.totals.get(point * shorter.depth + fewer));
        self.by_last.push_sum(touching.chain(broken));
    }

    /// Appends the totals of the newest point.
    #[inline]
    fn push_totals(&mut self) {
        let start = self.by_last.len() - self.hands * self.depth;
        for breaks in 0..self.depth {
            let of_hand = |hand| self.by_last.get(start + hand * self.depth + breaks);
            self.totals.push_sum((0..self.hands).map(of_hand));
        }
    }
}

/// Counts the words that begin with one of `firsts`.
fn count_words<C: Count>(plan: &Plan, firsts: &[usize]) -> Vec<Words> {
    let hands = plan.counts.len();
    let lattice = Lattice::new(&plan.counts);
    let one_word = [C::one()];
    let mut layer = Layer::<C>::new(hands);
    let mut longer = Layer::new(hands);
    for (length, points) in lattice.layers.iter().enumerate().skip(1) {
        // A break needs a gap between two letters, and a card of the rest.
        longer.restart(length.min(plan.rest + 1));
        for &point in points {
            for last in 0..hands {
                let before = lattice.before(point, last);
                for breaks in 0..longer.depth {
                    match before {
                        Some(before) if length > 1 => {
                            longer.push_longer(plan, &layer, before, last, breaks);
                        }
                        Some(_) if firsts.contains(&last) => {
                            longer.by_last.push_sum(std::iter::once((0, &one_word[..])));
                        }
                        _ => longer.by_last.push_sum(std::iter::empty()),
                    }
                }
            }
            longer.push_totals();
        }
        std::mem::swap(&mut layer, &mut longer);
    }

    // The last layer has one point, at which every letter is used.
    let mut finished = Vec::new();
    for last in 0..hands {
        for breaks in 0..layer.depth {
            let (lowest, counts) = layer.ending_in(0, last, breaks);
            let counts = counts.iter().cloned().map(Into::into).collect();
            finished.push(Words { last, breaks, lowest, counts });
        }
    }
    finished
}

impl Ends {
    /// The tables for a deal of two hands or more, good for the cuts below `cuts`.
    pub(super) fn new(deal: &Deal, cuts: usize) -> Result<Self, Error> {
        let plan = Plan::new(deal, cuts)?;
        plan.afford(1.0)?;
        // Entry k is the number of ways to split the rest into k + 1 runs, none empty.
        let splits = binomial_row(plan.rest - 1);
        let mut tables = BTreeMap::<_, BTreeMap<i64, BigUint>>::new();
        for firsts in &plan.groups {
            for words in with_count!(plan.bits, count_words(&plan, firsts)) {
                for first in [Some(firsts[0]), None] {
                    for last in [Some(words.last), None] {
                        // The rest's cards fill each break, and each end that is theirs.
                        let runs = words.breaks
                            + usize::from(first.is_none())
                            + usize::from(last.is_none());
                        if (1..=plan.rest).contains(&runs) {
                            let table = tables.entry(EndHands { first, last }).or_default();
                            words.add_to(table, &splits[runs - 1]);
                        }
                    }
                }
            }
        }
        Ok(Self { plan, tables })
    }

    /// Whether the uncut `deal` costs at most `share` of the limits.
    pub(crate) fn is_affordable(deal: &Deal, share: f64) -> bool {
        Plan::new(deal, 1).is_ok_and(|plan| plan.afford(share).is_ok())
    }

    /// The law of θ after a cut of this many cards.
    pub(super) fn thetas(&self, cut: usize) -> Thetas {
        let lead = |end: Option<usize>| end.map_or(0, |hand| self.plan.leads[hand][cut]);
        let mut counts = BTreeMap::<i64, BigUint>::new();
        for (ends, table) in &self.tables {
            let from_ends = lead(ends.first) - lead(ends.last);
            for (sum, outcomes) in table {
                *counts.entry(sum * self.plan.unit + from_ends).or_default() += outcomes;
            }
        }
        Thetas { denominator: self.plan.denominator, counts }
    }
}

impl Words {
    /// Adds these words to `table` by their sums, each standing for `fillings` outcomes.
    fn add_to(&self, table: &mut BTreeMap<i64, BigUint>, fillings: &BigUint) {
        for (sum, count) in (self.lowest..).zip(&self.counts) {
            if !count.is_zero() {
                *table.entry(sum).or_default() += count * fillings;
            }
        }
    }
}
