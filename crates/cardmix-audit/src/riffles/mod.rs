//! How many riffles the records look like, and which records do not go with the rest.

mod count;
mod distinct;
mod sorted;

pub use count::RiffleCount;
pub use distinct::OddRecord;
pub(super) use distinct::RisingTally;
pub(super) use sorted::SortedRecords;
