//! The names of the tests of bridge deals that a diagnosis looks up.

pub(super) const UNEVEN_SUITS: &str = "unevenness of suits";
pub(super) const SEAT_POINTS: &str = "points of a seat";
pub(super) const SIDE_POINTS: &str = "points of North-South";
pub(super) const SPREAD: &str = "spread of points";
pub(super) const SEAT_SPREAD: &str = "spread of a seat";
pub(super) const SIDE_SPREAD: &str = "spread of the sides";
pub(super) const STRONGEST: &str = "strongest hand";
pub(super) const STRONG_BOARDS: &str = "boards with a strong hand";
pub(super) const WEAK_BOARDS: &str = "boards with a weak hand";
pub(super) const TURNS: &str = "changes of stronger side";
pub(super) const VOIDS: &str = "voids";
pub(super) const LONG_SUITS: &str = "long suits";
pub(super) const SEAT_SHAPE: &str = "shape of a seat";
pub(super) const BEST_FIT: &str = "best fit";
pub(super) const FINESSES: &str = "kings offside";
