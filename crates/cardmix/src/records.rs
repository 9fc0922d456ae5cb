//! Reads recorded card shuffles, in the forms that people keep, into an [`Audit`](crate::audit::Audit).

pub use cardmix_records::{Error, Form, Reader, Reading, limits};
