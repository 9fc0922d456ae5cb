//! The audit of the first cards of each deck, such as opening hands.
//!
//! The first L cards of a fair deck are L draws without replacement, so every count here has an exact
//! law for each L. That holds only if the length of a record does not depend on its cards.
//!
//! Columns may have been sorted afterwards. Whatever rests on their order is then left untested, but
//! keeps its share of the level. So p-values can only rise, however the columns came to be sorted.

mod evenness;
mod recency;
mod report;
mod tallies;

pub(super) use tallies::FirstCards;
