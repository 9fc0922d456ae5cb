//! Questions at real sizes.

mod chances;
mod never;
mod own_shuffles;
mod questions;
mod real_routines;
mod steps;
mod verdicts;
