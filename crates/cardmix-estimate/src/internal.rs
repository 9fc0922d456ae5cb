//! The estimators in pieces, for `cardmix-mixing`, which counts their work and runs them a little at a
//! time. They may change in any release.

pub use crate::learned::{
    Facings, Giveaway, Hits, Learner, Lesson, Probe, Sampler, Score, gap_error, giveaway,
};
pub use crate::likelihood::list::{ESTIMATORS, Recipe};
pub use crate::likelihood::outlook::{Outlook, Sighting};
pub use crate::likelihood::plan::{Plan, Split};
pub use crate::likelihood::spans::Spans;
pub use crate::likelihood::upper::{Tendency, UpperRun};
pub use crate::variation::bracket::Bracket;
pub use crate::variation::chance::{Sharper, checked_by_counting};
pub use crate::variation::marking::unmarked_chance;
pub use crate::variation::{Costed, least_annealing_cost, variation_within};
pub use crate::witness::witness_centre;
