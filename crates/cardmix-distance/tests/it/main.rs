//! Each fast routine against a slow and obvious one, and against published figures.

mod algebra;
mod bounds;
mod closed_forms;
mod riffle;
mod stopping;
mod support;
mod walks;
