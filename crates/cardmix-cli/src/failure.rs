use cardmix::{distance, events, mixing, perm, records, repeated, report, shuffles, sim};
use std::io;

#[derive(Debug, thiserror::Error)]
pub(crate) enum Failure {
    #[error("{0}")]
    Input(String),
    #[error("cannot write the results: {0}")]
    Output(#[from] io::Error),
    #[error("{0}")]
    Other(String),
}

/// The libraries fail only over what they were given.
macro_rules! bad_input {
    ($($error:ty),*) => {$(
        impl From<$error> for Failure {
            fn from(error: $error) -> Self {
                Self::Input(error.to_string())
            }
        }
    )*};
}

bad_input!(
    perm::Error,
    shuffles::Error,
    distance::Error,
    repeated::Error,
    sim::Error,
    mixing::Error,
    events::Error,
    records::Error,
    report::Error
);
