//! How far shuffled cards are from uniform: closed forms, exact walks, stopping times and bounds.
//!
//! ```
//! use cardmix_distance::{ClosedForm, DistanceCurve, Metric};
//!
//! let mut riffles = ClosedForm::new(52, &"riffle".parse()?)?;
//! assert_eq!(riffles.mixing_time(Metric::TotalVariation, 0.5)?, 7);
//! assert_eq!(format!("{:.3}", riffles.distance_float(7, Metric::TotalVariation)?.value()), "0.334");
//! # Ok::<(), cardmix_distance::Error>(())
//! ```
//!
//! | For | Use |
//! |---|---|
//! | One a-shuffle of any deck | [`RiffleLaw`], and [`RiffleAlgebra`] for its algebra |
//! | A routine with a formula, at real sizes | [`ClosedForm`] |
//! | Any routine on a small deck, or any finite [`Group`] | [`Walk`], [`Law`] |
//! | Any routine at real sizes | [`OneCardBound`], [`Obstacle`] |
//! | The theory of stopping times | [`StoppingTime`], [`bounds`], [`DoublingWalk`] |
//! | Limits for large decks | [`asymptotic`] |
//!
//! A plain name gives an exact fraction. Its `_float` twin gives a [`Float`], which carries its error.
//! The `parallel` feature spreads the largest walks over rayon's current pool, with the same results.

mod algebra;
pub mod asymptotic;
pub mod bounds;
mod card_chain;
mod closed_form;
mod coupons;
mod curve;
mod doubling;
mod error;
mod group;
pub mod limits;
mod metric;
mod obstacle;
mod one_card;
mod partitions;
mod riffle;
mod stopping;
mod tally;
mod threads;
mod trajectory;
mod value;
mod walk;

pub use algebra::{AlgebraElement, Eigenvalue, RiffleAlgebra};
pub use cardmix_core::progress::Progress;
pub use closed_form::{ClosedForm, riffle_then_cut_chance};
pub use curve::DistanceCurve;
pub use doubling::DoublingWalk;
pub use error::Error;
pub use group::{Cube, Cyclic, Group, SignedSymmetric, Symmetric};
pub use metric::Metric;
pub use obstacle::Obstacle;
pub use one_card::OneCardBound;
pub use riffle::RiffleLaw;
pub use stopping::{StoppingRule, StoppingTime};
pub use value::{Asymptotic, Bounds, Float};
pub use walk::{FloatLaw, Law, Variation, Walk};

/// The parts from which the cardmix crates above this one build distances and chances of their own.
/// They are no part of the public API, and may change in any release.
///
/// | For | Items | Used by |
/// |---|---|---|
/// | Making a [`Float`] or [`Bounds`], whose error the caller vouches for | `float`, `exact_float`, `capped`, `ordered_bounds` | Every crate that returns one |
/// | An exact distance from classes of equally likely outcomes | `ExactTally` | `repeated`, `mixing` |
/// | An a-shuffle's chance of one permutation, by its descents | `riffle_weights`, `LikelihoodRatio` | `repeated`, `estimate`, `audit` |
/// | Following one card | `CardChain`, `WholeMatrix`, `MatrixSquares`, `STEP_ERROR` | `mixing`, `events` |
/// | Joining the walks of several routines | `walk_onward` | `mixing` |
/// | What an [`Obstacle`] leaves within reach | `ln_reach`, `obstacle_in_facings`, `confined_distance` | `mixing` |
/// | Costs and checks before any work | `closed_form_cost`, `closed_form_has_fraction`, `walk_cost`, `check_threshold` | `mixing` |
#[doc(hidden)]
pub mod internal {
    pub use crate::card_chain::{CardChain, MatrixSquares, STEP_ERROR, WholeMatrix};
    pub use crate::closed_form::{closed_form_cost, closed_form_has_fraction};
    pub use crate::curve::check_threshold;
    pub use crate::obstacle::{confined_distance, ln_reach, obstacle_in_facings};
    pub use crate::riffle::{LikelihoodRatio, riffle_weights};
    pub use crate::tally::ExactTally;
    pub use crate::value::{capped, exact_float, float, ordered_bounds};
    pub use crate::walk::{walk_cost, walk_onward};
}
