//! Models of one person's hands, fitted to records of single shuffles.

mod habits;
mod overhand;
mod riffle;
mod tally;
mod words;

pub use overhand::OverhandFit;
pub(super) use overhand::SingleOverhands;
pub use riffle::RiffleFit;
pub(super) use riffle::SingleRiffles;
