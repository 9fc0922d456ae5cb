//! Runs trials in batches. Every sum is exact, so how they are split changes nothing.

use crate::error::{Error, within};
use crate::limits::MAX_PRECISION_TRIALS;
use crate::seeding::Generators;
use crate::summary::Sample;
use crate::trials::{Extent, Stages, Trials};
use cardmix_core::progress::report;
use std::ops::Range;

use crate::seeding::TrialRng;
use crate::total::{Total, Width};

/// The most trials between two calls of the progress callback.
const LONGEST_ROUND: u64 = 1 << 21;

/// Some trials' numbers and generators.
#[derive(Debug)]
pub struct Batch {
    generators: Generators,
    numbers: Range<u64>,
}

impl Iterator for Batch {
    type Item = (u64, TrialRng);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let number = self.numbers.next()?;
        Some((number, self.generators.of_trial(number)))
    }
}

/// Runs `trials`. If they go by precision, `width` says how far the total has come.
///
/// # Errors
/// If the trials are not valid, cannot reach their precision or are cancelled; or those of `batch`.
pub fn run<T: Total>(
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
///
/// # Errors
/// As for [`run`].
pub fn run_stage<T: Total>(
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
    let generators = Generators::new(trials.seed);
    let pieces = pieces();
    // Threads wait for each other after a round, so there are many only to show progress.
    let rounds = if trials.progress.is_some() { 40 } else { 1 };
    let round =
        ((range.end - range.start) / rounds).clamp(4 * pieces, LONGEST_ROUND.max(4 * pieces));
    let mut total = batch(Batch { generators, numbers: 0..0 })?;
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
                generators,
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
    let slots: Vec<_> = (0..pieces).map(|_| std::sync::Mutex::new(None)).collect();
    in_parallel(pieces, &|piece| {
        let part = work(piece);
        *slots[piece as usize].lock().expect("each slot has one writer") = Some(part);
    });
    slots.into_iter().filter_map(|slot| slot.into_inner().ok()?).collect()
}

/// It is not generic, so that rayon's machinery is compiled once and not for every caller.
#[cfg(feature = "parallel")]
#[inline(never)]
fn in_parallel(pieces: u64, work: &(dyn Fn(u64) + Sync)) {
    use rayon::prelude::*;
    (0..pieces).into_par_iter().for_each(work);
}

#[cfg(not(feature = "parallel"))]
fn pieces() -> u64 {
    1
}

#[cfg(not(feature = "parallel"))]
fn each_piece<T>(pieces: u64, work: impl Fn(u64) -> T) -> Vec<T> {
    (0..pieces).map(work).collect()
}
