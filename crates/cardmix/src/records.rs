//! Reads recorded card shuffles, in the forms that people keep, into an [`Audit`](crate::audit::Audit),
//! and players' deck lists into a [`DeckList`].

pub use cardmix_records::{DeckList, Error, Form, LeftOut, ListFormat, Reader, Reading, limits};
