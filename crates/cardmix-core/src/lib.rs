//! What the cardmix crates share, and their users do not need.
//!
//! The crates are released together and pin each other, so this one may change in any release. Depend
//! on `cardmix` instead, which exports the few items here that are promised.
//!
//! ```
//! use cardmix_core::counting::{binomial, fraction};
//!
//! assert_eq!(fraction(binomial(13u32, 5) * 4u32, binomial(52u32, 5)).to_string(), "33/16660");
//! ```

pub mod count_search;
pub mod counting;
pub mod errors;
mod gcd;
pub mod gist;
pub mod limits;
pub mod progress;
pub mod scanner;
#[cfg(feature = "serde")]
pub mod stored;
#[cfg(feature = "proptest")]
pub mod strategies;
pub mod wide;
pub mod words;
pub mod work;
