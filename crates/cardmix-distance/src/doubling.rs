//! The walk that doubles and adds noise: a generator of random numbers, followed point by point.

use crate::error::{Error, afford_bits, afford_work};
use crate::group::check_order;
use crate::tally::ExactTally;
use crate::trajectory::{Chain, Trajectory};
use crate::value::ordered_bounds;
use crate::{Bounds, DistanceCurve, Float, Metric};
use cardmix_core::counting::power;
use cardmix_core::work::addition_cost;
use num_bigint::BigUint;
use num_rational::BigRational;
use num_traits::One;

/// The walk x → 2x + b modulo an odd n, from 0, with b uniform on −1, 0 and 1 (Aldous and Diaconis,
/// example 4). Each step costs O(n).
///
/// # Examples
/// ```
/// use cardmix_distance::{DistanceCurve, DoublingWalk, Metric};
///
/// let mut walk = DoublingWalk::new(31)?;
/// let distance = walk.distance_float(10, Metric::TotalVariation)?.value();
/// assert!(distance < walk.bounds(10)?.high());
/// # Ok::<(), cardmix_distance::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct DoublingWalk {
    points: Points,
    trajectory: Trajectory,
}

#[derive(Debug, Clone, Copy)]
struct Points(usize);

impl Points {
    /// Each value becomes the sum of the three that lead to it.
    fn gather<T>(self, values: &[T], sum: impl Fn(&T, &T, &T) -> T) -> Vec<T> {
        let n = self.0;
        let half = |x: usize| &values[if x.is_multiple_of(2) { x / 2 } else { (x + n) / 2 }];
        (0..n)
            .map(|x| {
                sum(
                    half(if x == 0 { n - 1 } else { x - 1 }),
                    half(x),
                    half(if x + 1 == n { 0 } else { x + 1 }),
                )
            })
            .collect()
    }
}

impl Chain for Points {
    fn start(&self) -> Vec<f64> {
        (0..self.0).map(|x| if x == 0 { self.0 as f64 } else { 0.0 }).collect()
    }

    fn step(&self, values: Vec<f64>) -> Vec<f64> {
        self.gather(&values, |a, b, c| (a + b + c) / 3.0)
    }

    fn roundings(&self) -> f64 {
        3.0
    }

    fn cost(&self) -> f64 {
        12.0 * self.0 as f64
    }
}

impl DoublingWalk {
    /// The walk modulo `modulus`.
    ///
    /// # Errors
    /// If `modulus` is even, or above [`MAX_GROUP_ORDER`](crate::limits::MAX_GROUP_ORDER).
    pub fn new(modulus: usize) -> Result<Self, Error> {
        check_order(modulus)?;
        if modulus.is_multiple_of(2) {
            return Err(Error::invalid(format!(
                "the doubling walk needs an odd modulus, not {modulus}"
            )));
        }
        Ok(Self { points: Points(modulus), trajectory: Trajectory::default() })
    }

    /// The upper bound on total variation from the almost uniform time (theorem 4), in O(1).
    ///
    /// For n = 2ˡ − 1 the steps fall into l classes. Once each class has a step that is not 0, the
    /// walk is within 2/2ˡ − 1/n of uniform.
    ///
    /// # Errors
    /// Unless the modulus is one less than a power of two.
    pub fn bounds(&self, times: u64) -> Result<Bounds, Error> {
        let n = self.points.0;
        if !(n + 1).is_power_of_two() {
            return Err(Error::invalid(format!(
                "this bound needs a modulus of the form 2^l − 1, not {n}"
            )));
        }
        let classes = u64::from((n + 1).ilog2());
        let ln_stopped = |steps: u64| (-3f64.powf(-(steps as f64))).ln_1p();
        let ln_all: f64 = (0..classes)
            .map(|class| ln_stopped(times / classes + u64::from(class < times % classes)))
            .sum();
        let bound = 2.0 / (n + 1) as f64 - (n as f64).recip() - ln_all.exp_m1();
        Ok(ordered_bounds(0.0, (bound * (1.0 + 1e-14)).min(1.0)))
    }
}

impl DistanceCurve for DoublingWalk {
    fn distance(&mut self, times: u64, metric: Metric) -> Result<BigRational, Error> {
        let (n, bits) = (self.points.0, times as f64 * 3f64.log2());
        afford_bits(bits)?;
        afford_work(8.0 * (times as f64 + 1.0) * n as f64 * addition_cost(bits), "use floats")?;
        let start = (0..n).map(|x| u8::from(x == 0).into()).collect();
        let paths: Vec<BigUint> =
            (0..times).fold(start, |paths, _| self.points.gather(&paths, |a, b, c| a + b + c));
        let (mut tally, one) =
            (ExactTally::new(metric, n.into(), power(3u32, times as usize)), BigUint::one());
        paths.iter().for_each(|paths| tally.add(&one, paths));
        tally.exact()
    }

    fn distance_float(&mut self, times: u64, metric: Metric) -> Result<Float, Error> {
        self.trajectory.distance(&self.points, times, metric)
    }
}
