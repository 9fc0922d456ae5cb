//! Games and stopping times against exact values or published ones, with fixed seeds.

mod games;
mod stopping;
#[path = "../../../cardmix-engine/tests/it/support.rs"]
mod support;
