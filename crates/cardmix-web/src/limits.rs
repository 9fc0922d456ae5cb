//! The largest inputs that the page accepts, where those are below the libraries' own. A phone has one slow core
//! for the work, and little memory.

/// Cards in a deck.
pub const MAX_CARDS: usize = 10_000;

/// Routines that are compared.
pub const MAX_ROUTINES: usize = 4;

/// Repeats of a routine, for a chance.
pub const MAX_TIMES: usize = 10_000;

/// Conditions in an event that is built from the form.
pub const MAX_CONDITIONS: usize = 8;

/// Bytes in a file of recorded shuffles.
pub const MAX_FILE_BYTES: usize = 1 << 24;
