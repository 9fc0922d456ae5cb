//! One module for each command, with its arguments.

pub(crate) mod audit;
pub(crate) mod chance;
pub(crate) mod deal;
pub(crate) mod kappa;
pub(crate) mod methods;
pub(crate) mod mix;
pub(crate) mod plan;
pub(crate) mod play;
pub(crate) mod shuffle;
