//! What the engine needs to know of whatever the trials add up to.

use crate::error::Error;

/// What a batch of trials adds up to.
pub(crate) trait Total: Send + Sized {
    /// Adds the batch that comes next.
    fn absorb(&mut self, later: Self) -> Result<(), Error>;
}

impl<T: Total, const N: usize> Total for [T; N] {
    fn absorb(&mut self, later: Self) -> Result<(), Error> {
        self.iter_mut().zip(later).try_for_each(|(total, later)| total.absorb(later))
    }
}

impl<T: Send> Total for Vec<T> {
    fn absorb(&mut self, later: Self) -> Result<(), Error> {
        self.extend(later);
        Ok(())
    }
}

/// An interval's half width, and the standard deviation of one trial.
pub(crate) struct Width {
    pub(crate) half: f64,
    pub(crate) deviation: f64,
}
