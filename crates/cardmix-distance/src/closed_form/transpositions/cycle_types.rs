//! The chain on cycle types, in which a swap splits a cycle or joins two.
//!
//! Joining cycles of lengths a and b takes the types that have both to the types that have one of
//! length a + b. It keeps their lexicographic order, since it leaves the other cycles alone. So
//! the two lists, in that order, pair off entry by entry, and no type is ever looked up.
//!
//! Types are numbered in layers, from the most cycles to the fewest. A swap links only neighbouring
//! layers, which fit the cache together, and layers that are not reached yet are passed over.

use crate::limits::MAX_CYCLE_TYPE_CARDS;
use crate::partitions::{Run, counts_by_parts, for_each_partition, part_count, share};
use crate::threads::for_each_job;
use crate::trajectory::Chain;
use std::ops::Range;

/// A type's number, and the number of ways to choose the cycles in question, in four bytes.
#[derive(Clone, Copy)]
struct Link(u32);

// 60 cards have 966,467 types, and at most 30 · 59 pairs of cycles.
const _: () = assert!(MAX_CYCLE_TYPE_CARDS <= 60, "a `Link` needs more bits");

impl Link {
    const INDEX_BITS: u32 = 20;

    fn new(index: usize, ways: usize) -> Self {
        Self((ways << Self::INDEX_BITS | index) as u32)
    }

    fn index(self) -> usize {
        (self.0 & ((1 << Self::INDEX_BITS) - 1)) as usize
    }

    fn ways(self) -> f64 {
        f64::from(self.0 >> Self::INDEX_BITS)
    }
}

/// The ways to split a cycle of one length, in the types of one layer.
#[derive(Clone)]
struct Splits {
    /// The types that have such a cycle.
    whole: Vec<Link>,
    /// What each becomes, by the length of the shorter piece less one.
    pieces: Vec<Vec<Link>>,
}

/// The types with one number of cycles.
#[derive(Clone)]
struct Layer {
    types: Range<usize>,
    /// By the length of the cycle that is split.
    splits: Vec<Splits>,
}

#[derive(Clone)]
pub(super) struct CycleTypes {
    cards: usize,
    shares: Vec<f64>,
    /// By the number of cycles.
    layers: Vec<Layer>,
    /// The most neighbours that a type has.
    degree: usize,
    links: usize,
}

impl CycleTypes {
    pub(super) fn new(cards: usize) -> Self {
        Self::visiting(cards, |_, _| ())
    }

    /// Also shows each type, with its number, to `visit`.
    pub(super) fn visiting(cards: usize, mut visit: impl FnMut(usize, &[Run])) -> Self {
        let counts = counts_by_parts(cards);
        let empty_layer = |cycles: usize| {
            let first = counts[cards][cycles + 1..].iter().sum();
            let empty_splits = |length: usize| {
                let room = cycles.checked_sub(1).map_or(0, |others| counts[cards - length][others]);
                let list = || Vec::with_capacity(if length < 2 { 0 } else { room });
                Splits { whole: list(), pieces: (0..length / 2).map(|_| list()).collect() }
            };
            Layer { types: first..first, splits: (0..=cards).map(empty_splits).collect() }
        };
        let mut chain = Self {
            cards,
            shares: vec![0.0; counts[cards].iter().sum()],
            layers: (0..=cards).map(empty_layer).collect(),
            degree: 0,
            links: 0,
        };
        for_each_partition(cards, |runs| visit(chain.add(runs), runs));
        chain
    }

