//! Where a hand cuts: a bell curve on the whole numbers, whose chances are fractions.
//!
//! Under a normal curve of centre μ and standard deviation σ, the heights at two neighbouring
//! places differ by the factor eᵗ, where t is the distance from μ to their midpoint, over σ². Here
//! eᵗ is cut off after the sixth power of its series. So every chance is a positive fraction, and the
//! standard deviation is within 1% of σ, for σ of 0.7 or more and a range that holds the curve.

use crate::chance::decimal;
use crate::error::{Error, within};
use crate::limits::{MAX_CHANCE_BITS, MAX_SPREAD_CARDS};
use crate::lottery::{self, Lottery, NEGLIGIBLE};
use crate::mechanics::{Unreduced, Weight, WideWeight};
use crate::routine::Value;
use cardmix_core::scanner::excerpt;
use num_bigint::BigUint;
use num_rational::Ratio;
use rand::Rng;
use std::{fmt, ops::RangeInclusive};

/// The last power of t that is kept. With 4, a spread of 0.7 would come out 2% too wide.
const LAST_POWER: usize = 6;

/// A standard deviation, in millionths of a card.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Spread(u64);

impl Spread {
    const PER_CARD: u64 = 1_000_000;
    /// In cards. It keeps every spread exact as a float.
    const WIDEST: u64 = 1_000_000;

    pub(crate) const fn whole(cards: u64) -> Self {
        Self(cards * Self::PER_CARD)
    }

    /// The nearest spread to `cards`.
    pub(crate) fn rounded(cards: f64) -> Result<Self, Error> {
        if !(0.0..=Self::WIDEST as f64).contains(&cards) {
            return Err(Self::refusal(&cards.to_string()));
        }
        Ok(Self((cards * Self::PER_CARD as f64).round() as u64))
    }

    pub(crate) fn cards(self) -> f64 {
        self.0 as f64 / Self::PER_CARD as f64
    }

    fn refusal(text: &str) -> Error {
        Error::invalid(format!(
            "`{}` is not a spread: write a number of cards from 0 to {}, such as 1.85, with at most 6 decimals",
            excerpt(text),
            Self::WIDEST
        ))
    }
}

impl Value for Spread {
    fn read(text: &str) -> Result<Self, Error> {
        let millionths = decimal(text)
            .filter(|&(_, scale)| scale <= Self::PER_CARD)
            .and_then(|(digits, scale)| digits.checked_mul(Self::PER_CARD / scale));
        match millionths {
            Some(millionths) if millionths <= Self::whole(Self::WIDEST).0 => Ok(Self(millionths)),
            _ => Err(Self::refusal(text)),
        }
    }
}

impl fmt::Display for Spread {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.cards().fmt(f)
    }
}

/// Refuses an exact result of a step that cuts on this curve, if it has too many cards or bits.
/// The bits are counted only for a deck within the limit.
pub(crate) fn afford_exact(cards: usize, bits: impl FnOnce() -> u64) -> Result<(), Error> {
    within("cards for an exact chance of this step", cards, MAX_SPREAD_CARDS, "use simulation")?;
    within("bits in an exact chance", bits(), MAX_CHANCE_BITS, "use floats or fewer cards")
}

/// The curve, confined to a range of places.
#[derive(Debug, Clone)]
pub(crate) struct Bell {
    /// The centre μ, times `scale`.
    scaled_centre: u128,
    scale: u64,
    spread: Spread,
    places: RangeInclusive<usize>,
}

impl Bell {
    /// The curve about `share / total` of `cards`. `places` must not be empty.
    pub(crate) fn new(
        cards: usize,
        (share, total): (u64, u64),
        spread: Spread,
        places: RangeInclusive<usize>,
    ) -> Self {
        Self { scaled_centre: cards as u128 * u128::from(share), scale: total, spread, places }
    }

    pub(crate) fn places(&self) -> RangeInclusive<usize> {
        self.places.clone()
    }

    /// The place nearest the centre, or the lesser of two.
    fn peak(&self) -> usize {
        let scale = u128::from(self.scale);
        let nearest = (self.scaled_centre + (scale - 1) / 2) / scale;
        (nearest as usize).clamp(*self.places.start(), *self.places.end())
    }

    /// The distance from the centre to the midpoint of `place` and the next, times twice the scale.
    fn scaled_distance(&self, place: usize) -> u128 {
        ((2 * place as u128 + 1) * u128::from(self.scale)).abs_diff(2 * self.scaled_centre)
    }

