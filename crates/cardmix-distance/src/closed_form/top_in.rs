//! Top-in after any number of steps (Diaconis, Fill and Pitman, 1992).
//!
//! If m of n coupons are missing after k draws, the deck is uniform among the orders in which its
//! last m cards keep their order. So only the length of that final rising run matters.

use crate::coupons::{Coupons, relative_error};
use crate::error::{Error, afford_bits, afford_work, within};
use crate::limits::MAX_CLASS_CARDS;
use crate::tally::{Class, ExactTally, FloatTally};
use crate::{Float, Metric, value::float};
use cardmix_core::counting::{factorial, ln_factorial, power};
use cardmix_core::wide::WideFloat;
use cardmix_core::work::{addition_cost, multiplication_cost};
use num_bigint::BigUint;

pub(super) fn tally(cards: usize, steps: u64, metric: Metric) -> Result<ExactTally, Error> {
    within("cards for an exact sum over classes", cards, MAX_CLASS_CARDS, "use floats")?;
    let (n, bits) = (cards as f64, steps as f64 * (cards as f64).log2());
    afford_bits(bits)?;
    afford_work(n * n * addition_cost(bits) + 3.0 * n * multiplication_cost(bits), "use floats")?;
    // The u-th difference of xᵏ at 0 counts the draws that give just u given coupons.
    let mut onto: Vec<BigUint> = (0..=cards).map(|x| power(x, steps as usize)).collect();
    let mut tally = ExactTally::new(metric, factorial(cards), onto[cards].clone());
    for order in 1..=cards {
        for x in (order..=cards).rev() {
            let (lower, upper) = onto.split_at_mut(x);
            upper[0] -= &lower[x - 1];
        }
    }
    let (mut weight, mut at_least, mut arrangements) =
        (BigUint::ZERO, factorial(cards), factorial(cards));
    for run in 0..=cards {
        weight += &onto[cards - run] / &arrangements;
        arrangements /= (cards - run).max(1);
        let longer = if run < cards { &at_least / (run + 1) } else { BigUint::ZERO };
        tally.add(&(at_least - &longer), &weight);
        at_least = longer;
    }
    Ok(tally)
}

/// At least the mean number of coupons that are missing.
fn mean_missing(cards: usize, steps: u64) -> f64 {
    cards as f64 * (-(steps as f64) / cards as f64).exp()
}

/// Whether every distance is near the least that floats can hold.
pub(super) fn is_settled(cards: usize, steps: u64) -> bool {
    mean_missing(cards, steps) < 1e-140
}

pub(super) fn distance_float(
    coupons: &mut Coupons,
    cards: usize,
    steps: u64,
    metric: Metric,
) -> Result<Float, Error> {
    // Every ratio is within Σ xᵐ, over m from 2, of 1, where x is the mean number missing.
    if is_settled(cards, steps) {
        return Ok(float(0.0, 2.0 * mean_missing(cards, steps).powi(2)));
    }
    let (missing, error) = (coupons.missing(cards, steps)?, relative_error(cards, steps));
    let mut beyond = vec![WideFloat::ZERO; cards + 1];
    for run in (0..cards).rev() {
        beyond[run] = beyond[run + 1] + missing[run + 1];
    }
    let (mut tally, mut orders, mut ratio, mut gained) =
        (FloatTally::new(metric), WideFloat::ONE, missing[0], 0.0);
    for run in 1..=cards {
        orders = orders * run as f64;
        ratio = ratio + missing[run] * orders;
        gained += (missing[run] * orders).to_f64() * (1.0 - orders.to_f64().recip());
        let lost = beyond[run].to_f64();
        let (ln_ratio, ratio_error) = if gained + lost < 0.5 {
            ((gained - lost).ln_1p(), 2.0 * error * (gained + lost))
        } else {
            (ratio.ln(), error + 2.0 * f64::EPSILON * (ratio.ln().abs() + 90.0))
        };
        let ln_share =
            -ln_factorial(run) - if run < cards { (run as f64).recip().ln_1p() } else { 0.0 };
        tally.add(Class {
            ln_share,
            ln_ratio,
            share_error: 4.0 * f64::EPSILON * ln_share.abs(),
            ratio_error,
        });
    }
    Ok(tally.finish())
}
