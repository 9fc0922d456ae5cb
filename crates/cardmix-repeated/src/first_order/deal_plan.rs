//! What [`by_deal`](super::by_deal) needs to know of a deal before it counts, and what that will cost.
//!
//! θ sums z(u, v) over the neighbours in an outcome. Adding φ(v) − φ(u) to each z(u, v) changes the
//! sum only through the first and last cards. So φ can be chosen to make z vanish beside the largest
//! hand, the *rest*. What the first and last cards then add is each hand's *lead*. A cut of the deal
//! is such a change too, so it alters only the leads, and all cuts share one table.

use super::balance::{pair_balance, per_pair, reduce};
use super::series::Lattice;
use crate::count::{afford_counts, alike_bits, reordering_bits};
use crate::error::Error;
use cardmix_perm::Deal;
use std::collections::BTreeMap;

const INSTEAD: &str = "estimate κ₁ by simulation";

/// The bookkeeping for one series, in additions: its span, and finding its terms.
const SERIES_OVERHEAD: f64 = 4.0;

/// Finding one point's neighbours in the lattice, in additions.
const POINT_OVERHEAD: f64 = 20.0;

/// Either end of an outcome may be the rest's or not.
const KINDS_OF_ENDS: f64 = 4.0;

/// Series with different numbers of breaks overlap, and share entries in a table. About this many do.
const SHARING_BREAKS: usize = 8;

/// Adding a count to a sorted map, in additions.
const MAP_OVERHEAD: f64 = 4.0;

/// The bits allowed for the binomial that places the rest's cards, in estimates of cost.
const FILLING_BITS: f64 = 128.0;

/// A deal with its rest taken out. *Hands* are the others, numbered from 0.
pub(super) struct Plan {
    /// The size of each hand.
    pub(super) counts: Vec<usize>,
    /// The size of the rest.
    pub(super) rest: usize,
    /// z between two hands, with φ added, in units of `unit / denominator`.
    pub(super) weights: Vec<Vec<i64>>,
    pub(super) unit: i64,
    pub(super) denominator: u64,
    /// For each hand and each cut, its z against the rest, over `denominator`.
    pub(super) leads: Vec<Vec<i64>>,
    /// Hands that lead alike after every cut, and so can begin the same run of the recurrence.
    pub(super) groups: Vec<Vec<usize>>,
    /// log₂ of a bound on every count in the recurrence.
    pub(super) bits: f64,
}

impl Plan {
    /// For a deal of two hands or more, and the cuts below `cuts`.
    pub(super) fn new(deal: &Deal, cuts: usize) -> Result<Self, Error> {
        let sizes = deal.pattern().counts();
        let (z, denominator) = per_pair(&pair_balance(deal.pattern())?, &sizes)?;
        let rest = (0..sizes.len()).max_by_key(|&hand| sizes[hand]).unwrap_or(0);
        let hands: Vec<usize> = (0..sizes.len()).filter(|&hand| hand != rest).collect();

        // 1. Take φ(v) = z(v, rest). As z is antisymmetric, nothing is left beside the rest.
        let mut weights: Vec<Vec<i64>> = hands
            .iter()
            .map(|&u| hands.iter().map(|&v| z[u][v] + z[v][rest] - z[u][rest]).collect())
            .collect();
        let unit = reduce(&mut weights);

        // 2. Each further card of a cut brings one card of the pattern from its end to its front.
        //    That card then lies above all the cards that it lay below, which counts twice.
        let mut leads = Vec::new();
        for &hand in &hands {
            let mut lead = z[hand][rest];
            let mut by_cut = Vec::new();
            for &moved in deal.pattern().kinds().iter().rev().take(cuts) {
                by_cut.push(lead);
                let direction = i64::from(moved == hand) - i64::from(moved == rest);
                lead += direction * 2 * denominator as i64 / sizes[moved] as i64;
            }
            leads.push(by_cut);
        }

        // 3. Group the hands by their leads.
        let mut groups = BTreeMap::<&[i64], Vec<usize>>::new();
        for (hand, by_cut) in leads.iter().enumerate() {
            groups.entry(by_cut).or_default().push(hand);
        }
        let groups = groups.into_values().collect();

        // 4. No count exceeds the words of the hands times the ways to choose their breaks.
        let counts: Vec<usize> = hands.iter().map(|&hand| sizes[hand]).collect();
        let gaps = counts.iter().sum::<usize>() - 1;
        let breaks = sizes[rest].min(gaps / 2);
        let bits =
            reordering_bits(&counts) + alike_bits(&[gaps]) - alike_bits(&[breaks, gaps - breaks]);
        Ok(Self { counts, rest: sizes[rest], weights, unit, denominator, leads, groups, bits })
    }

    /// Refuses a deal that costs more than `share` of the limits.
    pub(super) fn afford(&self, share: f64) -> Result<(), Error> {
        let hands = self.counts.len() as f64;
        let steepest = self.weights.iter().flatten().map(|weight| weight.abs()).max().unwrap_or(0);

        // 1. One run of the recurrence. Each pair of unbroken neighbours can widen a series by the
        //    steepest weight. Two layers are held at a time, with the sums over their last hands.
        let mut additions = 0.0;
        let mut held = 0f64;
        let mut cells = 0.0;
        for (placed, points) in Lattice::sizes(&self.counts).into_iter().enumerate() {
            cells = (0..placed.min(self.rest + 1))
                .map(|breaks| SERIES_OVERHEAD + steepest as f64 * (placed - breaks) as f64)
                .sum();
            additions += points * hands * (hands + 2.0) * cells + POINT_OVERHEAD * points;
            held = held.max(2.0 * points * (hands + 1.0) * cells);
        }
        let runs = self.groups.len() as f64;
        afford_counts(self.bits, runs * additions / share, held, INSTEAD)?;

        // 2. The tables made from the last layer, each of which is read once for each cut.
        let entries = KINDS_OF_ENDS * runs * hands * cells / self.rest.min(SHARING_BREAKS) as f64;
        let readings = entries * self.leads[0].len() as f64;
        let additions = MAP_OVERHEAD * readings / share;
        afford_counts(self.bits + FILLING_BITS, additions, readings / runs, INSTEAD)
    }
}