    /// Enters the next type of its layer in every list where it belongs, and gives its number.
    fn add(&mut self, runs: &[Run]) -> usize {
        let cycles = part_count(runs);
        let index = self.layers[cycles].types.end;
        self.layers[cycles].types.end += 1;
        self.shares[index] = share(runs);
        let mut degree = 0;
        for (position, run) in runs.iter().enumerate() {
            if run.length > 1 {
                self.layers[cycles].splits[run.length].whole.push(Link::new(index, run.count));
                degree += run.length / 2;
            }
            let joined = &mut self.layers[cycles - 1].splits;
            let mut join = |shorter: usize, ways: usize| {
                joined[run.length + shorter].pieces[shorter - 1].push(Link::new(index, ways));
                degree += 1;
            };
            if run.count > 1 {
                join(run.length, run.count * (run.count - 1) / 2);
            }
            for other in &runs[position + 1..] {
                join(other.length, run.count * other.count);
            }
        }
        self.degree = self.degree.max(degree);
        self.links += degree;
        index
    }

    /// For each type: `own` times its value, plus `each` times the sum of the values over all swaps.
    pub(super) fn combine(&self, values: &[f64], own: f64, each: f64) -> Vec<f64> {
        let mut sums = vec![0.0; values.len()];
        // Every other pair of layers has no type in common, so threads can share those.
        for first_layer in [0, 1] {
            let mut pairs = Vec::new();
            let mut rest = &mut sums[..];
            for neighbours in self.layers[first_layer..].chunks_exact(2) {
                let (layer, finer) = (&neighbours[0], &neighbours[1]);
                let first = finer.types.start;
                let (before, from_first) = rest.split_at_mut(first);
                rest = before;
                pairs.push(Pair { layer, first, sums: &mut from_first[..layer.types.end - first] });
            }
            for_each_job(pairs, values.len(), Room::default, |room, pair| pair.swap(values, room));
        }
        sums.iter_mut().zip(values).for_each(|(sum, value)| *sum = own * value + each * *sum);
        sums
    }
}

/// A layer, and the sums for its types and for those with one cycle more.
struct Pair<'a> {
    layer: &'a Layer,
    /// The number of the type that has the first sum.
    first: usize,
    sums: &'a mut [f64],
}

/// For the types with the cycle in hand: their values, and the sums over their splits.
#[derive(Default)]
struct Room {
    whole_values: Vec<f64>,
    split_sums: Vec<f64>,
}

impl Pair<'_> {
    /// Adds the values over every swap between the two layers.
    fn swap(self, values: &[f64], Room { whole_values, split_sums }: &mut Room) {
        let Self { layer, first, sums } = self;
        let values = &values[first..][..sums.len()];
        if values.iter().all(|&value| value == 0.0) {
            return;
        }
        for (length, splits) in layer.splits.iter().enumerate() {
            whole_values.clear();
            whole_values.extend(splits.whole.iter().map(|link| values[link.index() - first]));
            split_sums.clear();
            split_sums.resize(whole_values.len(), 0.0);
            for (links, shorter) in splits.pieces.iter().zip(1..) {
                let joining = (shorter * (length - shorter)) as f64;
                let splitting = if 2 * shorter == length { shorter } else { length } as f64;
                for ((link, whole), sum) in links.iter().zip(&*whole_values).zip(&mut *split_sums) {
                    let index = link.index() - first;
                    sums[index] += link.ways() * joining * whole;
                    *sum += splitting * values[index];
                }
            }
            for (link, sum) in splits.whole.iter().zip(&*split_sums) {
                sums[link.index() - first] += link.ways() * sum;
            }
        }
    }
}

impl Chain for CycleTypes {
    fn start(&self) -> Vec<f64> {
        let mut ratios = vec![0.0; self.shares.len()];
        ratios[0] = self.shares[0].recip();
        ratios
    }

    fn step(&self, values: Vec<f64>) -> Vec<f64> {
        let n = self.cards as f64;
        self.combine(&values, 1.0 / n, 2.0 / (n * n))
    }

    fn roundings(&self) -> f64 {
        self.degree as f64
    }

    fn cost(&self) -> f64 {
        (self.links + 8 * self.shares.len()) as f64
    }

    fn shares(&self) -> Option<&[f64]> {
        Some(&self.shares)
    }
}
