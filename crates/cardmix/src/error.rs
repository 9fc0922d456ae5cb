use crate::{distance, events, mixing, perm, repeated, shuffles, sim};

/// The error of any module, so that one `?` serves them all. Its message is that of the error inside.
///
/// # Examples
/// ```
/// use cardmix::prelude::*;
///
/// fn enough(deck: &str, routine: &str) -> cardmix::Result<Option<u64>> {
///     let view = View::of_deck(&deck.parse()?);
///     Ok(Question::new(view, routine.parse()?).answer()?.enough)
/// }
///
/// assert_eq!(enough("52", "riffle")?, Some(7));
/// assert!(matches!(enough("52", "rifle"), Err(cardmix::Error::Shuffle(_))));
/// # Ok::<(), cardmix::Error>(())
/// ```
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// From [`perm`].
    #[error(transparent)]
    Perm(#[from] perm::Error),
    /// From [`shuffles`].
    #[error(transparent)]
    Shuffle(#[from] shuffles::Error),
    /// From [`distance`].
    #[error(transparent)]
    Distance(#[from] distance::Error),
    /// From [`repeated`].
    #[error(transparent)]
    Repeated(#[from] repeated::Error),
    /// From [`sim`].
    #[error(transparent)]
    Sim(#[from] sim::Error),
    /// From [`mixing`].
    #[error(transparent)]
    Mixing(#[from] mixing::Error),
    /// From [`events`].
    #[error(transparent)]
    Events(#[from] events::Error),
    /// From [`records`](crate::records).
    #[cfg(feature = "records")]
    #[error(transparent)]
    Records(#[from] crate::records::Error),
    /// From [`report`](crate::report).
    #[cfg(feature = "report")]
    #[error(transparent)]
    Report(#[from] crate::report::Error),
}

/// A result whose error is [`Error`], unless another is named.
pub type Result<T, E = Error> = std::result::Result<T, E>;
