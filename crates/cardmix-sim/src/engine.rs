//! Runs trials in batches. Every sum is exact, so how they are split changes nothing.

use crate::error::{Error, within};
use crate::limits::MAX_PRECISION_TRIALS;
use crate::summary::Sample;
use crate::trials::{Extent, Trials};
use cardmix_distance::internal::report;
use rand::{SeedableRng, rngs::Xoshiro256PlusPlus};
use std::ops::Range;

pub(crate) type TrialRng = Xoshiro256PlusPlus;

/// The most trials between two calls of the progress callback.
const LONGEST_ROUND: u64 = 1 << 21;

/// A trial's generator is four successive words of SplitMix64, whose counter steps by this.
const GOLDEN: u64 = 0x9e37_79b9_7f4a_7c15;

/// SplitMix64's output function.
pub(crate) fn scramble(word: u64) -> u64 {
    let word = (word ^ word >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let word = (word ^ word >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    word ^ word >> 31
}

/// What a batch of trials adds up to.
pub(crate) trait Total: Send + Sized {
    /// Adds the batch that comes next.
    fn absorb(&mut self, later: Self) -> Result<(), Error>;
}

impl<T: Total, const N: usize> Total for [T; N] {
    fn absorb(&mut self, later: Self) -> Result<(), Error> {
        self.iter_mut().zip(later).try_for_each(|(total, later)| total.absorb(later))
    }
}

impl<T: Send> Total for Vec<T> {
    fn absorb(&mut self, later: Self) -> Result<(), Error> {
        self.extend(later);
        Ok(())
    }
}

/// Some trials' numbers and generators.
pub(crate) struct Batch {
    origin: u64,
    numbers: Range<u64>,
}

impl Iterator for Batch {
    type Item = (u64, TrialRng);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let number = self.numbers.next()?;
        Some((
            number,
            TrialRng::seed_from_u64(
                self.origin.wrapping_add(number.wrapping_mul(GOLDEN.wrapping_mul(4))),
            ),
        ))
    }
}

/// An interval's half width, and the standard deviation of one trial.
pub(crate) struct Width {
    pub(crate) half: f64,
    pub(crate) deviation: f64,
}

/// Runs `trials`. If they go by precision, `width` says how far the total has come.
pub(crate) fn run<T: Total>(
    trials: &Trials,
    batch: impl Fn(Batch) -> Result<T, Error> + Sync,
    width: impl Fn(&T, &Sample) -> Width,
) -> Result<(T, Sample), Error> {
    trials.check()?;
    let wanted = match &trials.extent {
        Extent::Range(range) => {
            return Ok((
                run_range(trials, range.clone(), range.start, &batch)?,
                Sample::new(trials, range.clone()),
            ));
        }
        Extent::Precision(wanted) => *wanted,
    };
    let mut done = 1024;
    let mut total = run_range(trials, 0..done, 0, &batch)?;
    loop {
        let sample = Sample::new(trials, 0..done);
        let Width { half, deviation } = width(&total, &sample);
        if half <= wanted {
            return Ok((total, sample));
        }
        // A width falls as 1/√n, or as 1/n while an event is yet unseen.
        let needed = (sample.normal_quantile() * deviation / wanted)
            .powi(2)
            .max(done as f64 * (half / wanted).max(1.1));
        within(
            "trials for this precision",
            needed as u64,
            MAX_PRECISION_TRIALS,
            "ask for a wider interval, or for a count of trials",
        )?;
        let end = (needed as u64).min(16 * done);
        total.absorb(run_range(trials, done..end, 0, &batch)?)?;
        done = end;
    }
}

/// Runs a preparatory stage, whose count is fixed.
pub(crate) fn run_stage<T: Total>(
    trials: &Trials,
    batch: impl Fn(Batch) -> Result<T, Error> + Sync,
) -> Result<T, Error> {
    Ok(run(trials, batch, |_, _| Width { half: 0.0, deviation: 0.0 })?.0)
}

fn run_range<T: Total>(
    trials: &Trials,
    range: Range<u64>,
    first: u64,
    batch: &(impl Fn(Batch) -> Result<T, Error> + Sync),
) -> Result<T, Error> {
    let (origin, pieces) = (scramble(trials.seed.wrapping_add(GOLDEN)), pieces());
    // Threads wait for each other after a round, so there are many only to show progress.
    let rounds = if trials.progress.is_some() { 40 } else { 1 };
    let round =
        ((range.end - range.start) / rounds).clamp(4 * pieces, LONGEST_ROUND.max(4 * pieces));
    let mut total = batch(Batch { origin, numbers: 0..0 })?;
    for start in range.clone().step_by(round as usize) {
        if let Some(callback) = &trials.progress {
            report(
                &mut |progress| callback(progress),
                start - first,
                range.end - first,
                Error::Cancelled,
            )?;
        }
        let length = round.min(range.end - start);
        let piece = |index: u64| {
            batch(Batch {
                origin,
                numbers: start + length * index / pieces..start + length * (index + 1) / pieces,
            })
        };
        each_piece(pieces, piece).into_iter().try_for_each(|part| total.absorb(part?))?;
    }
    Ok(total)
}

#[cfg(feature = "parallel")]
fn pieces() -> u64 {
    4 * rayon::current_num_threads() as u64
}

#[cfg(feature = "parallel")]
fn each_piece<T: Send>(pieces: u64, work: impl Fn(u64) -> T + Sync + Send) -> Vec<T> {
    use rayon::prelude::*;
    (0..pieces).into_par_iter().map(work).collect()
}

#[cfg(not(feature = "parallel"))]
fn pieces() -> u64 {
    1
}

#[cfg(not(feature = "parallel"))]
fn each_piece<T>(pieces: u64, work: impl Fn(u64) -> T) -> Vec<T> {
    (0..pieces).map(work).collect()
}
