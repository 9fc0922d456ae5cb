//! The chance of what a player sees, after any shuffle and with a fair deck.
//!
//! ```
//! use cardmix_events::{Event, Experiment};
//!
//! let no_land: Event = "count(land in 1..7) = 0".parse()?;
//! let three_riffles = Experiment::new("land^24 spell^36".parse()?, "riffle^3".parse()?);
//! let found = three_riffles.chance(&no_land)?;
//! assert_eq!(found.fair.chance.to_string(), "0.02161");
//! assert!(found.shuffled.chance.high() < found.fair.chance.low());
//! # Ok::<(), cardmix_events::Error>(())
//! ```
//!
//! | For | Use |
//! |---|---|
//! | What is asked, and its notation | [`Event`], [`Statistic`] |
//! | Its chance after a routine, beside the fair one | [`Experiment`] |
//! | Its chance after a shuffle of your own | [`Event::estimate`] |
//! | Whether it happened suspiciously often | [`Tally`] |

mod either;
mod error;
mod event;
mod experiment;
mod fair;
mod finding;
mod fitted;
mod gist;
mod grouping;
pub mod limits;
mod lookup;
mod parse;
mod query;
mod shuffled;
mod simulation;
mod syntax;
mod tally;

pub use error::Error;
pub use event::{Event, Statistic};
pub use experiment::Experiment;
pub use finding::{Chances, Finding};
pub use tally::Tally;

/// What the command line and the page share. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::either::EventOrStatistic;
    pub use crate::event::check;
    pub use crate::experiment::Inquiry;
    pub use crate::gist::{chance_gist, in_percent};
}
