//! Each recursion against brute force, and against published figures.

mod dealing;
mod distances;
mod first_order;
mod one_riffle;
mod polynomials;
mod support;
