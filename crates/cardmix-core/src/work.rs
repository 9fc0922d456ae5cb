//! What arithmetic on big numbers costs, so that a routine can refuse work before it starts.
//!
//! Work is counted by formula and never by the clock, so a limit is the same on every machine. A word
//! operation takes about a nanosecond.

/// Word operations to add, or to multiply by a word, a number of `bits` bits.
pub fn addition_cost(bits: f64) -> f64 {
    40.0 + bits / 32.0
}

/// Word operations to multiply two numbers of `bits` bits.
pub fn multiplication_cost(bits: f64) -> f64 {
    80.0 + 6.0 * (bits / 64.0).powf(1.6)
}
