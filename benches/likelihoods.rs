//! Each estimator of likelihood beside its plain twin, on 52 cards and one thread.
//!
//! Total variation is the mean of (1 − L)⁺ over fair orders, and noise in L only raises that mean.
//! So the better estimator is the one with the lower upper end after a second. Each side gets the
//! effort that suits it best, and both get the same bound.
//!
//! Arguments select the cases whose names contain one of them.

mod twins;

use cardmix_benches::{is_selected, report};
use cardmix_perm::Permutation;
use cardmix_shuffles::Routine;
use cardmix_sim::{Error, likelihood::Estimator};
use rand::{SeedableRng, rngs::Xoshiro256PlusPlus, seq::SliceRandom};
use std::time::{Duration, Instant};
use twins::words::Step::{Cut, Riffle, Strip};
use twins::{annealing::NeatRiffles, routing::Overhands};

const CARDS: usize = 52;
const RUN: Duration = Duration::from_secs(1);

/// The chance that an upper end is wrong.
const RISK: f64 = 0.025;

/// The efforts that are tried. The upper end changes little between neighbours near the best.
const EFFORTS: [u64; 9] = [1, 3, 10, 30, 100, 300, 1_000, 3_000, 10_000];

/// With fewer orders in a run, more effort cannot help: the bound is nearly all sampling error.
const LEAST_ORDERS: u64 = 20;

/// So many pairs of estimates give a variance to about a fifth.
const LEAST_PAIRS: u64 = 50;

/// An estimate of L for an order, with so much effort.
type Ratio<'a> = &'a dyn Fn(&Permutation, u64, &mut Xoshiro256PlusPlus) -> f64;

type Constructor = fn(usize, &Routine, u64) -> Result<Estimator, Error>;

fn fair_order(rng: &mut Xoshiro256PlusPlus) -> Permutation {
    let mut cards: Vec<usize> = (0..CARDS).collect();
    cards.shuffle(rng);
    Permutation::from_destinations(cards).unwrap()
}

/// The terms (1 − L)⁺ of one timed run.
struct Run {
    orders: u64,
    mean: f64,
}

impl Run {
    fn new(ratio: Ratio, effort: u64, rng: &mut Xoshiro256PlusPlus) -> Self {
        let start = Instant::now();
        let (mut orders, mut sum) = (0, 0.0);
        while start.elapsed() < RUN {
            sum += (1.0 - ratio(&fair_order(rng), effort, rng)).max(0.0);
            orders += 1;
        }
        Self { orders, mean: sum / orders as f64 }
    }

    /// Hoeffding's bound in its relative-entropy form, which holds for any terms from 0 to 1.
    fn upper_end(&self) -> f64 {
        let part =
            |seen: f64, truth: f64| if seen > 0.0 { seen * (seen / truth).ln() } else { 0.0 };
        let allowed = -RISK.ln() / self.orders as f64;
        let (mut low, mut high) = (self.mean, 1.0);
        while high - low > 1e-9 {
            let middle = (low + high) / 2.0;
            if part(self.mean, middle) + part(1.0 - self.mean, 1.0 - middle) > allowed {
                high = middle;
            } else {
                low = middle;
            }
        }
        high
    }
}

fn best_effort(ratio: Ratio, rng: &mut Xoshiro256PlusPlus) -> u64 {
    let (mut best, mut lowest_end) = (EFFORTS[0], 1.0);
    for effort in EFFORTS {
        let run = Run::new(ratio, effort, rng);
        if run.upper_end() < lowest_end {
            (best, lowest_end) = (effort, run.upper_end());
        }
        if run.orders < LEAST_ORDERS {
            break;
        }
    }
    best
}

/// The variance of ln of an estimate, for a fixed order, times the seconds of an estimate.
///
/// An estimate of 0 has no logarithm, so its pair is left out. If most are, the result is infinite.
fn variance_times_seconds(ratio: Ratio, effort: u64, rng: &mut Xoshiro256PlusPlus) -> f64 {
    let start = Instant::now();
    let (mut pairs, mut usable, mut sum) = (0, 0, 0.0);
    while pairs < LEAST_PAIRS || start.elapsed() < RUN {
        let order = fair_order(rng);
        let difference = ratio(&order, effort, rng).ln() - ratio(&order, effort, rng).ln();
        pairs += 1;
        if difference.is_finite() {
            usable += 1;
            sum += difference * difference / 2.0;
        }
    }
    if 2 * usable < pairs {
        return f64::INFINITY;
    }
    sum / usable as f64 * start.elapsed().as_secs_f64() / (2 * pairs) as f64
}

fn measure(name: &str, ratio: Ratio) {
    let rng = &mut Xoshiro256PlusPlus::seed_from_u64(1);
    let effort = best_effort(ratio, rng);
    // The run that chose the effort was the luckiest of several, so a fresh one is reported.
    let run = Run::new(ratio, effort, rng);
    report(&format!("{name}/effort"), effort as f64);
    report(&format!("{name}/orders"), run.orders as f64);
    report(&format!("{name}/mean"), run.mean);
    report(&format!("{name}/upper"), run.upper_end());
    report(&format!("{name}/noise"), variance_times_seconds(ratio, effort, rng));
}

fn compare(constructor: Constructor, routine: &str, times: u64, twin: Ratio) {
    let estimator = constructor(CARDS, &routine.parse().unwrap(), times).unwrap();
    let name = format!("likelihoods/{}", estimator.name());
    if !is_selected(&name) {
        return;
    }
    measure(&format!("{name}/ours"), &|order, effort, rng| {
        estimator.clone().with_effort(effort).unwrap().ratio(order, rng).unwrap()
    });
    measure(&format!("{name}/plain"), twin);
}

fn main() {
    let casino = [Riffle, Riffle, Strip { packets: 5 }, Riffle, Cut].repeat(2);
    compare(Estimator::words, "riffle riffle strip riffle cut", 2, &|order, effort, rng| {
        twins::words::ratio(&casino, order, effort, rng)
    });
    compare(Estimator::annealing, "riffle(neatness=0.7)", 7, &|order, effort, rng| {
        NeatRiffles { neatness: 0.7, times: 7 }.ratio(order, effort, rng)
    });
    // Routing is the only plain way here. It finds too few switches, and its estimates are all 0.
    compare(Estimator::reinsertion, "overhand(p=0.1)", 70, &|order, effort, rng| {
        Overhands { cut_chance: 0.1, times: 70 }.ratio(order, effort, rng)
    });
    compare(Estimator::routing, "overhand", 280, &|order, effort, rng| {
        Overhands { cut_chance: 0.5, times: 280 }.ratio(order, effort, rng)
    });
}
