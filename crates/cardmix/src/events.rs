//! The chance of what a player sees, after any shuffle and with a fair deck.

pub use cardmix_events::{Chances, Error, Event, Experiment, Finding, Statistic, Tally, limits};
