//! Distances and chances by simulation, for where no formula reaches.
//!
//! ```
//! use cardmix_engine::Trials;
//! use cardmix_estimate::{View, estimate_variation};
//! use cardmix_shuffles::Packets;
//!
//! let blackjack = View::of_deck(&"blackjack".parse()?);
//! let distance = estimate_variation(&blackjack, &Packets::from_riffles(5)?, &Trials::new(10_000))?;
//! assert!(distance.contains(0.216));
//! # Ok::<(), cardmix_estimate::Error>(())
//! ```
//!
//! | For | Use |
//! |---|---|
//! | Riffles of repeated cards | [`estimate_variation`], [`estimate_chance`], [`estimate_kappa`] |
//! | A lower end and a best estimate, for any shuffle | [`LearnedTest`]; or [`Witness`], which tries a few fixed statistics |
//! | Any shuffle, where the outcomes are few | [`estimate_by_counting`] |
//! | An upper end, or one order's chance, for most routines | [`likelihood::Estimator`] |

#[doc(hidden)]
pub mod internal;
mod learned;
pub mod likelihood;
pub mod limits;
mod shuffled;
mod variation;
mod vectors;
mod view;
mod witness;

pub use cardmix_engine::Error;
pub use learned::LearnedTest;
pub use variation::{estimate_by_counting, estimate_chance, estimate_kappa, estimate_variation};
pub use view::View;
pub use witness::Witness;
