//! Permutations, Eulerian numbers, and decks with repeated cards.
//!
//! ```
//! use cardmix_perm::{Deck, Permutation};
//!
//! // The cards as they lie, from the top, after one riffle of 1 to 7.
//! let riffled = Permutation::parse_arrangement("1 5 2 3 6 7 4")?;
//! assert_eq!(riffled.rising_sequences(), 2);
//!
//! let deck: Deck = "R^4 B^3".parse()?;
//! assert_eq!(deck.permuted(&riffled)?, "(RBRRBBR)".parse()?);
//! # Ok::<(), cardmix_perm::Error>(())
//! ```
//!
//! # Conventions
//!
//! Position 0 is the top of the deck. Code counts from 0 and text counts from 1.
//! A [`Permutation`] π sends the card at position `i` to position `π(i)`. The *arrangement*, the
//! cards read from the top afterwards, is its inverse.

mod deck;
mod error;
mod eulerian;
#[doc(hidden)]
pub mod internal;
pub mod limits;
mod permutation;
mod signed;
#[cfg(feature = "proptest")]
pub mod strategy;

pub use deck::{Deal, Deck, Reorderings};
pub use error::Error;
pub use eulerian::{eulerian, eulerian_row};
pub use permutation::{Permutation, Permutations};
pub use signed::{Facing, SignedPermutation};
