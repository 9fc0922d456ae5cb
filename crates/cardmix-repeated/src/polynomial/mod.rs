//! Descent polynomials, after Conger and Viswanath (2006).
//!
//! An a-shuffle gives a permutation a chance that depends only on its descents. Many permutations turn
//! one deck with repeated cards into another, so counting those by their descents gives the chance of
//! that change after any number of riffles. How they are counted depends on which deck is sorted:
//! see [`to_sorted`], [`from_sorted`], and [`subsequences`] for neither.

mod block;
pub(crate) mod coefficient;
pub(crate) mod from_sorted;
pub(crate) mod subsequences;
pub(crate) mod to_sorted;

pub use block::refined_eulerian;

use crate::count::UNEVEN_PRODUCT;
use crate::error::{Error, afford, check_cards};
use cardmix_core::counting::{binomial_row, fraction, power};
use cardmix_core::work::multiplication_cost;
use cardmix_distance::internal::{exact_float, riffle_weights};
use cardmix_distance::{Float, RiffleLaw};
use cardmix_perm::{Deck, eulerian_row};
use cardmix_shuffles::Packets;
use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;
use num_traits::{One, Zero};
use std::fmt;

/// The permutations that turn one deck into another, counted by their descents. It gives the
/// chance of that change after any number of riffles (Conger and Viswanath, section 1).
///
/// It is stored as `cards` and `coefficients`, the latter as decimal text.
///
/// # Examples
/// ```
/// use cardmix_repeated::DescentPolynomial;
///
/// let polynomial = DescentPolynomial::between(&"1,1,2,2".parse()?, &"1,2,2,1".parse()?)?;
/// assert_eq!(polynomial.to_string(), "2x + 2x^2");
/// assert_eq!(polynomial.chance(&"2".parse()?)?.to_string(), "1/8");
/// # Ok::<(), cardmix_repeated::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(try_from = "Stored", into = "Stored")
)]
pub struct DescentPolynomial {
    cards: usize,
    coefficients: Vec<BigUint>,
}

