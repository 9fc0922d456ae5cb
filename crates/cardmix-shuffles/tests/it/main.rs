//! Tests of the public API.

mod conformance;
mod examples;
mod hands;
mod kernels;
mod parts;
mod routines;
mod support;
mod traces;
