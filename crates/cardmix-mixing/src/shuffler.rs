//! A routine or a user's own shuffle, as one type that can be simulated, and what that costs.

use cardmix_estimate::internal::Sampler;
use cardmix_perm::Permutation;
use cardmix_shuffles::internal::{Describe, pass_cost};
use cardmix_shuffles::{FisherYates, Routine, Shuffle};
use num_rational::BigRational;
use rand::{Rng, SeedableRng, rngs::Xoshiro256PlusPlus};
use std::{fmt, sync::Arc};

/// Every order that one pass can make, with its chance.
pub(crate) type ListedLaw = Arc<[(Permutation, BigRational)]>;

type ShuffleIndices = dyn Fn(u64, &mut [usize], &mut Xoshiro256PlusPlus) + Send + Sync;

#[derive(Clone)]
pub(crate) enum Shuffler {
    Routine(Routine),
    Own { shuffle: Arc<ShuffleIndices>, sampler: Arc<dyn Sampler + Send>, law: Option<ListedLaw> },
}

impl Shuffler {
    pub(crate) fn own(
        shuffle: impl Shuffle + Send + Sync + 'static,
        law: Option<ListedLaw>,
    ) -> Self {
        let shuffle = Arc::new(shuffle);
        Self::Own {
            sampler: shuffle.clone(),
            shuffle: Arc::new(move |times, cards, rng| shuffle.shuffle_times(times, cards, rng)),
            law,
        }
    }

    /// The shuffle, for the types of card that a learned test uses.
    pub(crate) fn sampler(&self) -> &dyn Sampler {
        match self {
            Self::Routine(routine) => routine,
            Self::Own { sampler, .. } => &**sampler,
        }
    }

    pub(crate) fn routine(&self) -> Option<&Routine> {
        match self {
            Self::Routine(routine) => Some(routine),
            Self::Own { .. } => None,
        }
    }

    pub(crate) fn law(&self) -> Option<&ListedLaw> {
        match self {
            Self::Routine(_) => None,
            Self::Own { law, .. } => law.as_ref(),
        }
    }

    /// The work of one pass, in nanoseconds.
    pub(crate) fn pass_cost(&self, cards: usize) -> f64 {
        match self.routine() {
            Some(routine) => pass_cost(routine, cards).max(1.0),
            // What a user's shuffle costs cannot be known, so it is priced as a fair one.
            None => FisherYates::new().cost().of(cards),
        }
    }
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
