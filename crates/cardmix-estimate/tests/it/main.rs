//! Every estimate against an exact value or a published one, with fixed seeds.

mod learned;
mod likelihood;
#[path = "../../../cardmix-engine/tests/it/support.rs"]
mod support;
mod variation;
