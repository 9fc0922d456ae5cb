use cardmix_core::counting::to_f64;
use cardmix_distance::{Float, Metric};
use cardmix_perm::Permutation;
use cardmix_shuffles::{Model, Packets, Routine};
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use proptest::test_runner::{Config, RngSeed};
use std::collections::BTreeMap;

pub(crate) const TV: Metric = Metric::TotalVariation;

pub(crate) type Chances = BTreeMap<Permutation, BigRational>;

pub(crate) fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

pub(crate) fn routine(text: &str) -> Routine {
    text.parse().unwrap()
}

pub(crate) fn ratio(text: &str) -> BigRational {
    text.parse().unwrap()
}

pub(crate) fn whole(number: usize) -> BigRational {
    BigRational::from_integer(number.into())
}

pub(crate) fn riffles(count: u64) -> Packets {
    Packets::from_riffles(count).unwrap()
}

pub(crate) fn convolve(first: &Chances, second: &Chances) -> Chances {
    let mut law = Chances::new();
    for (a, p) in first {
        for (b, q) in second {
            *law.entry(a.then(b).unwrap()).or_default() += p * q;
        }
    }
    law.retain(|_, chance| !chance.is_zero());
    law
}

/// The law of one pass, from each step's own formula.
pub(crate) fn slow_law(cards: usize, routine: &Routine) -> Chances {
    let start = Chances::from([(Permutation::identity(cards).unwrap(), BigRational::one())]);
    routine.steps().fold(start, |law, step| convolve(&law, &step.law(cards).unwrap()))
}

/// A metric straight from its definition, given the chances of the possible outcomes.
pub(crate) fn slow_metric(chances: &[BigRational], outcomes: usize, metric: Metric) -> f64 {
    let zero = BigRational::zero();
    let all = || chances.iter().chain(std::iter::repeat_n(&zero, outcomes - chances.len()));
    let excess = || all().map(|chance| chance * whole(outcomes) - whole(1));
    let mean = |sum: BigRational| to_f64(&(sum / whole(outcomes)));
    match metric {
        Metric::TotalVariation => mean(excess().map(|e| e.abs()).sum()) / 2.0,
        Metric::Separation => to_f64(&-excess().min().unwrap()),
        Metric::LInfinity => to_f64(&excess().map(|e| e.abs()).max().unwrap()),
        Metric::L2 => mean(excess().map(|e| &e * &e).sum()).sqrt(),
        _ => chances.iter().map(|p| to_f64(p) * to_f64(&(p * whole(outcomes))).log2()).sum(),
    }
}

#[track_caller]
pub(crate) fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!(
        (found - expected).abs() <= tolerance,
        "{found} is not within {tolerance} of {expected}"
    );
}

/// The stated error must hold, and must be small.
#[track_caller]
pub(crate) fn assert_holds(float: Float, exact: f64) {
    assert!(float.contains(exact), "{float} does not hold {exact}");
    assert!(!exact.is_finite() || float.error() <= 1e-9 * exact + 1e-11, "{float} is loose");
}

#[track_caller]
pub(crate) fn assert_agree(first: Float, second: Float, what: &str) {
    let overlap = first.low() <= second.high() && second.low() <= first.high();
    assert!(overlap, "{what}: {first} is not {second}");
}
