//! The estimators of likelihood, written plainly: scalar, one sample after another, and each for
//! just the routine that it is timed on.
//!
//! Each gives an unbiased estimate of L, an order's chance over its fair chance.

pub(crate) mod annealing;
pub(crate) mod routing;
pub(crate) mod words;

/// The mean of `effort` samples.
fn mean_of(effort: u64, mut sample: impl FnMut() -> f64) -> f64 {
    (0..effort).map(|_| sample()).sum::<f64>() / effort as f64
}
