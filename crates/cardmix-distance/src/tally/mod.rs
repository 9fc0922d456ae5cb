//! The five metrics, from classes of outcomes that are equally likely within each class.

mod exact;
mod float;

pub use exact::ExactTally;
pub(crate) use float::{Class, FloatTally};
pub(crate) use float::{Sum, entropy_term};
