//! Shared by the tests of every crate that simulates, each of which uses only some of it.
#![allow(dead_code)]

use cardmix_engine::Estimate;
use cardmix_perm::Deck;
use cardmix_shuffles::{Packets, Routine};

pub(crate) fn deck(text: &str) -> Deck {
    text.parse().unwrap()
}

pub(crate) fn routine(text: &str) -> Routine {
    text.parse().unwrap()
}

pub(crate) fn riffles(count: u64) -> Packets {
    Packets::from_riffles(count).unwrap()
}

/// Fails if more events happen than a true rate of `rate` gives once in a thousand times.
#[track_caller]
pub(crate) fn assert_rare(events: usize, of: u64, rate: f64, what: &str) {
    let mean = of as f64 * rate;
    assert!(
        events as f64 <= mean + 3.1 * (mean * (1.0 - rate)).sqrt() + 0.5,
        "{what}: {events} of {of}"
    );
}

/// Another's figure is itself an estimate, or rounded, and `slack` is its own error.
#[track_caller]
pub(crate) fn assert_meets(estimate: Estimate, figure: f64, slack: f64) {
    assert!(
        estimate.low - slack <= figure && figure <= estimate.high + slack,
        "{estimate} is not {figure}"
    );
}
