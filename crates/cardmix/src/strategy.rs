//! Strategies for your own property tests.

pub use cardmix_perm::strategy::{deck, permutation, signed_permutation};
pub use cardmix_shuffles::strategy::{chance, packets, routine, sized_routine, step};
