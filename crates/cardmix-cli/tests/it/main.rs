//! The program, run as its users run it.

mod audit;
mod contract;
mod labels;
mod refusals;
mod support;
