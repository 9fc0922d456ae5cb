//! Names the likely cause of a failed audit.
//!
//! The tests say that something is wrong. A cause is named only where the records also fit what that
//! cause would make of them, so each file here holds a model and a check against it.

pub(super) mod bugs;
pub(super) mod hands;
mod matrices;
pub(super) mod seed;
mod suspect;

pub(super) use suspect::previous_deck_suspect;
pub use suspect::{Cause, Suspect};
