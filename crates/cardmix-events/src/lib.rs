//! The chance of what a player sees, after any shuffle and with a fair deck.

mod error;
mod event;
mod gauge;
pub mod limits;
mod parse;
mod reading;
mod simulation;
mod syntax;

pub use error::Error;
pub use event::{Event, Statistic};
