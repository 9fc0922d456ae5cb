//! The largest inputs that this crate accepts.

/// Cards for a riffle's distance in floats.
pub const MAX_FLOAT_CARDS: u64 = 10_000_000_000;

/// Cards for a riffle's exact total variation, separation and l∞.
pub const MAX_EXACT_CARDS: usize = 20_000;

/// Bits in the denominator of an exact result.
pub const MAX_EXACT_BITS: u64 = 1 << 20;

/// Cards for exact sums over every class: a riffle's l², top-in, the shelf machine, one overhand.
pub const MAX_CLASS_CARDS: usize = 2_000;

/// Cards for riffles followed by a cut, which have n² classes.
pub const MAX_CUT_CARDS: usize = 420;

/// Cards whose cycle types are listed: random transpositions, and the fixed-cut birthday time.
pub const MAX_CYCLE_TYPE_CARDS: usize = 60;

/// Cards for two perfectly shuffled halves that exchange cards: the Bernoulli–Laplace urn.
pub const MAX_URN_CARDS: usize = 5_000;

/// Elements of a [`Group`](crate::Group): enough for 10 cards, or 7 with their facings.
pub const MAX_GROUP_ORDER: usize = 1 << 22;

/// Elements of a group for an exact [`Law`](crate::Law): enough for 8 cards, or 6 with facings.
pub const MAX_EXACT_GROUP_ORDER: usize = 50_000;

/// Bytes of tables and working vectors in a [`Walk`](crate::Walk).
pub const MAX_WALK_MEMORY: u64 = 1_500_000_000;

/// Repeats of a chain that is followed step by step.
pub const MAX_CHAIN_STEPS: u64 = 1_000_000;

/// Word operations spent on one answer: under a minute.
pub const MAX_WORK: u64 = 40_000_000_000;

/// Cards in a [`RiffleAlgebra`](crate::RiffleAlgebra).
pub const MAX_ALGEBRA_CARDS: usize = 128;

/// Cards, coordinates or steps of a block in a [`StoppingTime`](crate::StoppingTime).
pub const MAX_STOPPING_SIZE: usize = 20_000;

/// Cards for the birthday time of biased riffles.
pub const MAX_BIASED_BIRTHDAY_CARDS: usize = 1_000;

/// Cards for the exact mean and variance of the birthday time. Floats go further.
pub const MAX_MOMENT_CARDS: usize = 500;

/// The same with a biased or a fixed cut, where the fractions grow far faster.
pub const MAX_UNEVEN_MOMENT_CARDS: usize = 20;
