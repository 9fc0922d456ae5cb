//! Tests of the public API.

mod decks;
mod eulerian;
mod permutations;
mod slips;
#[cfg(feature = "serde")]
mod stored;

fn seeded() -> proptest::test_runner::Config {
    proptest::test_runner::Config {
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    }
}
