//! The reasons why a shuffle never mixes, each with the words that explain it.

use crate::{Error, Metric};
use cardmix_core::counting::{counts_of, ln_factorial};
use cardmix_perm::limits::MAX_CARDS;
use cardmix_shuffles::internal::{Confinement, Keeps, Mechanics, Part, Turning, parts};
use cardmix_shuffles::{Routine, Step};
use num_bigint::BigUint;
use std::fmt;

/// Why a shuffle or a walk never becomes uniform, however often it is repeated.
///
/// # Examples
/// ```
/// use cardmix_distance::Obstacle;
///
/// let faro = Obstacle::find(52, &"faro(out)".parse()?)?.unwrap();
/// assert_eq!(faro.to_string(), "it has no randomness, and every 8 repeats restore the deck");
/// assert_eq!(Obstacle::find(52, &"cut".parse()?)?, Some(Obstacle::KeepsSpacing));
///
/// let halves = Obstacle::find(52, &"parts(2: riffle) cut(at=26)".parse()?)?.unwrap();
/// assert_eq!(halves.to_string(), "cards stay in their own part of the deck");
/// # Ok::<(), cardmix_distance::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Obstacle {
    /// It always makes the same permutation.
    #[non_exhaustive]
    NoRandomness {
        /// The least number of repeats that restores the deck, unless the deck is too large to move.
        order: Option<BigUint>,
    },
    /// Neighbouring cards stay evenly spaced round the deck, as with cuts alone.
    KeepsSpacing,
    /// Cards that lie equally far from the top and the bottom stay so, as with faros alone.
    KeepsMirrorPairs,
    /// At every step the walk sits on one coset of a subgroup.
    #[non_exhaustive]
    Coset {
        /// The number of cosets.
        index: usize,
    },
    /// The deck falls into parts whose cards never mix, though whole parts may change places.
    #[non_exhaustive]
    KeepsParts {
        /// The number of parts. A card that no random step touches is a part by itself.
        count: usize,
        /// The sizes of the parts that have more than one card, by their first cards from the top.
        sizes: Vec<usize>,
    },
    /// Cards are turned only in fixed stretches, so whether an odd number lie turned is never left to chance.
    KeepsFacingParity,
    /// Only the whole deck is turned, so all its cards face one way.
    KeepsFacingsAlike,
}

impl Obstacle {
    /// Looks for a pattern that `routine` cannot break, in O(n log n) for each step in its text.
    ///
    /// `None` does not prove that it mixes. For a small deck,
    /// [`Walk::obstacle`](crate::Walk::obstacle) decides.
    ///
    /// # Errors
    /// If a step does not fit.
    pub fn find(cards: usize, routine: &Routine) -> Result<Option<Self>, Error> {
        if routine.outcome_bits(cards)? == 0.0 && cards > 1 {
            let fixed = if cards <= MAX_CARDS { routine.fixed_permutation(cards)? } else { None };
            return Ok(Some(Self::NoRandomness {
                order: fixed.map(|permutation| permutation.order()),
            }));
        }
        if cards <= MAX_CARDS
            && let Some(confinement) = Confinement::find(routine, cards)?
        {
            let mut sizes = counts_of(&confinement.parts);
            let count = sizes.len();
            sizes.retain(|&size| size > 1);
            return Ok(Some(Self::KeepsParts { count, sizes }));
        }
        if cards < 3 {
            return Ok(None);
        }
        let kept = kept_by(cards, routine)?;
        // With three cards, every order is evenly spaced.
        if kept.spacing && cards > 3 {
            return Ok(Some(Self::KeepsSpacing));
        }
        if kept.mirror && cards > 3 {
            return Ok(Some(Self::KeepsMirrorPairs));
        }
        Ok(kept.parity.then_some(Self::Coset { index: 2 }))
    }
}

