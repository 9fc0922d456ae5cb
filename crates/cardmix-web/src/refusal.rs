//! Bad input, and the field of the page beside which its message belongs.

use cardmix_core::scanner::excerpt;
use serde::Serialize;
use std::fmt::Display;

/// A field of the page. Those with a number are one of a list.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(tag = "field", content = "index", rename_all = "lowercase")]
pub(crate) enum Field {
    /// No one field is at fault.
    Page,
    Deck,
    Deal,
    Routine(usize),
    Threshold,
    Seconds,
    Grip,
    Moves,
    Move(usize),
    Times,
    Event,
    Condition(usize),
    Records,
    Start,
    Columns,
    Headings,
}

#[derive(Debug, Serialize)]
pub(crate) struct Refusal {
    #[serde(flatten)]
    pub(crate) field: Field,
    pub(crate) message: String,
}

impl Field {
    pub(crate) fn refuses(self, cause: impl Display) -> Refusal {
        Refusal { field: self, message: cause.to_string() }
    }

    /// The text of this field as a whole number from `least` to `most`.
    pub(crate) fn count(self, text: &str, least: usize, most: usize) -> Result<usize, Refusal> {
        let text = text.trim();
        let count = text.parse().ok().filter(|count| (least..=most).contains(count));
        count.ok_or_else(|| {
            let wanted = format!("write a whole number from {least} to {most}");
            match text {
                "" => self.refuses(wanted),
                _ => self.refuses(format!("{wanted}, not `{}`", excerpt(text))),
            }
        })
    }

    /// Refuses more of something than the page takes.
    pub(crate) fn within(self, what: &str, size: usize, limit: usize) -> Result<(), Refusal> {
        if size > limit {
            let advice = "The command line takes more";
            return Err(self.refuses(format!("this page takes at most {limit} {what}. {advice}")));
        }
        Ok(())
    }
}

/// Lays a library's error at a field.
pub(crate) trait Blame<T> {
    fn blame(self, field: Field) -> Result<T, Refusal>;
}

impl<T, E: Display> Blame<T> for Result<T, E> {
    fn blame(self, field: Field) -> Result<T, Refusal> {
        self.map_err(|error| field.refuses(error))
    }
}