impl DescentPolynomial {
    /// The polynomial from one deck to another with the same cards.
    ///
    /// | Decks | Method | Cost |
    /// |---|---|---|
    /// | `to` is sorted | a product of Eulerian polynomials (2.6) | O(n²) big operations |
    /// | `from` is sorted | the recursion (2.1) | O(n²m²), for kinds of m cards |
    /// | neither | over what is left of `to` | exponential; every pair of 20 cards is quick |
    ///
    /// # Errors
    /// If the decks hold different cards, or beyond the [`limits`](crate::limits).
    ///
    /// # Examples
    /// ```
    /// use cardmix_repeated::DescentPolynomial;
    ///
    /// // The two red cards stay as they are, or change places with one descent.
    /// let deck = "R R B".parse()?;
    /// assert_eq!(DescentPolynomial::between(&deck, &deck)?.coefficients(), [1u32, 1].map(Into::into));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn between(from: &Deck, to: &Deck) -> Result<Self, Error> {
        check_cards(from.len())?;
        let target = from.kinds_of(to)?;
        let coefficients = if to.is_sorted() {
            to_sorted::Runs::of(&to.kinds_of(from)?).polynomial(&to.counts())?
        } else if from.is_sorted() {
            from_sorted::Recursion::exact(&from.counts(), 1.0)?.polynomial(&target)
        } else {
            subsequences::between(from.kinds(), &target)?
        };
        Ok(Self::trimmed(from.len(), coefficients))
    }

    /// The polynomial for `cards` cards with these coefficients, lowest degree first. O(n²) big
    /// operations.
    ///
    /// # Errors
    /// If one is above the number of permutations with that many descents, or beyond [`MAX_CARDS`](crate::limits::MAX_CARDS).
    pub fn from_coefficients(
        cards: usize,
        coefficients: impl Into<Vec<BigUint>>,
    ) -> Result<Self, Error> {
        check_cards(cards)?;
        let polynomial = Self::trimmed(cards, coefficients.into());
        let row = eulerian_row(cards)?;
        let is_too_many = |(descents, count): &(usize, &BigUint)| {
            *count > row.get(*descents).unwrap_or(&BigUint::ZERO)
        };
        match polynomial.coefficients.iter().enumerate().find(is_too_many) {
            Some((descents, _)) => Err(Error::invalid(format!(
                "{cards} cards do not have so many permutations with {descents} descents"
            ))),
            None => Ok(polynomial),
        }
    }

    fn trimmed(cards: usize, mut coefficients: Vec<BigUint>) -> Self {
        while coefficients.pop_if(|highest| highest.is_zero()).is_some() {}
        Self { cards, coefficients }
    }

    /// The polynomial of n cards whose chances after shuffles of 1 to n packets are these (1.2).
    /// O(n²) big operations.
    ///
    /// # Errors
    /// If no polynomial has them, or beyond the [`limits`](crate::limits).
    pub fn from_chances(chances: &[BigRational]) -> Result<Self, Error> {
        let n = chances.len();
        check_cards(n)?;
        let impossible = || {
            Error::invalid(format!(
                "these are not the chances of any set of permutations of {n} cards"
            ))
        };
        if n == 0 {
            return Self::from_coefficients(0, [BigUint::one()]);
        }

        // 1. The chance after an a-shuffle is a whole number of its aⁿ labellings.
        let mut labellings = Vec::new();
        for (chance, packets) in chances.iter().zip(1usize..) {
            let scaled = chance.numer() * BigInt::from(power(packets, n));
            let count = fraction(scaled, chance.denom().magnitude().clone());
            if !count.is_integer() {
                return Err(impossible());
            }
            labellings.push(count.to_integer());
        }
        let bits = labellings.iter().map(BigInt::bits).max().unwrap_or(0) as f64;
        afford(
            (n * n) as f64 * multiplication_cost(bits) * UNEVEN_PRODUCT,
            0.0,
            "use fewer cards",
        )?;

        // 2. The series of those counts is the polynomial over (1 − x)ⁿ⁺¹, so multiply by that.
        let factor: Vec<BigInt> = binomial_row(n + 1)
            .into_iter()
            .zip([1, -1].iter().cycle())
            .map(|(count, sign)| BigInt::from(count) * sign)
            .collect();
        let mut coefficients = Vec::new();
        for degree in 0..n {
            let sum: BigInt = (0..=degree).map(|j| &factor[j] * &labellings[degree - j]).sum();
            coefficients.push(sum.to_biguint().ok_or_else(impossible)?);
        }
        Self::from_coefficients(n, coefficients)
    }

    /// The number of cards.
    pub fn cards(&self) -> usize {
        self.cards
    }

    /// The number of permutations with 0, 1, 2, … descents, up to the last that is not 0.
    pub fn coefficients(&self) -> &[BigUint] {
        &self.coefficients
    }

    /// The exact chance after an a-shuffle: Σ c(d) C(a+n−d−1, n) / aⁿ (1.1). O(n) big operations.
    ///
    /// # Errors
    /// Beyond [`MAX_EXACT_BITS`](cardmix_distance::limits::MAX_EXACT_BITS).
    pub fn chance(&self, packets: &Packets) -> Result<BigRational, Error> {
        let (ways, total) = self.labellings(packets)?;
        Ok(fraction(ways, total))
    }

    /// [`chance`](Self::chance), rounded. For many decks at speed, use [`Likelihood`](crate::Likelihood).
    ///
    /// # Errors
    /// As for [`chance`](Self::chance).
    pub fn chance_float(&self, packets: &Packets) -> Result<Float, Error> {
        let (ways, total) = self.labellings(packets)?;
        Ok(exact_float(&BigRational::new_raw(ways.into(), total.into())))
    }

    /// The labellings that make the change, and the number of them all.
    pub(crate) fn labellings(&self, packets: &Packets) -> Result<(BigUint, BigUint), Error> {
        let (weights, total) = riffle_weights(&RiffleLaw::new(self.cards, packets)?, 1.0)?;
        Ok((dot(&self.coefficients, &weights), total))
    }
}

pub(crate) fn dot(first: &[BigUint], second: &[BigUint]) -> BigUint {
    first.iter().zip(second).map(|(a, b)| a * b).sum()
}

impl fmt::Display for DescentPolynomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let term = |(degree, count): (usize, &BigUint)| {
            let factor =
                if count.is_one() && degree > 0 { String::new() } else { count.to_string() };
            match degree {
                0 => factor,
                1 => factor + "x",
                _ => format!("{factor}x^{degree}"),
            }
        };
        let terms: Vec<_> = self
            .coefficients
            .iter()
            .enumerate()
            .filter(|(_, count)| !count.is_zero())
            .map(term)
            .collect();
        f.pad(&if terms.is_empty() { "0".to_owned() } else { terms.join(" + ") })
    }
}

#[cfg(feature = "serde")]
#[derive(serde::Serialize, serde::Deserialize)]
struct Stored {
    cards: usize,
    coefficients: Vec<String>,
}

#[cfg(feature = "serde")]
impl From<DescentPolynomial> for Stored {
    fn from(polynomial: DescentPolynomial) -> Self {
        Self {
            cards: polynomial.cards,
            coefficients: polynomial.coefficients.iter().map(ToString::to_string).collect(),
        }
    }
}

#[cfg(feature = "serde")]
impl TryFrom<Stored> for DescentPolynomial {
    type Error = Error;

    fn try_from(stored: Stored) -> Result<Self, Error> {
        let coefficients: Result<Vec<BigUint>, _> =
            stored.coefficients.iter().map(|text| text.parse()).collect();
        Self::from_coefficients(
            stored.cards,
            coefficients.map_err(|_| Error::invalid("a coefficient must be a whole number"))?,
        )
    }
}
