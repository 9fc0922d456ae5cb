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
//! Decks are indexed from the top: from 0 in code, and from 1 in text. A [`Permutation`] π gives
//! each card's destination, so the card at `i` ends at `π(i)`. Listing the deck after the move gives
//! π⁻¹, which is called the *arrangement*.

mod deck;
mod error;
mod eulerian;
pub mod limits;
mod permutation;
mod signed;
#[cfg(feature = "proptest")]
pub mod strategy;

pub use deck::{Deal, Deck, Kind, Reorderings};
pub use error::Error;
pub use eulerian::{eulerian, eulerian_row};
pub use permutation::{Permutation, Permutations};
pub use signed::{Facing, SignedPermutation};

/// The Eulerian numbers refined by a permutation's last value, with no check of the size.
///
/// `cardmix-distance` uses them for a riffle and a cut, and `cardmix-repeated` for a block of alike
/// cards. It is no part of the public API, and may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::deck::names::{Name, Names};
    pub use crate::deck::quotes::{in_quotes, written};
    pub use crate::eulerian::eulerian_by_last;
}
