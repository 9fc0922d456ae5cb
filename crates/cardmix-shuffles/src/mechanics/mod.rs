//! What a model must tell about itself, from which [`Model`](crate::Model) and the exact walks follow.

mod label_sort;
mod matrix;
mod plan;
mod two_packets;
mod weight;
mod wide;

pub(crate) use label_sort::{Pass, label_matrix, label_plan};
pub(crate) use matrix::Matrix;
pub(crate) use plan::{Builder, shifted};
pub use plan::{Edge, Plan};
pub(crate) use two_packets::{TopPacket, riffle_words, two_packet_plan};
pub(crate) use weight::{Unreduced, Weight};
pub(crate) use wide::WideWeight;

use crate::Error;
use cardmix_perm::Permutation;
use num_rational::BigRational;
use num_traits::Zero;
use rand::Rng;
use std::{collections::BTreeMap, ops::Range};

/// The mathematics of one step. Callers have checked the limits, and that the step fits.
pub trait Mechanics {
    /// The smallest deck, of more than one card, that the step fits.
    fn least_cards(&self, _cards: usize) -> usize {
        0
    }

    /// Whether whatever the step does to parts of a deck that it fits, fits those parts.
    ///
    /// # Errors
    /// For the first inner step that does not.
    fn check_within(&self, _cards: usize) -> Result<(), Error> {
        Ok(())
    }

    /// Every outcome for at least two cards, with its chance.
    ///
    /// # Errors
    /// If a chance would be too large.
    fn law_of(&self, cards: usize) -> Result<BTreeMap<Permutation, BigRational>, Error> {
        let mut law = BTreeMap::new();
        for permutation in Permutation::all(cards)? {
            let chance = self.chance_of(&permutation)?;
            if !chance.is_zero() {
                law.insert(permutation, chance);
            }
        }
        Ok(law)
    }

    /// The chance of a permutation.
    ///
    /// # Errors
    /// If the result would be too large.
    fn chance_of(&self, permutation: &Permutation) -> Result<BigRational, Error>;

    /// Where each card goes.
    ///
    /// # Errors
    /// If the work would be too large.
    fn matrix<W: Weight>(&self, cards: usize) -> Result<Matrix<W>, Error>;

    /// The step as a few simple moves with weights, for at least two cards.
    fn plan(&self, cards: usize) -> Plan;

    /// At least log₂ of the number of outcomes, and exactly 0 for a step without randomness.
    fn outcome_bits(&self, cards: usize) -> f64;

    /// The positions outside which the step moves no card, for at least two cards.
    fn moved_positions(&self, cards: usize) -> Range<usize> {
        0..cards
    }

    /// For a riffle of two packets, the cards in the top one, if the sampler draws from this generator. The
    /// order that a riffle leaves does not always show that.
    fn drawn_cut(&self, _cards: usize, _rng: &mut dyn Rng) -> Option<usize> {
        None
    }

    /// The patterns that every outcome of a random step keeps.
    fn keeps(&self, _cards: usize) -> Keeps {
        Keeps::default()
    }
}

/// Patterns that a shuffle may be unable to break.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Keeps {
    /// Cards that were neighbours, round the deck, stay an equal distance apart: i → a·i + b mod n.
    pub spacing: bool,
    /// Cards that lay equally far from the top and the bottom still do.
    pub mirror: bool,
    /// The outcomes are all even permutations, or all odd.
    pub parity: bool,
}

impl Keeps {
    pub(crate) const SPACING: Self = Self { spacing: true, mirror: false, parity: false };

    /// The patterns that one permutation keeps.
    pub fn of(permutation: &Permutation) -> Self {
        let (to, n) = (permutation.destinations(), permutation.len());
        let gap = |pair: &[usize]| (pair[1] + n - pair[0]) % n;
        Self {
            spacing: to.windows(2).all(|pair| gap(pair) == gap(to)),
            mirror: to.iter().zip(to.iter().rev()).all(|(a, b)| a + b == n - 1),
            parity: true,
        }
    }
}
