//! The law of θ for a fixed deal (Conger and Howald, 13), made cheaper in two ways.
//!
//! θ sums z(u, v) over the neighbours in an outcome. Adding φ(v) − φ(u) to each z(u, v) changes the
//! sum only through the first and last cards. So φ can be chosen to make z vanish beside the largest
//! hand, the *rest*, whose cards then merely break the others apart and are counted by a binomial.
//! A cut is such a change too, so all cuts share one table.

use super::Thetas;
use super::balance::{pair_balance, per_pair, reduce};
use super::series::{Lattice, Series};
use crate::count::{Count, afford_counts, alike_bits, reordering_bits, with_count};
use crate::error::Error;
use cardmix_perm::Deal;
use cardmix_perm::internal::binomial_row;
use num_bigint::BigUint;
use num_traits::Zero;
use std::collections::BTreeMap;

const INSTEAD: &str = "use `estimate_kappa` from `cardmix-sim`";

/// The outcomes by their first and last hands, and by θ without what those two add.
pub(crate) struct Ends {
    plan: Plan,
    tables: BTreeMap<EndHands, BTreeMap<i64, BigUint>>,
}

/// The first hand, as one of its group, and the last. `None` is the rest.
type EndHands = [Option<usize>; 2];

struct Plan {
    /// The sizes of the hands other than the rest.
    counts: Vec<usize>,
    rest: usize,
    /// z between those hands, with φ added, in units of `unit / denominator`.
    weights: Vec<Vec<i64>>,
    unit: i64,
    denominator: u64,
    /// For each hand and each cut, its z against the rest, over `denominator`.
    leads: Vec<Vec<i64>>,
    /// Hands that lead alike after every cut, and so can begin the same run of the recurrence.
    groups: Vec<Vec<usize>>,
    bits: f64,
}

impl Plan {
    fn new(deal: &Deal, cuts: usize) -> Result<Self, Error> {
        let (sizes, kinds) = (deal.pattern().counts(), deal.pattern().kinds());
        let (z, denominator) = per_pair(&pair_balance(deal.pattern())?, &sizes)?;
        let rest = (0..sizes.len()).max_by_key(|&hand| sizes[hand]).unwrap_or(0);
        let hands: Vec<usize> = (0..sizes.len()).filter(|&hand| hand != rest).collect();
        let mut weights: Vec<Vec<i64>> = hands
            .iter()
            .map(|&u| hands.iter().map(|&v| z[u][v] + z[v][rest] - z[u][rest]).collect())
            .collect();
        let unit = reduce(&mut weights);
        // Each further card of a cut brings one card of the pattern from its end to its front.
        let lead = |&hand: &usize| {
            let gain = |&moved: &usize| {
                (i64::from(moved == hand) - i64::from(moved == rest)) * 2 * denominator as i64
                    / sizes[moved] as i64
            };
            let leads = kinds.iter().rev().scan(z[hand][rest], |lead, moved| {
                Some(std::mem::replace(lead, *lead + gain(moved)))
            });
            leads.take(cuts).collect()
        };
        let leads: Vec<Vec<i64>> = hands.iter().map(lead).collect();
        let mut groups = BTreeMap::<_, Vec<usize>>::new();
        leads
            .iter()
            .enumerate()
            .for_each(|(hand, leads)| groups.entry(leads).or_default().push(hand));
        let counts: Vec<usize> = hands.iter().map(|&hand| sizes[hand]).collect();
        let gaps = counts.iter().sum::<usize>() - 1;
        let breaks = sizes[rest].min(gaps / 2);
        let bits =
            reordering_bits(&counts) + alike_bits(&[gaps]) - alike_bits(&[breaks, gaps - breaks]);
        Ok(Self {
            groups: groups.into_values().collect(),
            counts,
            rest: sizes[rest],
            weights,
            unit,
            denominator,
            leads,
            bits,
        })
    }

    /// Refuses a deal that costs more than `share` of the limits.
    fn afford(&self, share: f64) -> Result<(), Error> {
        let (hands, steepest) = (
            self.counts.len() as f64,
            self.weights.iter().flatten().map(|weight| weight.abs()).max().unwrap_or(0) as f64,
        );
        let (mut additions, mut held, mut cells) = (0.0, 0f64, 0.0);
        for (placed, points) in Lattice::sizes(&self.counts).into_iter().enumerate() {
            cells = (0..placed.min(self.rest + 1))
                .map(|breaks| 4.0 + steepest * (placed - breaks) as f64)
                .sum();
            additions += points * hands * (hands + 2.0) * cells + 20.0 * points;
            held = held.max(2.0 * points * (hands + 1.0) * cells);
        }
        let (runs, cuts) = (self.groups.len() as f64, self.leads[0].len() as f64);
        let tables = 4.0 * runs * hands * cells / self.rest.min(8) as f64;
        afford_counts(self.bits, runs * additions / share, held, INSTEAD)?;
        afford_counts(self.bits + 128.0, 4.0 * tables * cuts / share, tables * cuts / runs, INSTEAD)
    }
}

