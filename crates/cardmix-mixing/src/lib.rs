//! Answers how well a way of shuffling mixes a deck, by the best method known.
//!
//! ```
//! use cardmix_mixing::Question;
//! use cardmix_estimate::View;
//!
//! let answer = Question::new(View::distinct(52), "riffle".parse()?).answer()?;
//! assert_eq!(answer.enough, Some(7));
//! assert_eq!(answer.rows[6].to_string(), "7: 0.3341 (float, Bayer-Diaconis)");
//! # Ok::<(), cardmix_mixing::Error>(())
//! ```
//!
//! A formula or an exact walk is used where one applies, then an estimate, and at worst bounds.
//! Each [`Value`] says which it is. A [`Planner`] finds the best way to shuffle in a given time.

mod advice;
mod answer;
mod budget;
mod chance;
mod choice;
mod curve;
mod error;
mod finding;
mod gist;
mod kappa;
pub mod limits;
mod method;
mod methods;
mod outcomes;
mod plan;
mod problem;
mod question;
mod ranking;
mod rules;
mod search;
#[cfg(feature = "serde")]
mod serialized;
mod shuffler;
mod side_by_side;
mod solver;
mod solving;
mod subject;
#[cfg(test)]
mod tests;
mod value;
mod verdict;
mod voice;
mod words;

pub use answer::{Answer, Milestone, Row, Tell};
pub use chance::{Transition, transition_chance, transition_trials};
pub use choice::{Gives, Method};
pub use error::Error;
pub use kappa::Kappa;
pub use plan::{Move, Plan, Planner, Planning, Proposal};
pub use question::Question;
pub use ranking::Ranking;
pub use side_by_side::{MethodComparison, MethodResult};
pub use solving::Solving;
pub use value::Value;

/// For `cardmix-events`, the choice of an exact method for a chance; for the page, results in plain words;
/// and for the benchmarks, the work that an answer took. They may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::gist::{answer_gist, ranking_gist};
    pub use crate::outcomes::{Computed, Outcomes};
    pub use crate::plan::plan_gist;
    pub use crate::question::{Spending, answer_with_spending};
    pub use crate::solving::is_proving;
    pub use crate::voice::{NEARLY_NONE, ends_in_hundredths, in_hundredths};
}
