//! What several methods have in common.

pub(super) mod chances;
mod dealt_parts;
pub(super) mod estimator;
pub(super) mod orbit;
pub(super) mod reach;

use crate::method::Exactness;
use crate::{Error, Value};
use cardmix_distance::{DistanceCurve, Float, Metric};
use num_rational::BigRational;

/// The work of a bound that is a few special functions.
pub(super) const FORMULA_WORK: f64 = 1e3;

/// The fraction if there is one, and otherwise the float, unless only a fraction will do.
pub(super) fn fraction_or_float<E: Into<Error>>(
    fraction: Result<BigRational, E>,
    form: Exactness,
    float: impl FnOnce() -> Result<Float, Error>,
) -> Result<Value, Error> {
    match fraction {
        Ok(fraction) => Ok(Value::Exact(fraction)),
        Err(error) if form == Exactness::Fraction => Err(error.into()),
        Err(_) => Ok(Value::Float(float()?)),
    }
}

pub(super) fn on_curve(
    curve: &mut dyn DistanceCurve,
    times: u64,
    metric: Metric,
    form: Exactness,
) -> Result<Value, Error> {
    Ok(match form {
        Exactness::Fraction => Value::Exact(curve.distance(times, metric)?),
        Exactness::Any => Value::Float(curve.distance_float(times, metric)?),
    })
}
