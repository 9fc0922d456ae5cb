//! Monte Carlo itself: trials, their seeds, what they add up to, and honest intervals.
//!
//! ```
//! use cardmix_engine::{Simulation, Trials};
//! use cardmix_shuffles::{Riffle, Shuffle};
//!
//! let simulation = Simulation::new(0..52u8, Riffle::new().times(7));
//! let stays_on_top = simulation.proportion(&Trials::new(100_000), |cards| cards[0] == 0)?;
//! assert!(stays_on_top.estimate().low > 1.0 / 52.0);
//! # Ok::<(), cardmix_engine::Error>(())
//! ```
//!
//! A result depends only on its [`Trials`], never on the number of threads. The `parallel` feature
//! spreads the work over rayon's current pool. Some statistics are ready in [`statistics`].

mod batches;
mod error;
mod estimate;
#[doc(hidden)]
pub mod internal;
pub mod limits;
mod seeding;
mod simulation;
pub mod statistics;
mod summary;
mod total;
mod trials;
mod usual;

pub use error::Error;
pub use estimate::Estimate;
pub use simulation::Simulation;
pub use summary::{Histogram, Mean, Proportion};
pub use trials::Trials;
