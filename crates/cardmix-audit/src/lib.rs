//! Tests of recorded shuffles, and the likely cause where they fail.
//!
//! An [`Audit`] takes records one at a time and keeps running tallies. Its [`AuditReport`] holds each
//! tally against its law for fair shuffles, and names the [`Suspect`]s that fit.

mod bridge;
mod counts;
mod diagnosis;
mod fair;
mod finding;
mod fit;
mod laws;
pub mod limits;
mod partial;
mod positions;
mod reach;
mod recorder;
mod repeats;
mod report;
mod riffles;
mod sorting;
mod whole;

pub use cardmix_engine::Error;
pub use diagnosis::{Cause, Suspect};
pub use finding::FairnessTest;
pub use fit::{OverhandFit, RiffleFit};
pub use reach::Reach;
pub use recorder::Audit;
pub use report::{AuditReport, PatternCount};
pub use riffles::{OddRecord, RiffleCount};
pub use sorting::SortedColumns;

/// For the page: a report in plain words. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::report::{Recorded, audit_gist, fitted_routine};
}
