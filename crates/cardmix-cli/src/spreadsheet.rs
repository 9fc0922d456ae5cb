//! A spreadsheet runs a cell that begins like a formula. A leading apostrophe keeps it text,
//! and the reader of recorded decks takes it off again.

use std::borrow::Cow;

fn looks_like_a_formula(text: &str) -> bool {
    text.trim_start_matches('\'').starts_with(['=', '+', '-', '@'])
}

pub(crate) fn as_text(text: &str) -> Cow<'_, str> {
    if looks_like_a_formula(text) { format!("'{text}").into() } else { text.into() }
}
