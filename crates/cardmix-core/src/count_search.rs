//! Finds the least count that passes a test which, once passed, stays passed.

/// The first few counts are all tried, since small answers are the commonest.
const UNIT_STEPS: u64 = 6;

/// Later steps are this share of the way already come. Many tests cost in step with the count, so
/// overshooting is dearer than a few more probes.
const STEP_DIVISOR: u64 = 3;

/// Where to look.
///
/// # Examples
/// ```
/// use cardmix_core::count_search::CountSearch;
///
/// let riffles = CountSearch::exact(0, 60).first(|count| Ok::<_, ()>(1u64 << count >= 52));
/// assert_eq!(riffles, Ok(Some(6)));
/// ```
#[derive(Debug, Clone, Copy)]
pub struct CountSearch {
    /// The least count that might pass.
    pub from: u64,
    /// The greatest count that is tried.
    pub horizon: u64,
    /// The result may be above the least by this share of itself.
    pub slack: f64,
}

impl CountSearch {
    /// Exactly the least count from `from` to `horizon`.
    pub fn exact(from: u64, horizon: u64) -> Self {
        Self { from, horizon, slack: 0.0 }
    }

    /// The count, or `None` if even the horizon fails.
    ///
    /// # Errors
    /// Those of `passes`.
    pub fn first<E>(
        self,
        mut passes: impl FnMut(u64) -> Result<bool, E>,
    ) -> Result<Option<u64>, E> {
        let mut low = self.from;
        let mut high = self.from;
        while !passes(high)? {
            if high >= self.horizon {
                return Ok(None);
            }
            low = high + 1;
            let stride = (low - self.from).saturating_sub(UNIT_STEPS) / STEP_DIVISOR;
            high = low.saturating_add(stride + (self.slack * low as f64) as u64).min(self.horizon);
        }
        while (high - low) as f64 > self.slack * high as f64 {
            let middle = low.midpoint(high);
            if passes(middle)? { high = middle } else { low = middle + 1 }
        }
        Ok(Some(high))
    }
}
