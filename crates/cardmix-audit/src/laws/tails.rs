//! Tails of the binomial, Poisson and normal laws.
//!
//! The audit needs many tails of any size, so each takes about constant time and errs on the high side.
//! A two-sided p-value here is twice the lesser tail. `cardmix-events` has another test for one tally,
//! which sums every count that is no likelier, in O(√n) and with a bound on its rounding.

use statrs::function::{beta::beta_reg, gamma::gamma_lr};

/// The library's continued fraction for the beta law converges up to about this variance.
const WIDEST_BETA: f64 = 1e4;

/// Chernoff's exponent for one trial: the relative entropy of the share `seen` to the chance `fair`.
pub(crate) fn relative_entropy(seen: f64, fair: f64) -> f64 {
    let term = |seen: f64, fair: f64| if seen > 0.0 { seen * libm::log(seen / fair) } else { 0.0 };
    (term(seen, fair) + term(1.0 - seen, 1.0 - fair)).max(0.0)
}

/// At least the chance of `hits` or more in `trials`.
pub(crate) fn binomial_at_least(hits: u64, trials: u64, chance: f64) -> f64 {
    if hits == 0 || chance >= 1.0 {
        return 1.0;
    }
    let (hits, trials) = (hits as f64, trials as f64);
    let tail = if trials * chance * (1.0 - chance) <= WIDEST_BETA {
        beta_reg(hits, trials - hits + 1.0, chance)
    } else {
        // The bound of Zubkov and Serov (2013), which is within one count of the truth.
        let share = (hits - 1.0) / trials;
        let z = (2.0 * trials * relative_entropy(share, chance)).sqrt().copysign(share - chance);
        normal_above(z)
    };
    tail.clamp(f64::MIN_POSITIVE, 1.0)
}

/// Twice the lesser tail at `hits`.
pub(crate) fn binomial_two_sided(hits: u64, trials: u64, chance: f64) -> f64 {
    let upper = binomial_at_least(hits, trials, chance);
    let lower = binomial_at_least(trials - hits, trials, 1.0 - chance);
    (2.0 * upper.min(lower)).min(1.0)
}

/// At least the chance that `hits` or more of some independent events happen, if `mean` are expected.
///
/// From one above the mean, the Poisson tail is the heaviest (Anderson and Samuels, 1967). Below
/// that, it is Markov's bound.
pub(crate) fn rare_events_at_least(hits: u64, mean: f64) -> f64 {
    if hits == 0 {
        return 1.0;
    }
    let hits = hits as f64;
    let tail = if hits < mean + 1.0 || mean <= 0.0 {
        mean / hits
    } else if mean < 1e-6 {
        // The library rounds so small a mean to 0. The first term of the series bounds the tail.
        libm::exp(hits * libm::log(mean) - libm::lgamma(hits + 1.0))
    } else {
        gamma_lr(hits, mean)
    };
    tail.clamp(f64::MIN_POSITIVE, 1.0)
}

fn normal_above(z: f64) -> f64 {
    libm::erfc(z / std::f64::consts::SQRT_2) / 2.0
}

/// Both normal tails beyond `departure`, for a statistic that moves in steps of `step`. A whole step
/// is taken off, where half is usual, so that one record of a tiny deck is safe too.
pub(crate) fn normal_two_sided(departure: f64, variance: f64, step: f64) -> f64 {
    if variance <= 0.0 {
        return 1.0;
    }
    let z = (departure.abs() - step) / variance.sqrt();
    (2.0 * normal_above(z)).clamp(f64::MIN_POSITIVE, 1.0)
}
