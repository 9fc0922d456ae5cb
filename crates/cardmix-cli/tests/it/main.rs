//! The program, run as its users run it.

mod audit;
mod cautions;
mod contract;
mod events;
mod labels;
mod lists;
mod methods;
mod mix;
mod plan;
mod plots;
mod refusals;
mod shuffle;
mod support;
