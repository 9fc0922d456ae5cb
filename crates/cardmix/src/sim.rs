//! Simulation with honest error bars, card games, and tests of recorded shuffles.

pub use cardmix_sim::{
    Audit, AuditReport, BlindGuesses, Error, Estimate, FairnessTest, Game, GuessingStrategy,
    Histogram, KindGuessing, LearnedTest, Mean, Proportion, RiffleCount, RiffleFit, Score,
    Simulation, SuitPattern, Trials, View, Witness, estimate_by_counting, estimate_chance,
    estimate_kappa, estimate_variation, guess_without_feedback, limits, premo_suspects,
    sample_stopping_times, statistics, suit_patterns,
};

/// How likely a routine is to make one given order, where there is no formula.
///
/// An [`Estimator`](likelihood::Estimator) estimates an order's chance without bias, and so gives a
/// true upper end for the total variation. [`cardmix_sim::likelihood`] says which suits which routine.
pub mod likelihood {
    pub use cardmix_sim::likelihood::{Estimator, MAX_CARDS, MAX_EFFORT, MAX_STEPS};
}