/// For each last hand and each number of breaks: the words that begin with one of `firsts`.
fn words<C: Count>(plan: &Plan, firsts: &[usize]) -> Vec<Vec<(i64, Vec<BigUint>)>> {
    let (lattice, hands, one) = (Lattice::new(&plan.counts), plan.counts.len(), [C::one()]);
    // Each point has a series for each last hand and breaks, and then their sums over last hands.
    let (mut layer, mut next, mut sums, mut depth) =
        (Series::<C>::new(), Series::new(), Series::new(), 0);
    let mut totals = Series::new();
    for (placed, points) in lattice.layers.iter().enumerate().skip(1) {
        let deeper = placed.min(plan.rest + 1);
        next.clear();
        sums.clear();
        for &point in points {
            for last in 0..hands {
                let before = lattice.before(point, last);
                for breaks in 0..deeper {
                    let Some(before) = before.filter(|_| placed > 1) else {
                        let begins = before.is_some() && firsts.contains(&last);
                        next.push_sum(begins.then_some((0, &one[..])).into_iter());
                        continue;
                    };
                    let joined = (0..if breaks < depth { hands } else { 0 }).map(|hand| {
                        let (low, ways) = layer.get((before * hands + hand) * depth + breaks);
                        (low + plan.weights[hand][last], ways)
                    });
                    next.push_sum(joined.chain(
                        breaks.checked_sub(1).map(|fewer| totals.get(before * depth + fewer)),
                    ));
                }
            }
            let start = next.len() - hands * deeper;
            (0..deeper).for_each(|breaks| {
                sums.push_sum((0..hands).map(|hand| next.get(start + hand * deeper + breaks)))
            });
        }
        std::mem::swap(&mut layer, &mut next);
        std::mem::swap(&mut totals, &mut sums);
        depth = deeper;
    }
    let widened = |(low, ways): (i64, &[C])| (low, ways.iter().cloned().map(Into::into).collect());
    (0..hands)
        .map(|last| (0..depth).map(|breaks| widened(layer.get(last * depth + breaks))).collect())
        .collect()
}

impl Ends {
    /// The tables for a deal of two hands or more, good for the cuts below `cuts`.
    pub(super) fn new(deal: &Deal, cuts: usize) -> Result<Self, Error> {
        let plan = Plan::new(deal, cuts)?;
        plan.afford(1.0)?;
        let (fillings, mut tables) =
            (binomial_row(plan.rest - 1), BTreeMap::<_, BTreeMap<i64, BigUint>>::new());
        for firsts in &plan.groups {
            for (last, by_breaks) in
                with_count!(plan.bits, words(&plan, firsts)).into_iter().enumerate()
            {
                for ends in [
                    [Some(firsts[0]), Some(last)],
                    [None, Some(last)],
                    [Some(firsts[0]), None],
                    [None, None],
                ] {
                    let table = tables.entry(ends).or_default();
                    for (breaks, (low, ways)) in by_breaks.iter().enumerate() {
                        // The rest's cards fill each break, and each end that is theirs.
                        let runs = breaks + ends.iter().filter(|end| end.is_none()).count();
                        let Some(filled) = runs.checked_sub(1).and_then(|cuts| fillings.get(cuts))
                        else {
                            continue;
                        };
                        for (sum, ways) in (*low..).zip(ways).filter(|(_, ways)| !ways.is_zero()) {
                            *table.entry(sum).or_default() += ways * filled;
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

    pub(super) fn thetas(&self, cut: usize) -> Thetas {
        let mut counts = BTreeMap::<i64, BigUint>::new();
        for (ends, table) in &self.tables {
            let [first, last] = ends.map(|end| end.map_or(0, |hand| self.plan.leads[hand][cut]));
            table.iter().for_each(|(sum, ways)| {
                *counts.entry(sum * self.plan.unit + first - last).or_default() += ways
            });
        }
        Thetas { denominator: self.plan.denominator, counts }
    }
}
