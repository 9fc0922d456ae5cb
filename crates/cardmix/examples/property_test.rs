//! Identities, checked on random input with the strategies of the `proptest` feature.

use cardmix::prelude::*;
use cardmix::strategy::{permutation, routine};
use proptest::prelude::*;

fn main() {
    // In a test, leave the configuration out: failures are then saved and tried again.
    let config = ProptestConfig { failure_persistence: None, ..Default::default() };
    proptest!(config.clone(), |(moves in permutation(1..=60))| {
        prop_assert_eq!(moves.rising_sequences(), moves.descents() + 1);
    });
    proptest!(config, |(routine in routine(4), times in 0..4u64)| {
        let mut walk = Walk::of_routine(4, &routine)?;
        prop_assert!(walk.distance(times, Metric::TotalVariation)? <= walk.distance(times, Metric::Separation)?);
    });
    println!("Both identities hold.");
}
