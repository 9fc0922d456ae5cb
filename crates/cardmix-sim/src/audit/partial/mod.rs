//! The audit of the first cards of each deck, such as opening hands.
//!
//! The first L cards of a fair deck are L draws without replacement, so every count here has an exact
//! law for each L. That holds only if the length of a record does not depend on its cards.

mod evenness;
mod report;
mod tallies;

pub(super) use tallies::FirstCards;
