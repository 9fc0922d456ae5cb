//! Questions at real sizes.

mod questions;
