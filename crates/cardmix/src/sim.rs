//! Simulation with honest error bars, card games, and tests of recorded shuffles.

pub use cardmix_sim::{
    Audit, AuditReport, BlindGuesses, Error, Estimate, FairnessTest, Game, GuessingStrategy,
    Histogram, Mean, Proportion, RiffleCount, RiffleFit, Score, Simulation, SuitPattern, Trials,
    View, Witness, estimate_by_counting, estimate_chance, estimate_kappa, estimate_variation,
    guess_without_feedback, limits, premo_suspects, sample_stopping_times, statistics,
    suit_patterns,
};
