//! What most programs need, down to a shuffle of your own.
//!
//! ```
//! use cardmix::prelude::*;
//!
//! /// Half the time, the top card goes to the bottom.
//! struct Bury;
//!
//! impl Shuffle for Bury {
//!     fn shuffle<T, R: Rng + ?Sized>(&self, cards: &mut [T], rng: &mut R) {
//!         if !cards.is_empty() && rng.random_bool(0.5) {
//!             cards.rotate_left(1);
//!         }
//!     }
//! }
//!
//! Bury.times(3).shuffle(&mut [1, 2, 3], &mut Xoshiro256PlusPlus::seed_from_u64(1));
//! ```

pub use crate::distance::{ClosedForm, DistanceCurve, Metric, RiffleLaw, Walk};
pub use crate::mixing::Question;
pub use crate::perm::{Deal, Deck, Permutation};
pub use crate::shuffles::{
    Cut, FisherYates, HumanRiffle, Model, Overhand, Packets, Riffle, Routine, Shuffle, Strip,
};
pub use crate::sim::{Simulation, Trials, View};
pub use num_traits::ToPrimitive as _;
pub use rand::{Rng, RngExt as _, SeedableRng, rngs::Xoshiro256PlusPlus};
