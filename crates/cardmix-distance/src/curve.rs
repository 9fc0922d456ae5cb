use crate::{Error, Float, Metric};
use cardmix_core::count_search::CountSearch;
use cardmix_core::counting::to_f64;
use num_rational::BigRational;

/// The distance from uniform after each number of repeats of some shuffle or step.
///
/// The methods take `&mut self` because a curve keeps its work: asking for rising counts costs no
/// more than asking for the last. That is also how to show progress, or to stop early.
///
/// # Examples
/// ```
/// use cardmix_distance::{DistanceCurve, Metric, Walk};
///
/// let mut riffles = Walk::of_routine(3, &"riffle".parse()?)?;
/// assert_eq!(riffles.distance(1, Metric::TotalVariation)?.to_string(), "1/3");
/// assert_eq!(riffles.mixing_time(Metric::TotalVariation, 0.25)?, 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait DistanceCurve {
    /// The exact distance after `times` repeats.
    ///
    /// # Errors
    /// If it is not a fraction, or beyond the [`limits`](crate::limits).
    fn distance(&mut self, times: u64, metric: Metric) -> Result<BigRational, Error>;

    /// The distance after `times` repeats, in floats.
    ///
    /// # Errors
    /// Beyond the [`limits`](crate::limits).
    fn distance_float(&mut self, times: u64, metric: Metric) -> Result<Float, Error>;

    /// The least number of repeats whose distance is at most `threshold`. A near tie is settled in
    /// fractions where they can be had, and otherwise counts as not yet mixed.
    ///
    /// # Errors
    /// If `threshold` is not a positive number, if the distance never falls that far, or if it
    /// does so only beyond the [`limits`](crate::limits).
    fn mixing_time(&mut self, metric: Metric, threshold: f64) -> Result<u64, Error> {
        search_mixing_time(self, metric, threshold)
    }
}

/// # Errors
/// Unless `threshold` is finite, and large enough for floats to reach.
pub fn check_threshold(threshold: f64) -> Result<(), Error> {
    if !(1e-200..=f64::MAX).contains(&threshold) {
        return Err(Error::invalid(format!(
            "a threshold must be a finite number of at least 1e-200, not {threshold:?}"
        )));
    }
    Ok(())
}

pub(crate) fn search_mixing_time(
    curve: &mut (impl DistanceCurve + ?Sized),
    metric: Metric,
    threshold: f64,
) -> Result<u64, Error> {
    check_threshold(threshold)?;
    first_count(|times| {
        let distance = curve.distance_float(times, metric)?;
        if distance.high().min(metric.ceiling()) <= threshold || distance.low() > threshold {
            return Ok(distance.low() <= threshold);
        }
        Ok(curve.distance(times, metric).is_ok_and(|exact| to_f64(&exact) <= threshold))
    })
}

/// The least count of all that passes.
pub(crate) fn first_count(passes: impl FnMut(u64) -> Result<bool, Error>) -> Result<u64, Error> {
    let found = CountSearch::exact(0, u64::MAX - 1).first(passes)?;
    found.ok_or_else(|| Error::invalid("no count that fits 64 bits is enough"))
}
