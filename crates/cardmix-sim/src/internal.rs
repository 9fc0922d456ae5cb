//! Helpers for the other cardmix crates. Not part of the public API: they may change in any release.
