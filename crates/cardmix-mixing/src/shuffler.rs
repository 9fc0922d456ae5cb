//! A routine or a user's own shuffle, as one type that can be simulated, and what that costs.

use cardmix_perm::Permutation;
use cardmix_shuffles::internal::summed_over_steps;
use cardmix_shuffles::{Routine, Shuffle, Step};
use num_rational::BigRational;
use rand::{Rng, SeedableRng, rngs::Xoshiro256PlusPlus};
use std::{fmt, sync::Arc};

/// Beyond this many cards a step takes this many times as long for each.
const CACHED_CARDS: usize = 100_000;
const MEMORY_SLOWDOWN: f64 = 3.0;

/// Every order that one pass can make, with its chance.
pub(crate) type Law = Arc<[(Permutation, BigRational)]>;

type ShuffleIndices = dyn Fn(u64, &mut [usize], &mut Xoshiro256PlusPlus) + Send + Sync;

#[derive(Clone)]
pub(crate) enum Shuffler {
    Routine(Routine),
    Own { shuffle: Arc<ShuffleIndices>, law: Option<Law> },
}

impl Shuffler {
    pub(crate) fn own(shuffle: impl Shuffle + Send + Sync + 'static, law: Option<Law>) -> Self {
        Self::Own {
            shuffle: Arc::new(move |times, cards, rng| shuffle.shuffle_times(times, cards, rng)),
            law,
        }
    }

    pub(crate) fn routine(&self) -> Option<&Routine> {
        match self {
            Self::Routine(routine) => Some(routine),
            Self::Own { .. } => None,
        }
    }

    pub(crate) fn law(&self) -> Option<&Law> {
        match self {
            Self::Routine(_) => None,
            Self::Own { law, .. } => law.as_ref(),
        }
    }

    /// The work of one pass, in nanoseconds.
    pub(crate) fn pass_cost(&self, cards: usize) -> f64 {
        let Some(routine) = self.routine() else {
            // What a user's shuffle costs cannot be known, so it is priced as a fair one.
            return step_cost(&cardmix_shuffles::FisherYates::new().into(), cards);
        };
        summed_over_steps(routine, cards, &step_cost).max(1.0)
    }
}

/// A step's work in nanoseconds, as a fixed part and a part for each card. The figures are rounded
/// from the samplers' benchmark, for cards of four bytes.
fn step_cost(step: &Step, cards: usize) -> f64 {
    let (fixed, per_card) = match step {
        Step::Transposition(_) | Step::Swap(_) => (6.0, 0.0),
        Step::Cut(_) | Step::TopIn(_) | Step::RandomToTop(_) => (25.0, 0.1),
        Step::Riffle(riffle) if riffle.packets().count().count_ones() == 1 => {
            let riffles = riffle.packets().log2();
            (8.0 * riffles, 0.4 * riffles)
        }
        Step::Thorp(_) | Step::Faro(_) => (15.0, 0.6),
        Step::Overhand(_) => (25.0, 1.2),
        Step::BiasedRiffle(_) | Step::NeatRiffle(_) | Step::Hindu(_) | Step::Strip(_) => {
            (50.0, 1.3)
        }
        Step::Gilbreath(_) | Step::FlipRiffle(_) | Step::Pile(_) => (40.0, 0.9),
        Step::NaiveSwap(_) | Step::FixedCutRiffle(_) => (40.0, 2.5),
        Step::BoxShuffle(shuffle) => (130.0 * shuffle.packets() as f64, 0.5),
        Step::Riffle(riffle) => (50.0, 6.0 + 0.4 * riffle.packets().log2()),
        Step::Unriffle(unriffle) => (40.0, 2.0 * unriffle.packets().log2()),
        _ => (50.0, 6.0),
    };
    // A deck that no longer fits the processor's caches waits for memory.
    let slowdown = if cards > CACHED_CARDS { MEMORY_SLOWDOWN } else { 1.0 };
    fixed + per_card * slowdown * cards as f64
}

impl Shuffle for Shuffler {
    fn shuffle<T, R: Rng + ?Sized>(&self, cards: &mut [T], rng: &mut R) {
        self.shuffle_times(1, cards, rng);
    }

    fn shuffle_times<T, R: Rng + ?Sized>(&self, times: u64, cards: &mut [T], rng: &mut R) {
        match self {
            Self::Routine(routine) => routine.shuffle_times(times, cards, rng),
            Self::Own { shuffle, .. } => {
                // A shuffle cannot look at its cards, so it does to any cards what it does to these.
                let mut arrangement: Vec<usize> = (0..cards.len()).collect();
                shuffle(
                    times,
                    &mut arrangement,
                    &mut Xoshiro256PlusPlus::seed_from_u64(rng.next_u64()),
                );
                let moves = Permutation::from_arrangement(arrangement);
                moves
                    .and_then(|moves| moves.apply(cards))
                    .expect("a shuffle of a slice keeps each card");
            }
        }
    }
}

impl fmt::Debug for Shuffler {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Routine(routine) => routine.fmt(f),
            Self::Own { law, .. } => {
                f.debug_struct("Own").field("has_law", &law.is_some()).finish_non_exhaustive()
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_work_of_parts_counts_every_pile() {
        let cost = |text: &str, cards| Shuffler::Routine(text.parse().unwrap()).pass_cost(cards);
        let expected = 50_000.0 * cost("riffle", 2) + cost("cut", 100_000);
        assert!((cost("parts(50000: riffle) cut", 100_000) / expected - 1.0).abs() < 1e-12);
    }
}
