//! The same work at a usual size and at ten times that, with its time and its peak of allocated bytes.

use cardmix_benches::{criterion, report, time};
use cardmix_distance::{
    ClosedForm, DistanceCurve, DoublingWalk, Metric::TotalVariation, RiffleLaw,
};
use cardmix_perm::{Deck, eulerian_row};
use cardmix_repeated::{DescentPolynomial, FirstOrder};
use cardmix_shuffles::{Model, Overhand, Packets, Riffle, Shuffle};
use cardmix_sim::{Audit, Simulation, Trials, statistics::rising_sequences};
use criterion::Criterion;
use rand::{SeedableRng, rngs::Xoshiro256PlusPlus};
use std::hint::black_box;

#[global_allocator]
static ALLOCATED: peak_alloc::PeakAlloc = peak_alloc::PeakAlloc;

fn grow<T>(c: &mut Criterion, name: &str, usual: usize, work: impl Fn(usize) -> T) {
    for (size, label) in [(usual, "usual"), (10 * usual, "tenfold")] {
        time(c, &format!("growth-{name}"), label, || work(black_box(size)));
        ALLOCATED.reset_peak_usage();
        let before = ALLOCATED.current_usage();
        black_box(work(size));
        report(&format!("growth-{name}/{label}/memory"), (ALLOCATED.peak_usage() - before) as f64);
    }
}

fn main() {
    let (c, rng) = (&mut criterion(), || Xoshiro256PlusPlus::seed_from_u64(1));
    let mixed = |cards: usize| {
        RiffleLaw::new(cards, &Packets::from_riffles(u64::from(cards.ilog2()) * 3 / 2 + 1).unwrap())
            .unwrap()
    };
    let colours =
        |cards: usize| Deck::from_labels((0..cards).map(|card| 2 * card / cards)).unwrap();
    grow(c, "riffle", 100_000, |cards| {
        Riffle::new().times(7).permutations(cards).unwrap().sample_signed(&mut rng())
    });
    grow(c, "float", 1_000_000, |cards| mixed(cards).distance_float(TotalVariation));
    grow(c, "exact", 312, |cards| mixed(cards).distance(TotalVariation).unwrap());
    grow(c, "eulerian", 100, |cards| eulerian_row(cards).unwrap());
    grow(c, "matrix", 52, |cards| Overhand::new().card_matrix_float(cards).unwrap());
    grow(c, "top-in", 52, |cards| {
        let mut curve = ClosedForm::new(cards, &"top-in".parse().unwrap()).unwrap();
        curve.distance_float(5 * cards as u64, TotalVariation).unwrap()
    });
    grow(c, "doubling", 100_000, |points| {
        DoublingWalk::new(points + 1).unwrap().distance_float(30, TotalVariation).unwrap()
    });
    grow(c, "polynomial", 52, |cards| {
        let alternating = Deck::from_labels((0..cards).map(|card| card % 2)).unwrap();
        DescentPolynomial::between(&alternating, &colours(cards)).unwrap()
    });
    grow(c, "kappa", 52, |cards| FirstOrder::of_deal(&colours(cards).into()).unwrap());
    grow(c, "engine", 1_000_000, |trials| {
        Simulation::new(0..52u8, Riffle::new().times(7))
            .histogram(&Trials::new(trials as u64), rising_sequences)
            .unwrap()
    });
    grow(c, "audit", 20_000, |rows| {
        let (start, mut rng) = (Deck::distinct(52).unwrap(), rng());
        let (mut audit, mut cards) = (Audit::new(&start, 0).unwrap(), start.kinds().to_vec());
        for _ in 0..rows {
            Riffle::new().times(20).shuffle(&mut cards, &mut rng);
            audit.record(&cards).unwrap();
        }
        audit.report().unwrap()
    });
}
