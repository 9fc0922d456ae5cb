//! Quantiles for intervals.

use statrs::distribution::{ContinuousCDF, Normal, StudentsT};
use statrs::function::{beta::beta_reg, gamma::gamma_lr};

/// The z that a standard normal exceeds with chance `tail`.
pub(super) fn normal_quantile(tail: f64) -> f64 {
    -Normal::standard().inverse_cdf(tail)
}

/// The same for Student's t.
pub(super) fn student_quantile(tail: f64, freedom: f64) -> f64 {
    let z = normal_quantile(tail);
    if freedom > 1000.0 {
        return z + z * (z * z + 1.0) / (4.0 * freedom);
    }
    StudentsT::new(0.0, 1.0, freedom).map_or(f64::INFINITY, |law| -law.inverse_cdf(tail))
}

/// A quantile of the beta law. The library's own loses its way when a shape is huge.
pub(super) fn beta_quantile(a: f64, b: f64, level: f64) -> f64 {
    if a > b {
        return 1.0 - beta_quantile(b, a, 1.0 - level);
    }
    if a < 1e-9 {
        return 0.0;
    }
    let total = a + b;
    if a > 2000.0 {
        let (z, deviation) = (-normal_quantile(level), (a * b / (total + 1.0)).sqrt() / total);
        let skew = 2.0 * (b - a) / (total * (total + 2.0) * deviation);
        return a / total + deviation * (z + skew * (z * z - 1.0) / 6.0);
    }
    let below = |x: f64| {
        if total < 1e8 {
            beta_reg(a, b, x)
        } else {
            gamma_lr(a, -(b + (a - 1.0) / 2.0) * (-x).ln_1p())
        }
    };
    let (mut low, mut high) = (-700.0, -1e-12);
    for _ in 0..60 {
        let middle = f64::midpoint(low, high);
        if below(middle.exp()) < level { low = middle } else { high = middle }
    }
    high.exp()
}
