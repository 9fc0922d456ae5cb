//! Tests of recorded shuffles.
