use cardmix_core::counting::to_f64;
use cardmix_perm::Permutation;
use cardmix_shuffles::{Routine, Step};
use num_rational::BigRational;
use proptest::test_runner::{Config, RngSeed};
use rand::{SeedableRng, rngs::ChaCha8Rng};
use statrs::distribution::{ChiSquared, ContinuousCDF};
use std::collections::BTreeMap;

pub(crate) type Law = BTreeMap<Permutation, BigRational>;

/// Each model, and each path through its sampler.
pub(crate) const EVERY_MODEL: &str = include_str!("../every_model.txt");

pub(crate) fn seeded() -> Config {
    Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

pub(crate) fn rng(seed: u64) -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(seed)
}

pub(crate) fn routine(text: &str) -> Routine {
    text.parse().unwrap()
}

pub(crate) fn step(text: &str) -> Step {
    text.parse().unwrap()
}

pub(crate) fn convolve(first: &Law, second: &Law) -> Law {
    let mut law = Law::new();
    for (a, p) in first {
        for (b, q) in second {
            *law.entry(a.then(b).unwrap()).or_default() += p * q;
        }
    }
    law
}

/// The p-value of a χ² test over all orders; 0 if an impossible one is drawn.
pub(crate) fn p_value(law: &Law, mut draw: impl FnMut() -> Permutation) -> f64 {
    const TRIALS: usize = 60_000;
    let mut counts: BTreeMap<_, f64> = law.keys().map(|order| (order, 0.0)).collect();
    for _ in 0..TRIALS {
        match counts.get_mut(&draw()) {
            Some(count) => *count += 1.0,
            None => return 0.0,
        }
    }
    let expected = law.values().map(|chance| to_f64(chance) * TRIALS as f64);
    let statistic = counts
        .values()
        .zip(expected)
        .map(|(seen, expected)| (seen - expected).powi(2) / expected)
        .sum();
    ChiSquared::new((law.len() - 1).max(1) as f64).unwrap().sf(statistic)
}

/// Hundreds of seeded tests run, so one in ten thousand is the level for each.
pub(crate) const LEVEL: f64 = 1e-4;
