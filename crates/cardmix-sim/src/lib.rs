//! Card games and stopping times by simulation. It also exports the engine, the estimates and the
//! audit, which have crates of their own.
//!
//! ```
//! use cardmix_shuffles::{Riffle, Shuffle};
//! use cardmix_sim::{Simulation, Trials};
//!
//! let simulation = Simulation::new(0..52u8, Riffle::new().times(7));
//! let stays_on_top = simulation.proportion(&Trials::new(100_000), |cards| cards[0] == 0)?;
//! assert!(stays_on_top.estimate().low > 1.0 / 52.0);
//! # Ok::<(), cardmix_sim::Error>(())
//! ```
//!
//! | For | Use |
//! |---|---|
//! | A statistic of your own | [`Simulation`], with some ready in [`statistics`] |
//! | Riffles of repeated cards | [`estimate_variation`], [`estimate_chance`], [`estimate_kappa`] |
//! | Any routine | [`Witness`] for a lower bound, [`estimate_by_counting`] for few outcomes |
//! | Card games | [`Game`], [`guess_without_feedback`], [`premo_suspects`], [`suit_patterns`] |
//! | Strong uniform times | [`sample_stopping_times`] |
//! | Shuffles that really happened | [`Audit`] |
//!
//! A result depends only on its [`Trials`], never on the number of threads. The `parallel` feature
//! spreads the work over rayon's current pool.

mod games;
pub mod limits;
mod stopping;

pub use cardmix_audit::{self as audit, Audit, AuditReport, FairnessTest, RiffleCount, RiffleFit};
pub use cardmix_engine::{
    Error, Estimate, Histogram, Mean, Proportion, Simulation, Trials, statistics,
};
pub use cardmix_estimate::{
    LearnedTest, View, Witness, estimate_by_counting, estimate_chance, estimate_kappa,
    estimate_variation, likelihood,
};
pub use games::{
    BlindGuesses, Game, GuessingStrategy, KindGuessing, Score, SuitPattern, guess_without_feedback,
    premo_suspects, suit_patterns,
};
pub use stopping::sample_stopping_times;
