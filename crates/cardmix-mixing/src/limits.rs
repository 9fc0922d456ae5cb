//! The largest inputs that this crate accepts.

/// Rows in an [`Answer`](crate::Answer).
pub const MAX_ROWS: usize = 10_000;

/// Cards moved in one simulated shuffle: its steps, with the repeats written out, times its cards.
pub const MAX_SHUFFLE_WORK: u64 = 10_000_000_000;

/// Cards for which an answer uses the one-card bound; larger decks rely on simulation.
pub const MAX_ONE_CARD_CARDS: usize = 420;

/// The count at which a search gives up, for a deck and a deal together.
pub const MAX_SEARCHED_TIMES: u64 = 4_096;

/// Moves in a [`Plan`](crate::Plan).
pub const MAX_PLAN_MOVES: usize = 1_000;

/// Different moves that a [`Planner`](crate::Planner) may choose from.
pub const MAX_OFFERED_MOVES: usize = 12;

/// Steps in one [`Move`](crate::Move).
pub const MAX_MOVE_STEPS: u64 = 100;

/// Cards for a [`Planner`](crate::Planner).
pub const MAX_PLAN_CARDS: usize = 520;
