//! Tests of the public API.

mod conformance;
mod examples;
mod hands;
mod kernels;
mod routines;
mod support;
