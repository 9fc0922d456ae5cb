//! How a seed becomes a generator for each trial. Stored summaries name their trials by seed and
//! number, so this must never change.

use rand::{SeedableRng, rngs::Xoshiro256PlusPlus};

/// The generator of one trial.
pub type TrialRng = Xoshiro256PlusPlus;

/// A trial's generator is four successive words of SplitMix64, whose counter steps by this.
const GOLDEN: u64 = 0x9e37_79b9_7f4a_7c15;

/// SplitMix64's output function.
pub fn scramble(word: u64) -> u64 {
    let word = (word ^ word >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let word = (word ^ word >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    word ^ word >> 31
}

/// The generators of all the trials of one seed.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Generators {
    /// SplitMix64's counter at trial 0.
    origin: u64,
}

impl Generators {
    pub(crate) fn new(seed: u64) -> Self {
        Self { origin: scramble(seed.wrapping_add(GOLDEN)) }
    }

    #[inline]
    pub(crate) fn of_trial(self, number: u64) -> TrialRng {
        let counter = self.origin.wrapping_add(number.wrapping_mul(GOLDEN.wrapping_mul(4)));
        TrialRng::seed_from_u64(counter)
    }
}
