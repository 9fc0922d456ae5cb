//! The largest inputs that this crate accepts.

/// Bits in a count of [`Packets`](crate::Packets): as many riffles, done as one.
pub const MAX_PACKET_BITS: u64 = 65_536;

/// Shelves in a [`Shelf`](crate::Shelf) machine.
pub const MAX_SHELVES: usize = 1_000;

/// Piles in a `box`, a `restack` or `parts`. Where parts lie within parts, their piles multiply.
pub const MAX_PILES: usize = 100_000;

/// Steps in one pass of a [`Routine`](crate::Routine), with its repeats and parts written out.
pub const MAX_STEPS: u64 = 10_000_000;

/// Cards for which [`Model::law`](crate::Model::law) lists every outcome.
pub const MAX_LAW_CARDS: usize = 8;

/// Word operations spent on one [`Routine::law`](crate::Routine::law).
pub const MAX_LAW_WORK: u64 = 20_000_000_000;

/// Cards for which [`Model::chance`](crate::Model::chance) is computed.
pub const MAX_CHANCE_CARDS: usize = 10_000;

/// Cards for the [`Model::chance`](crate::Model::chance) of a [`HandRiffle`](crate::HandRiffle), a
/// mash or a box, whose fractions are long.
pub const MAX_SPREAD_CARDS: usize = 1_024;

/// Bits in the denominator of a [`Model::chance`](crate::Model::chance).
pub const MAX_CHANCE_BITS: u64 = 1 << 21;

/// Cards in an exact [`CardMatrix`](crate::CardMatrix).
pub const MAX_MATRIX_CARDS: usize = 128;

/// Cards in a float [`CardMatrix`](crate::CardMatrix).
pub const MAX_FLOAT_MATRIX_CARDS: usize = 1_024;

/// Word operations spent on one [`CardMatrix`](crate::CardMatrix).
pub const MAX_MATRIX_WORK: u64 = 20_000_000_000;

/// Cards for [`Gilbreath::all`](crate::Gilbreath::all).
pub const MAX_GILBREATH_CARDS: usize = 64;

/// Cards in a [trace](crate::Model::trace): those of the deck, times the steps done to it or to a part of it.
pub const MAX_TRACED_CARDS: u64 = 10_000_000;
