//! Tests of recorded shuffles, and the likely cause where they fail.
//!
//! An [`Audit`] takes records one at a time, and gives an [`AuditReport`]. Its errors and limits are
//! those of [`sim`](crate::sim). To read records from a file, turn on the `records` feature.

pub use cardmix_sim::audit::{
    Audit, AuditReport, Cause, FairnessTest, OddRecord, OverhandFit, PatternCount, Reach,
    RiffleCount, RiffleFit, SortedColumns, Suspect,
};
