//! What runs add up to. Each summary is exact, so summaries merge without rounding.

mod counts;
mod interval;
mod mean;
mod sample;

pub(crate) use counts::Counts;
pub use counts::{Histogram, Proportion};
pub use mean::Mean;
pub(crate) use mean::{Accumulator, Moments};
pub(crate) use sample::Sample;
