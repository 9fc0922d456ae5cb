//! Total variation from a tally of the outcomes themselves, where they are few.
//!
//! # Derivation
//!
//! The distance is the sum over outcomes of (chance − fair chance)⁺, and the fair chances are known.
//!
//! 1. **Tally** the outcomes of the trials, with the even trials and the odd ones apart.
//! 2. **The upper end.** Put the tally's shares in place of the chances. Each is unbiased and the sum
//!    is convex in them, so this *plain* distance is too high on average. It strays little from its
//!    own mean, and that margin is added.
//! 3. **The lower end.** The even trials choose an event: the outcomes that they gave too often. The
//!    odd trials are independent of that choice, so they measure its chance without bias. No event
//!    is too likely by more than the distance.

use crate::View;
use crate::limits::MAX_COUNTED_OUTCOMES;
use crate::shuffled::{AnyShuffle, each_shuffled};
use cardmix_core::counting::{counts_of, ln_factorial};
use cardmix_engine::internal::{Adjusted, Batch, Sample, Total, Width, run, within};
use cardmix_engine::{Error, Estimate, Trials};
use cardmix_shuffles::Shuffle;
use std::collections::BTreeMap;

/// An outcome of this many parts takes as much memory as the tally allows for one.
const PARTS_PER_OUTCOME: usize = 100;

/// The interval narrows about as one for a mean of this standard deviation would.
const DEVIATION: f64 = 0.6;

/// The hand and kind of each card outside the largest hand, in order, with a count for each run.
type Outcome = Vec<([usize; 2], usize)>;

/// For each outcome, how often the even trials and the odd ones gave it.
#[derive(Default)]
struct Seen(BTreeMap<Outcome, [u64; 2]>);

impl Seen {
    fn add(&mut self, outcome: &Outcome, counts: [u64; 2]) -> Result<(), Error> {
        match self.0.get_mut(outcome) {
            Some(known) => *known = [known[0] + counts[0], known[1] + counts[1]],
            None => drop(self.0.insert(outcome.clone(), counts)),
        }
        // Outcomes of many parts fill the memory sooner.
        let limit = MAX_COUNTED_OUTCOMES / outcome.len().div_ceil(PARTS_PER_OUTCOME).max(1);
        within(
            "outcomes to count",
            self.0.len() as u64,
            limit as u64,
            "settle for a lower bound on the distance",
        )
    }
}

impl Total for Seen {
    fn absorb(&mut self, later: Self) -> Result<(), Error> {
        later.0.into_iter().try_for_each(|(outcome, counts)| self.add(&outcome, counts))
    }
}

/// The total variation after any shuffle, where the outcomes are few enough to be seen many times:
/// an opening hand, say. A trial costs O(n log n).
///
/// The distance of the counts themselves is too high on average, and gives the upper end. For the
/// lower, half the trials choose the outcomes that seem too likely, and the others measure them.
///
/// # Errors
/// Beyond [`MAX_COUNTED_OUTCOMES`] or [`MAX_SIMULATED_CARDS`](crate::limits::MAX_SIMULATED_CARDS);
/// or if the trials are not valid, cannot reach their precision, or are cancelled.
///
/// # Examples
/// ```
/// use cardmix_shuffles::{Overhand, Shuffle};
/// use cardmix_engine::Trials;
/// use cardmix_estimate::{View, estimate_by_counting};
///
/// let hand = View::of_both(&"land^24 spell^36".parse()?, &"hand^7 rest^53".parse()?)?;
/// assert!(estimate_by_counting(&hand, Overhand::new().times(10), &Trials::new(10_000))?.low > 0.8);
/// # Ok::<(), cardmix_engine::Error>(())
/// ```
pub fn estimate_by_counting(
    view: &View,
    shuffle: impl Shuffle + Sync,
    trials: &Trials,
) -> Result<Estimate, Error> {
    count_any(view, &|cards, rng| shuffle.shuffle(cards, rng), trials)
}

fn count_any(view: &View, shuffle: AnyShuffle, trials: &Trials) -> Result<Estimate, Error> {
    let [kinds, hands] = view.labels()?;
    let of_kind = counts_of(&kinds);
    let in_hand = counts_of(&hands);
    // The largest hand holds whatever the others do not.
    let largest = (0..in_hand.len()).max_by_key(|&hand| in_hand[hand]);
    let start: Vec<u32> = kinds.iter().map(|&kind| kind as u32).collect();
    let batch = |batch: Batch| {
        let mut seen = Seen::default();
        let mut cells = Vec::new();
        let mut outcome = Outcome::new();
        each_shuffled(&start, shuffle, batch, |number, cards, _| {
            // 1. Sorting forgets the order within a hand, which the view does not see.
            cells.clear();
            cells.extend(
                hands
                    .iter()
                    .zip(&*cards)
                    .filter(|(hand, _)| Some(**hand) != largest)
                    .map(|(&hand, &kind)| [hand, kind as usize]),
            );
            cells.sort_unstable();
            outcome.clear();
            outcome.extend(cells.chunk_by(|a, b| a == b).map(|run| (run[0], run.len())));
            seen.add(&outcome, [1 - number % 2, number % 2])
        })?;
        Ok(seen)
    };
    let ln_orders = |counts: &[usize]| counts.iter().copied().map(ln_factorial).sum::<f64>();
    let fair = |outcome: &Outcome| {
        // The hypergeometric law of a table with these margins.
        let mut left = of_kind.clone();
        let mut ln_chance = ln_orders(&of_kind) + ln_orders(&in_hand) - ln_factorial(hands.len());
        for &([_, kind], count) in outcome {
            left[kind] -= count;
            ln_chance -= ln_factorial(count);
        }
        libm::exp(ln_chance - ln_orders(&left))
    };
    let estimate = |seen: &Seen, sample: &Sample| {
        let all = sample.len() as f64;
        let choosing: u64 = seen.0.values().map(|counts| counts[0]).sum();
        let mut plain = 0.0;
        // The event that the even trials choose: how often the odd ones hit it, and its fair chance.
        let mut hits = 0;
        let mut fair_chance = 0.0;
        for (outcome, &[even, odd]) in &seen.0 {
            let fair = fair(outcome);
            // 2. An outcome that was never seen would add 0.
            plain += ((even + odd) as f64 / all - fair).max(0.0);
            // 3. Only the even trials have a say in the event.
            if even as f64 > fair * choosing as f64 {
                hits += odd;
                fair_chance += fair;
            }
        }
        let event = sample.proportion(hits, sample.len() - choosing);
        // One trial moves the plain distance by at most 1/n, so McDiarmid's inequality applies.
        let high = plain + (-sample.tail().ln() / (2.0 * all)).sqrt();
        sample
            .estimate(
                f64::midpoint(plain, event.value - fair_chance),
                event.low - fair_chance,
                high,
            )
            .within(0.0, 1.0)
    };
    let (seen, sample) = run(trials, batch, |seen, sample| Width {
        half: estimate(seen, sample).half_width(),
        deviation: DEVIATION,
    })?;
    Ok(estimate(&seen, &sample))
}
