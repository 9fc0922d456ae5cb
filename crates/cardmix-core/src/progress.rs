//! Long work tells a callback how far it has come, and the callback may cancel it.

use std::ops::ControlFlow;

/// How far some long work has come. Its callback returns [`ControlFlow::Break`] to cancel it.
///
/// # Examples
/// ```
/// use std::ops::ControlFlow;
/// # use cardmix_core::progress::{Progress, report};
///
/// let mut stop_halfway = |progress: Progress| {
///     if 2 * progress.done < progress.total { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
/// };
/// assert_eq!(report(&mut stop_halfway, 60, 100, "cancelled"), Err("cancelled"));
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Progress {
    /// Units finished, such as trials or rows.
    pub done: u64,
    /// Units expected. It may change as the work goes on.
    pub total: u64,
}

/// Calls `callback`, and gives `cancelled` if it breaks.
///
/// # Errors
/// `cancelled`.
pub fn report<E>(
    callback: &mut (impl FnMut(Progress) -> ControlFlow<()> + ?Sized),
    done: u64,
    total: u64,
    cancelled: E,
) -> Result<(), E> {
    if callback(Progress { done, total }).is_break() { Err(cancelled) } else { Ok(()) }
}
