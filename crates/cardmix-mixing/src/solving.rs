//! A question that is being answered.

use crate::search::Search;
use crate::{Answer, Error};
use std::fmt;
use std::time::Duration;

/// A [`Question`](crate::Question) that is answered a slice of work at a time. It needs no thread and no
/// clock, and its [`answer`](Self::answer) holds at its confidence whenever it is read.
///
/// The finished answer is the one that [`Question::answer`](crate::Question::answer) gives, however the
/// work was sliced.
///
/// # Examples
/// ```
/// use cardmix_estimate::View;
/// use cardmix_mixing::Question;
/// use std::time::Duration;
///
/// let mut solving = Question::new(View::distinct(20), "mash".parse()?).quick().start()?;
/// while !solving.is_finished() {
///     solving.refine(Duration::from_millis(50))?;
///     println!("{}", solving.answer().verdict());
/// }
/// assert!(solving.answer().about.is_some());
/// # Ok::<(), cardmix_mixing::Error>(())
/// ```
pub struct Solving(pub(crate) Search);

impl Solving {
    /// Does about as much work as one ordinary core does in `slice`, and always some, unless it is finished.
    ///
    /// The work is counted by formula. It goes in turns, most of which take a tenth of a second or less.
    /// One exact walk, or one run of a simulation that gives both ends, is not divided, and may take a
    /// second or more.
    ///
    /// # Errors
    /// If a fraction that was asked for cannot be had, or the question's progress callback cancels.
    /// After a cancellation the answer still holds, and the work may go on, though it may then end
    /// with other simulated values.
    pub fn refine(&mut self, slice: Duration) -> Result<(), Error> {
        let end = self.0.solver.budget.spent() + slice.as_nanos() as f64;
        loop {
            self.0.take_turn()?;
            if self.is_finished() || self.0.solver.budget.spent() >= end {
                return Ok(());
            }
        }
    }

    /// Whether there is no more work to do.
    pub fn is_finished(&self) -> bool {
        self.0.is_finished()
    }

    /// The answer so far. Before any work it says only that nothing is known.
    pub fn answer(&self) -> Answer {
        self.0.answer()
    }
}

/// Whether the best estimates are made, and all the work that is left seeks a proof.
pub fn is_proving(solving: &Solving) -> bool {
    solving.0.is_proving()
}

impl fmt::Debug for Solving {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Solving").field("is_finished", &self.is_finished()).finish_non_exhaustive()
    }
}
