//! What most programs need.

pub use crate::distance::{ClosedForm, DistanceCurve, Metric, RiffleLaw, Walk};
pub use crate::mixing::Question;
pub use crate::perm::{Deal, Deck, Permutation};
pub use crate::shuffles::{
    Cut, FisherYates, Model, Overhand, Packets, Riffle, Routine, Shuffle, Strip,
};
pub use crate::sim::{Simulation, Trials, View};
pub use num_traits::ToPrimitive as _;
pub use rand::{SeedableRng, rngs::Xoshiro256PlusPlus};
