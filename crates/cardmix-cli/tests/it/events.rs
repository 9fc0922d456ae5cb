//! `chance --event` and `play`.
