//! Fast, reproducible models of the ways people shuffle cards.
//!
//! ```
//! use cardmix_shuffles::rand::{SeedableRng, rngs::Xoshiro256PlusPlus};
//! use cardmix_shuffles::{Cut, Riffle, Routine, Shuffle};
//!
//! let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
//! let mut cards: Vec<u8> = (0..52).collect();
//! Riffle::new().times(7).then(Cut::new()).shuffle(&mut cards, &mut rng);
//!
//! let casino: Routine = "riffle riffle strip riffle cut".parse()?;
//! casino.shuffle(&mut cards, &mut rng);
//! # Ok::<(), cardmix_shuffles::Error>(())
//! ```
//!
//! Every model is a [`Shuffle`], which moves cards, and a [`Model`], which gives exact chances and
//! [traces](Model::trace) what the hands did.
//! A [`Routine`] chains them at run time. For a given generator and seed, the result is the same
//! on every processor and for every type of card.

mod bell;
mod chance;
mod composed;
mod description;
mod draw;
mod error;
#[allow(unsafe_code)]
mod kernel;
pub mod limits;
mod lottery;
mod mechanics;
mod model;
mod models;
mod packets;
mod piles;
mod riffle_descriptions;
mod routine;
mod shuffle;
#[cfg(feature = "proptest")]
pub mod strategy;
mod trace;

pub use chance::Chance;
pub use error::Error;
pub use kernel::Kernel;
pub use model::{CardMatrix, Model};
pub use models::{
    BiasedRiffle, BoxShuffle, Cut, DownUnder, Faro, FisherYates, FixedCutRiffle, FlipRiffle,
    Gilbreath, HandRiffle, HandRiffleBuilder, Hindu, HumanRiffle, Mash, Milk, Monge, NaiveSwap,
    NeatRiffle, Overhand, Part, Parts, Pile, RandomToTop, Restack, Reverse, Riffle, Sattolo, Shelf,
    Strip, Swap, Thorp, TopIn, Transposition, Turn, Unriffle,
};
pub use packets::Packets;
pub use riffle_descriptions::RiffleDescription;
pub use routine::{Routine, Step};
pub use shuffle::{RandomPermutation, Shuffle, Then, Times};
pub use trace::{Motion, TracedStep};

// What the signatures here use, so that this crate is the only one that a game need name.
pub use cardmix_perm::{Deal, Facing, Permutation, SignedPermutation};
pub use {num_bigint, num_rational, rand};

/// What the other cardmix crates ask of a step or a routine. It may change in any release.
///
/// | To know | Ask |
/// |---|---|
/// | What kind of thing a step does, and what it costs | `Describe`, `pass_cost` |
/// | Its random bits, and its choices for an exact walk | `Mechanics`, `Plan` |
/// | The chances of a riffle's hands, or a box's cuts | `HandsLaw`, `BoxLaw` |
/// | How a routine is put together | `parts`, `placed_steps`, `Trimmed`, `Confinement` |
/// | What a player must do | `instructions`, `widest_grip` |
/// | How a routine turns cards | `Turning` |
#[doc(hidden)]
pub mod internal {
    pub use crate::description::{
        Action, Cost, Cuts, Describe, HandRule, PacketRule, Reversal, Swaps,
    };
    pub use crate::draw::below;
    pub use crate::mechanics::{Edge, Keeps, Mechanics, Plan};
    pub use crate::models::{BoxLaw, HandsLaw, labellings, shelf_labellings};
    pub use crate::routine::{
        Confinement, Item as Part, Placed, Trimmed, Turning, instructions, parts, pass_cost,
        placed_steps, widest_grip,
    };
}
