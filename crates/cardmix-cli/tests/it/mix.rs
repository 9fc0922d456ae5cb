//! The verdicts of `mix`.
