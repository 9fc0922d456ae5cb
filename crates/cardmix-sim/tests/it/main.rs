//! Every estimate against an exact value or a published one, with fixed seeds.

mod audit;
mod engine;
mod games;
mod likelihood;
mod support;
mod variation;
