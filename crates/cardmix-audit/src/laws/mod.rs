//! What fair shuffles would give: the exact law of each count, and the tails of its sum over records.

pub(super) mod distinct;
pub(super) mod kinds;
mod law;
mod sum;
pub(super) mod tails;

pub(super) use law::{CountLaw, NEGLIGIBLE};
pub(super) use sum::Sum;
