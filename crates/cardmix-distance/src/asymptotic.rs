//! Formulas for large decks. None is a bound, and none has an error bar.
//!
//! ```
//! use cardmix_distance::asymptotic;
//! use cardmix_shuffles::Packets;
//!
//! assert_eq!(format!("{:.2}", asymptotic::riffles_to_mix(52)), "8.55 (asymptotic)");
//! let seven = Packets::from_riffles(7)?;
//! assert!((asymptotic::riffle_total_variation(52, &seven).value() - 0.334).abs() < 0.01);
//! assert!(asymptotic::riffle_likelihood_ratio(52, &seven, 20).value() > 1.0);
//! assert!(asymptotic::overhand_shuffles_needed(52, "1/2".parse()?)?.value() < 70.0);
//! # Ok::<(), cardmix_distance::Error>(())
//! ```
//!
//! Each costs O(1). Below, c = a / n^(3/2).

use crate::{Asymptotic, Error};
use cardmix_shuffles::{Chance, Packets};
use std::f64::consts::{PI, TAU};

/// (3/2)·log₂n: where the riffle's total variation falls (Bayer and Diaconis, theorem 2).
///
/// # Examples
/// ```
/// assert_eq!(format!("{:.2}", cardmix_distance::asymptotic::riffles_to_mix(52).value()), "8.55");
/// ```
pub fn riffles_to_mix(cards: usize) -> Asymptotic {
    Asymptotic::new(1.5 * size(cards).log2())
}

/// 1 − 2Φ(−1 / (4c√3)): the total variation after an a-shuffle (Bayer and Diaconis, theorem 4).
///
/// # Examples
/// ```
/// use cardmix_distance::asymptotic::riffle_total_variation;
/// use cardmix_shuffles::Packets;
///
/// let seven_riffles = riffle_total_variation(52, &Packets::from_riffles(7)?);
/// assert_eq!(format!("{:.2}", seven_riffles.value()), "0.33");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn riffle_total_variation(cards: usize, packets: &Packets) -> Asymptotic {
    Asymptotic::new(libm::erf(inverse_scale(cards, packets) / (4.0 * 6f64.sqrt())))
}

/// The local limit of n! times the chance of one permutation with this many rising sequences
/// (Bayer and Diaconis, proposition 1).
pub fn riffle_likelihood_ratio(
    cards: usize,
    packets: &Packets,
    rising_sequences: usize,
) -> Asymptotic {
    let (n, inverse) = (size(cards), inverse_scale(cards, packets));
    let h = rising_sequences as f64 - n / 2.0;
    Asymptotic::new(
        ((0.5 - h) * inverse / n.sqrt() - inverse.powi(2) / 24.0 - (h * inverse / n).powi(2) / 2.0)
            .exp(),
    )
}

/// The local limit of a fair deck's chance of this many rising sequences: the normal density with
/// mean (n+1)/2 and variance (n+1)/12 (Bayer and Diaconis, 4.4).
pub fn fair_rising_sequence_chance(cards: usize, rising_sequences: usize) -> Asymptotic {
    let count = cards as f64 + 1.0;
    let variance = count / 12.0;
    Asymptotic::new(
        (-(rising_sequences as f64 - count / 2.0).powi(2) / (2.0 * variance)).exp()
            / (TAU * variance).sqrt(),
    )
}

/// Jonasson's p²(2−p) / (8π²(1−p²)) · n² ln n, as Telkamp gives it: in the limit, fewer overhand
/// shuffles than this do not mix. It says nothing certain of 52 cards.
///
/// # Errors
/// If `cut_chance` is 0 or 1, when the shuffle never mixes.
///
/// # Examples
/// ```
/// use cardmix_distance::asymptotic::overhand_shuffles_needed;
///
/// assert_eq!(overhand_shuffles_needed(52, "1/2".parse()?)?.value().round(), 68.0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn overhand_shuffles_needed(cards: usize, cut_chance: Chance) -> Result<Asymptotic, Error> {
    if cut_chance.denominator() == 1 {
        return Err(Error::invalid(format!(
            "an overhand shuffle with p = {cut_chance} never mixes; p must be between 0 and 1"
        )));
    }
    let (n, p, q) = (size(cards), f64::from(cut_chance), f64::from(cut_chance.complement()));
    Ok(Asymptotic::new(p * p * (2.0 - p) / (8.0 * PI * PI * q * (1.0 + p)) * n * n * n.ln()))
}

fn size(cards: usize) -> f64 {
    cards.max(1) as f64
}

/// 1/c.
fn inverse_scale(cards: usize, packets: &Packets) -> f64 {
    (riffles_to_mix(cards).value() - packets.log2()).exp2()
}
