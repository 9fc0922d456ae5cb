//! The bounds of Aldous and Diaconis (1986), to put beside the exact distances.
//!
//! ```
//! use cardmix_distance::{Walk, bounds};
//! use cardmix_shuffles::Packets;
//!
//! assert_eq!(bounds::top_in_steps(52, 1.0 / 3.0)?, 263);
//! assert!(bounds::top_in_upper(52, 263).high() <= 1.0 / 3.0);
//! assert!(bounds::top_in_lower(52, 100)?.low() > 0.8);
//! assert!(bounds::riffle_top_card_lower(52, &Packets::from_riffles(5)?)?.low() > 0.2);
//! assert!(bounds::circle_upper(11, 121)?.contains(0.00429));
//! assert!(bounds::separation_after_doubling(0.001)?.high() < 0.17);
//!
//! // On a triangle, no strong uniform time can stop before the second step.
//! assert_eq!(bounds::optimal_time_law(&mut Walk::on_circle(3)?, 2)?[2].to_string(), "3/4");
//! # Ok::<(), cardmix_distance::Error>(())
//! ```
//!
//! Each bounds total variation unless it says otherwise, and leaves its other end trivial.

use crate::coupons::{Coupons, relative_error};
use crate::curve::check_threshold;
use crate::curve::first_count;
use crate::error::{Error, within};
use crate::limits::{MAX_CHAIN_STEPS, MAX_FLOAT_CARDS};
use crate::tally::Sum;
use crate::value::{float, ordered_bounds};
use crate::{Bounds, DistanceCurve, Float, Metric, Obstacle};
use cardmix_core::counting::{ln_factorial, to_f64};
use cardmix_core::wide::WideFloat;
use cardmix_shuffles::{Model, Packets, Riffle};
use num_rational::BigRational;
use num_traits::One;

/// An upper bound, raised a little to cover its own rounding.
fn at_most(high: f64) -> Bounds {
    ordered_bounds(0.0, (high * (1.0 + 1e-12) + f64::MIN_POSITIVE).min(1.0))
}

/// Top-in is within e⁻ᶜ after n ln n + cn steps (theorem 1a). O(1).
pub fn top_in_upper(cards: usize, times: u64) -> Bounds {
    let n = cards.max(1) as f64;
    at_most(n * (-(times as f64) / n).exp())
}

/// ⌈n ln(n/ε)⌉: the steps after which [`top_in_upper`] is within `threshold`. O(1).
///
/// # Errors
/// If `threshold` is not a positive number, or `cards` is above [`MAX_FLOAT_CARDS`].
///
/// # Examples
/// ```
/// use cardmix_distance::bounds::{top_in_steps, top_in_upper};
///
/// let steps = top_in_steps(52, 0.25)?;
/// assert_eq!(steps, 278);
/// assert!(top_in_upper(52, steps).high() <= 0.25);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn top_in_steps(cards: usize, threshold: f64) -> Result<u64, Error> {
    check_threshold(threshold)?;
    within("cards", cards, MAX_FLOAT_CARDS, "use n ln n")?;
    let n = cards.max(1) as f64;
    Ok((n * (n / threshold).ln()).ceil() as u64)
}

/// Until the j-th card from the bottom has gone back in, the bottom j keep their order, which a
/// fair deck does once in j! (theorem 1b, with the exact chance at this n). O(n·k).
///
/// # Errors
/// Unless `bottom` is from 1 to `cards`; or beyond [`MAX_WORK`](crate::limits::MAX_WORK).
pub fn top_in_lower_from_bottom(cards: usize, times: u64, bottom: usize) -> Result<Bounds, Error> {
    if !(1..=cards).contains(&bottom) {
        return Err(Error::invalid(format!(
            "a deck of {cards} has no bottom {bottom} cards; choose from 1 to the size of the deck"
        )));
    }
    Ok(ordered_bounds(top_in_gaps(cards, times)?[cards - bottom], 1.0))
}

