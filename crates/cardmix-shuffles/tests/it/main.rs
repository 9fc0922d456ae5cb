//! Tests of the public API.

mod conformance;
mod examples;
mod kernels;
mod routines;
mod support;
