//! Simulation with honest error bars, card games, and tests of recorded shuffles.

pub use cardmix_sim::{
    Audit, AuditReport, Error, Estimate, FairnessTest, Game, Histogram, Mean, Proportion,
    RiffleCount, RiffleFit, Simulation, SuitPattern, Trials, View, Witness, estimate_by_counting,
    estimate_chance, estimate_kappa, estimate_variation, limits, premo_suspects,
    sample_stopping_times, statistics, suit_patterns,
};
