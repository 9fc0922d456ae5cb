//! Helpers for the other cardmix crates. Not part of the public API: they may change in any release.

pub use crate::likelihood::list::{ESTIMATORS, Recipe};
pub use crate::likelihood::plan::{Plan, Split};
pub use crate::likelihood::spans::Spans;
pub use crate::variation::bracket::Bracket;
pub use crate::variation::chance::{Sharper, checked_by_counting};
pub use crate::variation::marking::unmarked_chance;
pub use crate::variation::{Costed, least_annealing_cost, variation_within};
pub use crate::witness::witness_centre;