/// A pattern in the facings that `routine` cannot break, if it turns cards.
pub fn obstacle_in_facings(routine: &Routine) -> Option<Obstacle> {
    match Turning::of(routine) {
        Turning::WholeDeck => Some(Obstacle::KeepsFacingsAlike),
        Turning::FixedParts => Some(Obstacle::KeepsFacingParity),
        Turning::None | Turning::Random => None,
    }
}

/// At least ln of the number of orders of `cards` cards that any one count of repeats can reach. For an
/// obstacle in the facings, it is the mean over all the ways to face.
pub fn ln_reach(obstacle: &Obstacle, cards: usize) -> f64 {
    match obstacle {
        Obstacle::NoRandomness { .. } => 0.0,
        Obstacle::KeepsSpacing => (cards as f64 * cards.saturating_sub(1) as f64).ln(),
        Obstacle::KeepsMirrorPairs => {
            ln_factorial(cards / 2) + (cards / 2) as f64 * std::f64::consts::LN_2
        }
        Obstacle::KeepsParts { sizes, .. } => sizes.iter().map(|&size| ln_factorial(size)).sum(),
        Obstacle::KeepsFacingParity => ln_factorial(cards) - std::f64::consts::LN_2,
        Obstacle::KeepsFacingsAlike => ln_factorial(cards) - cards as f64 * std::f64::consts::LN_2,
        Obstacle::Coset { index } => ln_factorial(cards) - (*index as f64).ln(),
    }
}

/// The distance of a law that is uniform on the share e^(−`ln_shortfall`) of the outcomes. No law
/// on so few is closer.
pub fn confined_distance(ln_shortfall: f64, metric: Metric) -> f64 {
    match metric {
        _ if ln_shortfall <= 0.0 => 0.0,
        Metric::TotalVariation => -(-ln_shortfall).exp_m1(),
        Metric::Separation => 1.0,
        Metric::LInfinity => ln_shortfall.exp_m1().max(1.0),
        Metric::L2 => (ln_shortfall / 2.0).exp() * (-(-ln_shortfall).exp_m1()).sqrt(),
        _ => ln_shortfall / std::f64::consts::LN_2,
    }
}

fn kept_by(cards: usize, routine: &Routine) -> Result<Keeps, Error> {
    let mut kept = Keeps { spacing: true, mirror: true, parity: true };
    for (part, _) in parts(routine) {
        let more = match part {
            Part::Group(group) => kept_by(cards, group)?,
            Part::Step(step) if step.outcome_bits(cards) > 0.0 || cards > MAX_CARDS => {
                step.keeps(cards)
            }
            Part::Step(step) => Routine::from(Step::clone(step))
                .fixed_permutation(cards)?
                .as_ref()
                .map(Keeps::of)
                .unwrap_or_default(),
        };
        kept = Keeps {
            spacing: kept.spacing && more.spacing,
            mirror: kept.mirror && more.mirror,
            parity: kept.parity && more.parity,
        };
        if kept == Keeps::default() {
            break;
        }
    }
    Ok(kept)
}

impl fmt::Display for Obstacle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoRandomness { order: None } => f.write_str("it has no randomness"),
            Self::NoRandomness { order: Some(order) } if order.bits() == 1 => {
                f.write_str("it leaves the deck as it was")
            }
            Self::NoRandomness { order: Some(order) } => {
                write!(f, "it has no randomness, and every {order} repeats restore the deck")
            }
            Self::KeepsSpacing => {
                f.write_str("neighbouring cards stay evenly spaced round the deck")
            }
            Self::KeepsMirrorPairs => {
                f.write_str("cards equally far from the top and the bottom stay so")
            }
            Self::KeepsParts { .. } => f.write_str("cards stay in their own part of the deck"),
            Self::KeepsFacingParity => {
                f.write_str("whether an odd number of cards lie turned is never left to chance")
            }
            Self::KeepsFacingsAlike => f.write_str("all the cards face the same way"),
            Self::Coset { index } => {
                write!(f, "each count of repeats reaches at most 1 in {index} outcomes")
            }
        }
    }
}
