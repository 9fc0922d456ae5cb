//! Twenty overhand shuffles of ten cards, beside applying every cut pattern to every order.

use cardmix_benches::{once, report};
use cardmix_distance::{DistanceCurve, Metric, Walk};
use cardmix_perm::Permutation;
use std::{hint::black_box, time::Instant};

const CARDS: usize = 10;
const ORDERS: usize = 3_628_800;
const SHUFFLES: u64 = 20;

/// The plain way would take many minutes, and costs the same for each order: so only these are timed.
const TIMED_ORDERS: usize = 40_320;

fn rank(order: impl Iterator<Item = usize>) -> usize {
    let step = |(rank, seen): (usize, u32), (position, card): (usize, usize)| {
        let smaller_seen = (seen & ((1 << card) - 1)).count_ones() as usize;
        (rank * (CARDS - position) + card - smaller_seen, seen | 1 << card)
    };
    order.enumerate().fold((0, 0), step).0
}

/// For each set of cut gaps, the position that each card comes from.
fn patterns() -> Vec<[usize; CARDS]> {
    let positions: [usize; CARDS] = std::array::from_fn(|position| position);
    let pattern = |gaps: usize| {
        let packets = positions.chunk_by(|above, _| gaps >> above & 1 == 0);
        packets.rev().flatten().copied().collect::<Vec<_>>().try_into().unwrap()
    };
    (0..1 << (CARDS - 1)).map(pattern).collect()
}

fn main() {
    once("overhand/walk", || {
        let mut walk = Walk::of_routine(CARDS, &"overhand".parse().unwrap()).unwrap();
        walk.distance_float(SHUFFLES, Metric::TotalVariation).unwrap()
    });
    let (patterns, before, mut after) =
        (patterns(), vec![1.0 / ORDERS as f64; ORDERS], vec![0.0; ORDERS]);
    after.fill(black_box(0.0));
    let start = Instant::now();
    for (order, chance) in Permutation::all(CARDS).unwrap().zip(before).take(TIMED_ORDERS) {
        for pattern in &patterns {
            after[rank(pattern.iter().map(|&from| order.destinations()[from]))] +=
                chance / patterns.len() as f64;
        }
    }
    black_box(after);
    report(
        "overhand/plain",
        start.elapsed().as_secs_f64() * (ORDERS / TIMED_ORDERS) as f64 * SHUFFLES as f64,
    );
}
