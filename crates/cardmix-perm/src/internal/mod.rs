//! Helpers shared by the cardmix crates. Not part of the public API: they check no limits, and may
//! change in any release.

mod counting;
mod errors;
mod scanner;
#[cfg(feature = "serde")]
pub mod stored;
#[cfg(feature = "proptest")]
mod strategies;
#[cfg(feature = "serde")]
mod text_or_number;

pub use crate::deck::quotes::quoted_label;
pub use crate::eulerian::eulerian_by_last;
pub use counting::{
    binomial, binomial_row, counts_of, factorial, falling_factorial, fraction, gcd, lcm,
    ln_quotient, multinomial, next_order, power, product, quotient, to_f64,
};
pub use scanner::{Scanner, Syntax, excerpt};
#[cfg(feature = "proptest")]
pub use strategies::sizes;
#[cfg(feature = "serde")]
pub use text_or_number::from_text_or_number;

/// A size in an error, where `u64::MAX` stands for anything larger too.
pub fn size_in_words(size: u64) -> String {
    if size == u64::MAX { "a number beyond 10^19".to_owned() } else { size.to_string() }
}