    /// The number of places that can be drawn. With no spread, only the nearest can.
    pub(crate) fn outcomes(&self) -> usize {
        if self.spread.0 > 0 {
            return self.places.end() - self.places.start() + 1;
        }
        let is_tied = self.peak() < *self.places.end() && self.scaled_distance(self.peak()) == 0;
        1 + usize::from(is_tied)
    }

    /// Of `place` and the next, the chance of the further from the centre over that of the nearer.
    fn fall<W: WideWeight>(&self, place: usize) -> W {
        let distance = self.scaled_distance(place);
        if distance == 0 || self.spread.0 == 0 {
            return W::whole(usize::from(distance == 0));
        }
        let t = Ratio::new(
            BigUint::from(distance) * Spread::PER_CARD.pow(2),
            BigUint::from(self.scale) * 2u32 * u128::from(self.spread.0).pow(2),
        );
        // Horner's rule for 1 + t(1 + t/2 (1 + …)), as `series / scale`.
        let mut series = BigUint::from(1u32);
        let mut scale = BigUint::from(1u32);
        for power in (1..=LAST_POWER).rev() {
            scale *= t.denom() * power;
            series = series * t.numer() + &scale;
        }
        W::ratio(scale, series)
    }

    /// The chance of each place, from the least.
    pub(crate) fn law<W: WideWeight>(&self) -> Vec<W> {
        let (least, most) = self.places().into_inner();
        let mut heights = vec![W::whole(1); most - least + 1];
        for place in self.peak()..most {
            heights[place + 1 - least] = heights[place - least].mul(&self.fall(place));
        }
        for place in (least..self.peak()).rev() {
            heights[place - least] = heights[place + 1 - least].mul(&self.fall(place));
        }
        let mut total = W::zero();
        heights.iter().for_each(|height| total.add(height));
        heights.iter().map(|height| height.div(&total)).collect()
    }

    /// At least the bits in the denominator of an exact chance.
    pub(crate) fn bits(&self) -> u64 {
        let (least, most) = self.places().into_inner();
        let fall_bits = |place| self.fall::<Unreduced>(place).bits() as u64;
        (least..most).map(fall_bits).sum()
    }

    /// Draws a place, in O(σ) at worst. The chances are those of [`law`](Self::law), rounded as floats.
    #[inline]
    pub(crate) fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> usize {
        let [high, low] = [self.scaled_centre >> 64, self.scaled_centre].map(|half| half as u64);
        let [least, most] = [self.places.start(), self.places.end()].map(|&place| place as u64);
        // No lottery of a riffle's runs has a name that begins with 0.
        let name = [0, high, low, self.scale, self.spread.0, least, most];
        lottery::draw(name, rng.next_u64(), &|lottery| self.fill(lottery))
    }

    fn fill(&self, lottery: &mut Lottery) {
        let peak = self.peak();
        let scaled_peak = peak as u128 * u128::from(self.scale);
        let past_peak = self.scaled_centre.wrapping_sub(scaled_peak) as i128 as f64;
        let past_peak = past_peak / self.scale as f64;
        let variance = self.spread.cards() * self.spread.cards();

        lottery.enter(peak, 1.0);
        let mut height = 1.0;
        for place in peak..*self.places.end() {
            height /= rise((place - peak) as f64 + 0.5 - past_peak, variance);
            if height < NEGLIGIBLE {
                break;
            }
            lottery.enter(place + 1, height);
        }
        let mut height = 1.0;
        for place in (*self.places.start()..peak).rev() {
            height /= rise((peak - place) as f64 - 0.5 + past_peak, variance);
            if height < NEGLIGIBLE {
                break;
            }
            lottery.enter(place, height);
        }
    }
}

/// The inverse of [`Bell::fall`], in floats.
#[inline]
fn rise(distance: f64, variance: f64) -> f64 {
    const INVERSE_FACTORIALS: [f64; LAST_POWER] =
        [1.0, 1.0 / 2.0, 1.0 / 6.0, 1.0 / 24.0, 1.0 / 120.0, 1.0 / 720.0];
    let t = if distance > 0.0 { distance / variance } else { 0.0 };
    1.0 + INVERSE_FACTORIALS.iter().rev().fold(0.0, |sum, coefficient| (sum + coefficient) * t)
}
