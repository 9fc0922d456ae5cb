//! What the engine needs to know of whatever the trials add up to.

use crate::error::Error;

/// What a batch of trials adds up to.
pub trait Total: Send + Sized {
    /// Adds the batch that comes next.
    ///
    /// # Errors
    /// If the total would pass a limit.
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
#[derive(Debug, Clone, Copy)]
pub struct Width {
    /// Half the length of the interval.
    pub half: f64,
    /// The standard deviation.
    pub deviation: f64,
}
