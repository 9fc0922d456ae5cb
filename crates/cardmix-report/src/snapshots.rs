//! One deck, seen again and again as it is shuffled. A front end colours each card by where it began.
//!
//! A short shuffling is shown after every step. A long one is shown at even intervals: after whole passes if
//! there are enough of them, since those are what an answer counts.

use cardmix_shuffles::internal::instructions;
use cardmix_shuffles::{Routine, Shuffle, Step};
use itertools::Itertools;
use rand::{SeedableRng, rngs::ChaCha8Rng};

/// The most pictures after the start. They fit the screen of a phone.
const MOST_SHOWN: u64 = 16;

/// Fewer passes than this would show too little, so their steps are shown.
const FEWEST_PASSES: u64 = 4;

/// The most cards that are moved for a picture, which keeps it to some hundredths of a second.
const MOST_MOVES: u64 = 5_000_000;

/// The deck at one moment.
#[derive(Debug, Clone, PartialEq, Eq, serde::Serialize)]
pub struct Snapshot {
    /// When it was taken, such as `3. riffle`.
    pub moment: String,
    /// For each card from the top, the position at which it began.
    pub origins: Vec<usize>,
}

/// The start, and the deck as `routine` is done so many times. There are none if that is too much work.
pub fn snapshots(routine: &Routine, passes: u64, cards: usize) -> Vec<Snapshot> {
    let moves = routine.step_count().saturating_mul(passes).saturating_mul(cards as u64);
    if moves == 0 || moves > MOST_MOVES {
        return Vec::new();
    }
    let steps = routine.steps().collect_vec();
    let in_pass = steps.len() as u64;
    let total = in_pass * passes;
    let shows_passes = in_pass > 1 && total > MOST_SHOWN && passes >= FEWEST_PASSES;
    let interval = match shows_passes {
        true => in_pass * passes.div_ceil(MOST_SHOWN),
        false => total.div_ceil(MOST_SHOWN),
    };

    // The generator of `cardmix shuffle --seed 0`, which so gives the same decks.
    let mut rng = ChaCha8Rng::seed_from_u64(0);
    let mut origins = (0..cards).collect_vec();
    let mut shown = vec![Snapshot { moment: "start".to_owned(), origins: origins.clone() }];
    for (done, &step) in (1..=total).zip(steps.iter().cycle()) {
        step.shuffle(&mut origins, &mut rng);
        if done % interval == 0 || done == total {
            let moment = match shows_passes {
                true => format!("repeat {}", done / in_pass),
                false => format!("{done}. {}", in_words(step)),
            };
            shown.push(Snapshot { moment, origins: origins.clone() });
        }
    }
    shown
}

fn in_words(step: &Step) -> String {
    instructions(&step.clone().into()).concat()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn moments(routine: &str, passes: u64) -> Vec<String> {
        let shown = snapshots(&routine.parse().unwrap(), passes, 20);
        shown.into_iter().map(|snapshot| snapshot.moment).collect()
    }

    #[test]
    fn each_is_the_deck_that_so_many_shuffles_leave() {
        let routine: Routine = "riffle".parse().unwrap();
        let shown = snapshots(&routine, 7, 52);
        assert_eq!(shown.len(), 8);
        for (times, snapshot) in (0..).zip(shown) {
            let mut cards = (0..52).collect_vec();
            (&routine).times(times).shuffle(&mut cards, &mut ChaCha8Rng::seed_from_u64(0));
            assert_eq!(snapshot.origins, cards);
        }
    }

    #[test]
    fn a_long_shuffling_is_shown_at_intervals_and_at_its_end() {
        assert_eq!(moments("riffle cut", 1), ["start", "1. riffle", "2. cut anywhere"]);
        assert_eq!(
            moments("riffle^4 cut", 4)[1..],
            ["repeat 1", "repeat 2", "repeat 3", "repeat 4"]
        );
        let many = moments("overhand", 250);
        assert_eq!((many.len(), many[16].as_str()), (17, "250. shuffle overhand"));
        assert!(moments("riffle", u64::MAX).is_empty() && moments("riffle", 0).is_empty());
    }
}
