//! Questions at real sizes.

mod chances;
mod estimates;
mod gists;
mod methods;
mod never;
mod own_shuffles;
mod plans;
mod questions;
mod rankings;
mod real_routines;
mod solving;
mod steps;
mod verdicts;
