//! What runs add up to. Each summary is exact, so summaries merge without rounding.

mod betting;
mod counts;
mod interval;
mod mean;
mod moments;
mod reading;
mod sample;
#[cfg(feature = "serde")]
mod stored_mean;

pub use betting::Bets;
pub use counts::Counts;
pub use counts::{Histogram, Proportion};
pub use mean::Mean;
pub use moments::{Accumulator, Moments};
pub use sample::Sample;