/// The best of [`top_in_lower_from_bottom`] over all numbers of cards. O(n·k).
///
/// # Errors
/// Beyond [`MAX_WORK`](crate::limits::MAX_WORK).
///
/// # Examples
/// ```
/// assert!(cardmix_distance::bounds::top_in_lower(52, 100)?.low() > 0.9);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn top_in_lower(cards: usize, times: u64) -> Result<Bounds, Error> {
    Ok(ordered_bounds(top_in_gaps(cards, times)?.into_iter().fold(0.0, f64::max), 1.0))
}

/// The bound from the bottom n, n − 1, …, 1 cards.
fn top_in_gaps(cards: usize, times: u64) -> Result<Vec<f64>, Error> {
    let (mut coupons, mut waiting, slack) =
        (Coupons::default(), WideFloat::ZERO, 1e-12 + relative_error(cards, times));
    let missing = coupons.missing(cards.max(1), times)?;
    let gap = |bottom: usize| {
        waiting = waiting + missing[bottom];
        waiting.to_f64() * (1.0 - slack) - (-ln_factorial(bottom)).exp()
    };
    Ok((1..=cards).rev().map(gap).collect())
}

/// The distance of the top card's position after an a-shuffle (remark c). O(n³ log a).
///
/// # Errors
/// As for [`Model::card_matrix_float`].
///
/// # Examples
/// ```
/// use cardmix_distance::bounds::riffle_top_card_lower;
/// use cardmix_shuffles::Packets;
///
/// assert!(riffle_top_card_lower(52, &Packets::from_riffles(1)?)?.low() > 0.8);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn riffle_top_card_lower(cards: usize, packets: &Packets) -> Result<Bounds, Error> {
    let (matrix, n) =
        (Riffle::with_packets(packets.clone()).card_matrix_float(cards)?, cards as f64);
    let gap = Sum::of(matrix.rows().take(1).flatten().map(|chance| (chance - n.recip()).max(0.0)));
    Ok(ordered_bounds(gap - n * 1e-14, 1.0))
}

/// The walk on an odd circle is within exp(−π²k / 2n²) once k ≥ n². O(1).
///
/// Theorem 2 prints the rate 4π²/3, which is false: for n = 11 and k = 121 it gives 0.0000116,
/// and the distance is 0.00429.
///
/// # Errors
/// If `points` is even, when the walk never mixes.
///
/// # Examples
/// ```
/// assert!(cardmix_distance::bounds::circle_upper(5, 25)?.high() < 0.01);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn circle_upper(points: usize, times: u64) -> Result<Bounds, Error> {
    if points.is_multiple_of(2) {
        return Err(Error::NeverMixes(Obstacle::Coset { index: 2 }));
    }
    let laps = times as f64 / (points as f64).powi(2);
    Ok(at_most(if laps < 1.0 { 1.0 } else { (-std::f64::consts::PI.powi(2) / 2.0 * laps).exp() }))
}

/// If k steps of a walk leave total variation d < 1/8, then 2k steps leave separation at most
/// φ(2d), where φ(ε) = 1 − (1 − 2√ε)(1 − √ε)² (theorem 7). O(1).
///
/// # Errors
/// Unless `total_variation` is from 0 to 1.
pub fn separation_after_doubling(total_variation: f64) -> Result<Bounds, Error> {
    if !(0.0..=1.0).contains(&total_variation) {
        return Err(Error::invalid(format!(
            "a total variation is from 0 to 1, not {total_variation}"
        )));
    }
    let root = (2.0 * total_variation).sqrt();
    Ok(at_most(if root < 0.5 { root * (4.0 - root * (5.0 - 2.0 * root)) } else { 1.0 }))
}

/// A block of k₀ steps that gives every element at least c times its fair chance (theorem 3).
///
/// # Examples
/// ```
/// use cardmix_distance::{Walk, bounds::Minorisation};
///
/// let found = Minorisation::find(&mut Walk::on_circle(5)?)?;
/// assert_eq!(found.block(), 4);
/// assert!(found.bounds(40).high() < 0.024);
/// # Ok::<(), cardmix_distance::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Minorisation {
    block: u64,
    share: f64,
}

