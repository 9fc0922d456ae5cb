//! The engine against exact laws, with fixed seeds.

mod engine;
mod support;
