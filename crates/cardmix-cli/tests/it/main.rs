//! The program, run as its users run it.

mod audit;
mod cautions;
mod contract;
mod events;
mod labels;
mod mix;
mod plots;
mod refusals;
mod support;
