//! The mathematics of card shuffling: how well a way of shuffling mixes your deck for your game, and
//! fast, reproducible, human-like shuffles.
//!
//! ```
//! use cardmix::prelude::*;
//!
//! let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
//! let mut cards: Vec<u8> = (0..52).collect();
//! Riffle::new().times(7).shuffle(&mut cards, &mut rng);
//!
//! let answer = Question::new(View::distinct(52), "riffle".parse()?).answer()?;
//! assert_eq!(answer.enough, Some(7));
//! # Ok::<(), cardmix::Error>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | Shuffle a slice as hands do | [`shuffles`]: a model such as [`Riffle`](shuffles::Riffle), or a [`Routine`](shuffles::Routine) |
//! | Learn how many shuffles are enough | [`mixing::Question`] |
//! | Find the best way to shuffle in a given time | [`mixing::Planner`] |
//! | Find the chance of what a player sees | [`events::Experiment`] |
//! | Get exact distances, bounds and walks on groups | [`distance`] |
//! | Work with repeated cards, or find a better deal | [`repeated`] |
//! | Simulate, or play a game | [`sim`] |
//! | Test real shuffles for fairness | [`audit`] |
//! | Handle permutations and decks | [`perm`] |
//!
//! # Conventions
//!
//! - Decks are indexed from the top: from 0 in code, and from 1 in text.
//! - A [`Permutation`](perm::Permutation) π gives each card's destination. Listing the deck after the
//!   move gives π⁻¹, the *arrangement*. In `a.then(b)`, `a` acts first.
//! - `times` counts shuffles. [`Packets`](shuffles::Packets) is the `a` of an a-shuffle: k riffles are 2ᵏ.
//! - A plain name gives an exact fraction, and its `_float` twin a [`Float`](distance::Float) with
//!   its error (a [`CardMatrix`](shuffles::CardMatrix) has plain floats, and one documented error). The
//!   others are [`Estimate`](sim::Estimate), [`Bounds`](distance::Bounds) and
//!   [`Asymptotic`](distance::Asymptotic).
//! - A result displays itself in words: `println!("{answer}")` ends with the verdict.
//! - Each module is also a crate, whose name the examples use: for `cardmix_sim::Trials`, write
//!   `cardmix::sim::Trials`.
//! - Each module has one `Error`, and its `limits`. Work beyond them is refused before it starts.
//!   `?` turns any of those errors into this crate's [`Error`].
//!
//! # Features
//!
//! | Feature | Gives |
//! |---|---|
//! | `parallel` | Simulations and the largest walks on rayon's threads, with the same results |
//! | `proptest` | Strategies for permutations, decks and routines, in `strategy` |
//! | `records` | A reader for files of recorded shuffles, in `records` |
//! | `report` | Results as tables, JSON, CSV and SVG, in `report`. It turns on `records` and `serde` |
//! | `serde` | Stored forms, which are checked when they are read |

pub use error::{Error, Result};
pub use {num_bigint, num_rational, num_traits, rand};

pub mod audit;
pub mod distance;
mod error;
pub mod events;
pub mod mixing;
pub mod perm;
pub mod prelude;
#[cfg(feature = "records")]
pub mod records;
pub mod repeated;
#[cfg(feature = "report")]
pub mod report;
pub mod shuffles;
pub mod sim;
#[cfg(feature = "proptest")]
pub mod strategy;
