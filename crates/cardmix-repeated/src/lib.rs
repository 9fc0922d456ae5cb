//! Riffles of decks with repeated cards, and better ways to deal.
//!
//! ```
//! use cardmix_repeated::{DescentPolynomial, FirstOrder};
//! use cardmix_shuffles::Packets;
//!
//! let polynomial = DescentPolynomial::between(&"(112233)".parse()?, &"(321321)".parse()?)?;
//! assert_eq!(polynomial.chance(&Packets::from_riffles(2)?)?.to_string(), "13/4096");
//!
//! let cyclic = FirstOrder::of_deal(&"bridge".parse()?)?;
//! let back_and_forth = FirstOrder::of_deal(&"bridge-back-and-forth".parse()?)?;
//! assert_eq!((cyclic.kappa() / back_and_forth.kappa()).to_string(), "13");
//! # Ok::<(), cardmix_repeated::Error>(())
//! ```
//!
//! There are two questions, after Conger and Viswanath (2006) and Conger and Howald (2010). With a
//! fixed *deck*, an outcome is the order of its kinds after shuffling. With a fixed *deal*, the
//! cards are distinct, and an outcome is the hand that each card goes to. Constructors named
//! `of_deck` and `of_deal` choose between them.
//!
//! | For | Use |
//! |---|---|
//! | The chance that one deck becomes another | [`DescentPolynomial`], and [`Likelihood`] in a loop |
//! | The same after one riffle, where neither deck is sorted | [`one_riffle_chance`] |
//! | Every distance, with few reorderings | [`Enumeration`], [`Equivalence`] |
//! | Separation at full size | [`Extremes`] |
//! | The lands in an opening hand | [`HandLaw`] |
//! | The constant κ₁ | [`FirstOrder`] |
//! | Ways to deal, and a better one | [`Table`], [`DealAdvice`] |

mod count;
mod dealing;
mod enumeration;
mod equivalence;
mod error;
mod extremes;
mod first_order;
mod hand;
mod label_sum;
mod likelihood;
pub mod limits;
mod one_riffle;
mod polynomial;

pub use dealing::{DealAdvice, RatedDeal, Table};
pub use enumeration::Enumeration;
pub use equivalence::Equivalence;
pub use error::Error;
pub use extremes::Extremes;
pub use first_order::{
    FirstOrder, digraph_balance, first_order_coefficient, first_order_error, pair_balance,
};
pub use hand::HandLaw;
pub use label_sum::chance_from_distinct_top;
pub use likelihood::Likelihood;
pub use one_riffle::one_riffle_chance;
pub use polynomial::{DescentPolynomial, refined_eulerian};

/// A [`Likelihood`] without its checks, for loops whose outcomes are known to be valid.
///
/// `cardmix-estimate` averages the ratio less 1 over sampled decks. `cardmix-audit` sums its logarithm
/// over the records, and asks for its cost first. It is no part of the public API, and may change in
/// any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::likelihood::{likelihood_cost, likelihood_excess, ln_likelihood};
}
