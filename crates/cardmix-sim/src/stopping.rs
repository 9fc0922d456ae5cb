use crate::limits::MAX_MEAN_STOPPING_TIME;
use cardmix_core::counting::{binomial_row, quotient};
use cardmix_distance::{StoppingRule, StoppingTime};
use cardmix_engine::internal::{Batch, Counts, TrialRng, invalid, run, within};
use cardmix_engine::{Error, Histogram, Trials};
use cardmix_shuffles::{Chance, FisherYates, Shuffle, internal::below};
use num_bigint::BigUint;
use rand::{Rng, RngExt, distr::Uniform};

/// The times at which `rule` stops, found by running its walk. A trial costs O(n log n) for each
/// step at most. [`StoppingTime`] has the exact law.
///
/// # Errors
/// As for [`StoppingTime::new`]; beyond [`MAX_MEAN_STOPPING_TIME`]; or if the trials are not valid,
/// cannot reach their precision, or are cancelled.
///
/// # Examples
/// ```
/// use cardmix_distance::StoppingRule;
/// use cardmix_sim::{Trials, sample_stopping_times};
///
/// let times = sample_stopping_times(StoppingRule::Birthday { cards: 52 }, &Trials::new(1000))?;
/// assert_eq!(times.counts()[..6], [0; 6]);
/// # Ok::<(), cardmix_sim::Error>(())
/// ```
pub fn sample_stopping_times(rule: StoppingRule, trials: &Trials) -> Result<Histogram, Error> {
    let mean = StoppingTime::new(rule)?.mean_float()?.value();
    within(
        "steps in a mean stopping time",
        mean as u64,
        MAX_MEAN_STOPPING_TIME,
        "use `StoppingTime`",
    )?;
    let sample: Box<dyn Fn(&mut TrialRng) -> usize + Sync> = match rule {
        StoppingRule::Birthday { cards } => Box::new(birthday_time(cards, Chance::HALF)),
        StoppingRule::BiasedBirthday { cards, bias } => Box::new(birthday_time(cards, bias)),
        StoppingRule::FixedCutBirthday { cards, cut } => Box::new(move |rng| {
            steps_to_part(cards, |tops| {
                tops.iter_mut().enumerate().for_each(|(card, top)| *top = card < cut);
                FisherYates::new().shuffle(tops, rng);
            })
        }),
        // A card that goes in below the first bottom card lifts it by one place.
        StoppingRule::BottomCard { cards } => Box::new(move |rng| {
            steps_to_mark(cards, |marked| {
                marked.iter().position(|marked| !marked).filter(|&under| below(cards, rng) <= under)
            })
        }),
        StoppingRule::EveryCoordinate { dimension } => {
            Box::new(move |rng| steps_to_mark(dimension, |_| Some(below(dimension, rng))))
        }
        StoppingRule::MarkedCards { cards } => Box::new(move |rng| {
            steps_to_mark(cards, |marked| {
                let (first, second) = (below(cards, rng), below(cards, rng));
                (first == second || marked[first]).then_some(second)
            })
        }),
        StoppingRule::BlockPattern { points, block } => Box::new(blocks_to_stop(points, block)),
        _ => return Err(invalid(format!("{rule:?} has no sampler"))),
    };
    let batch = |mut batch: Batch| {
        let mut counts = Counts::default();
        batch.try_for_each(|(_, mut rng)| counts.add(sample(&mut rng)))?;
        Ok(counts)
    };
    run(trials, batch, Counts::width).map(|(counts, sample)| counts.into_histogram(sample))
}

/// Inverse riffles in which each card goes to the top packet with the chance `bias`.
fn birthday_time(cards: usize, bias: Chance) -> impl Fn(&mut TrialRng) -> usize {
    // The denominator may not fit a `usize`, so the draw is of 64 bits on every target.
    let ticket = Uniform::new(0, bias.denominator()).expect("a denominator is not 0");
    move |rng| steps_to_part(cards, |tops| tops.fill_with(|| rng.sample(ticket) < bias.numerator()))
}

/// Inverse riffles until no two cards have been in the same packets throughout.
fn steps_to_part(cards: usize, mut choose_tops: impl FnMut(&mut [bool])) -> usize {
    let (mut tops, mut records, mut steps) = (vec![false; cards], vec![0; cards], 0);
    while records.windows(2).any(|pair| pair[0] == pair[1]) {
        choose_tops(&mut tops);
        let mut longer: Vec<_> = records.iter().copied().zip(tops.iter().copied()).collect();
        longer.sort_unstable();
        records = longer
            .chunk_by(|a, b| a == b)
            .enumerate()
            .flat_map(|(record, alike)| std::iter::repeat_n(record, alike.len()))
            .collect();
        steps += 1;
    }
    steps
}

fn steps_to_mark(items: usize, mut choose: impl FnMut(&[bool]) -> Option<usize>) -> usize {
    let (mut marked, mut left, mut steps) = (vec![false; items], items, 0);
    while left > 0 {
        left -= usize::from(
            choose(&marked).is_some_and(|item| !std::mem::replace(&mut marked[item], true)),
        );
        steps += 1;
    }
    steps
}

/// Of the blocks that lead to each point, equally many stop the walk.
fn blocks_to_stop(points: usize, length: usize) -> impl Fn(&mut TrialRng) -> usize {
    let mut by_point = vec![BigUint::ZERO; points];
    binomial_row(length)
        .into_iter()
        .enumerate()
        .for_each(|(rights, blocks)| by_point[rights % points] += blocks);
    let fewest = by_point.iter().min().cloned().unwrap_or_default();
    let stopping: Vec<f64> = by_point.iter().map(|blocks| quotient(&fewest, blocks)).collect();
    move |rng| {
        let mut stops = || {
            let rights = (0..length).filter(|_| rng.next_u64() >> 63 == 1).count();
            rng.random::<f64>() < stopping[rights % points]
        };
        length * (1 + std::iter::from_fn(|| (!stops()).then_some(())).count())
    }
}
