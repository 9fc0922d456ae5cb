//! Answers how well a way of shuffling mixes a deck, by the best method known.
//!
//! ```
//! use cardmix_mixing::Question;
//! use cardmix_sim::View;
//!
//! let answer = Question::new(View::distinct(52), "riffle".parse()?).answer()?;
//! assert_eq!(answer.enough, Some(7));
//! assert_eq!(answer.rows[6].to_string(), "7: 0.3341 (float, Bayer-Diaconis)");
//! # Ok::<(), cardmix_mixing::Error>(())
//! ```
//!
//! A formula or an exact walk is used where one applies, then an estimate, and at worst bounds.
//! Each [`Value`] says which it is.

mod answer;
mod chance;
mod effort;
mod error;
pub mod limits;
mod lower;
mod question;
mod search;
mod sharp;
mod solver;
#[cfg(test)]
mod tests;
mod upper;
mod value;

pub use answer::{Answer, Row};
pub use chance::{Transition, transition_chance};
pub use error::Error;
pub use question::Question;
pub use value::Value;