impl Minorisation {
    /// The shortest block that reaches every element, with its greatest c. It costs as much as
    /// the curve's separation does that far.
    ///
    /// # Errors
    /// If the walk never mixes, or beyond the curve's limits.
    pub fn find(curve: &mut impl DistanceCurve) -> Result<Self, Error> {
        // This refuses a walk that never mixes, for which the search below would not end.
        curve.mixing_time(Metric::Separation, 1.0 - 1e-6)?;
        let block =
            first_count(|block| Ok(block > 0 && Self::with_block(curve, block)?.share > 0.0))?;
        Self::with_block(curve, block)
    }

    /// The greatest c for blocks of `block` steps. Longer blocks often give better bounds.
    ///
    /// # Errors
    /// If `block` is 0, or beyond the curve's limits.
    pub fn with_block(curve: &mut impl DistanceCurve, block: u64) -> Result<Self, Error> {
        if block == 0 {
            return Err(Error::invalid("a block needs at least 1 step, not 0"));
        }
        let separation = curve.distance_float(block, Metric::Separation)?;
        // Near 1, only a fraction shows how far below it the separation is.
        let exact = (separation.high() > 0.999)
            .then(|| curve.distance(block, Metric::Separation).ok())
            .flatten();
        let share =
            exact.map_or(1.0 - separation.high(), |exact| to_f64(&(BigRational::one() - exact)));
        Ok(Self { block, share: (share * (1.0 - 4.0 * f64::EPSILON)).max(0.0) })
    }

    /// k₀.
    pub fn block(&self) -> u64 {
        self.block
    }

    /// c, rounded down.
    pub fn share(&self) -> f64 {
        self.share
    }

    /// (1 − c) to the power ⌊k/k₀⌋, which bounds separation too. O(1).
    pub fn bounds(&self, times: u64) -> Bounds {
        at_most(((times / self.block) as f64 * (-self.share).ln_1p()).exp())
    }
}

/// P(T = k) for k from 0 to `last`, for the fastest strong uniform time: the one whose tail is the
/// separation (theorem 6).
///
/// # Errors
/// Beyond [`MAX_CHAIN_STEPS`], or the curve's limits.
///
/// # Examples
/// ```
/// use cardmix_distance::{ClosedForm, bounds::optimal_time_law};
///
/// // Each riffle has an even chance of parting two cards.
/// let law = optimal_time_law(&mut ClosedForm::new(2, &"riffle".parse()?)?, 2)?;
/// assert_eq!(law.iter().map(ToString::to_string).collect::<Vec<_>>(), ["0", "1/2", "1/4"]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn optimal_time_law(
    curve: &mut impl DistanceCurve,
    last: u64,
) -> Result<Vec<BigRational>, Error> {
    within("steps of a law", last, MAX_CHAIN_STEPS, "ask for the separation at one count")?;
    // Asking for the last first refuses an oversized request at once.
    curve.distance(last, Metric::Separation)?;
    let mut before = BigRational::one();
    let fall = |times| {
        curve
            .distance(times, Metric::Separation)
            .map(|tail| std::mem::replace(&mut before, tail) - &before)
    };
    (0..=last).map(fall).collect()
}

/// [`optimal_time_law`] in floats.
///
/// # Errors
/// Beyond [`MAX_CHAIN_STEPS`], or the curve's limits.
pub fn optimal_time_law_float(
    curve: &mut impl DistanceCurve,
    last: u64,
) -> Result<Vec<Float>, Error> {
    within("steps of a law", last, MAX_CHAIN_STEPS, "ask for the separation at one count")?;
    curve.distance_float(last, Metric::Separation)?;
    let mut before = float(1.0, 0.0);
    let fall = |times| {
        let tail = curve.distance_float(times, Metric::Separation)?;
        let before = std::mem::replace(&mut before, tail);
        Ok(float(before.value() - tail.value(), before.error() + tail.error()))
    };
    (0..=last).map(fall).collect()
}
