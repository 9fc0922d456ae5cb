use std::fmt;

/// A value found by simulation, with an interval that holds the truth at least as often as it says,
/// unless it [is approximate](Self::is_approximate).
///
/// It is serialised as its fields. To go on with a run later, store its summary instead, such as a
/// [`Mean`](crate::Mean).
///
/// # Examples
/// ```
/// use cardmix_engine::{Simulation, Trials};
/// use cardmix_shuffles::FisherYates;
///
/// let fair = Simulation::new(0..4usize, FisherYates::new());
/// let estimate = fair.proportion(&Trials::new(2_000), |cards| cards[0] == 0)?.estimate();
/// assert!(estimate.contains(0.25) && estimate.half_width() < 0.02);
/// assert_eq!((estimate.confidence, estimate.trials), (0.95, 2_000));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Estimate {
    /// The best guess.
    pub value: f64,
    /// The lower end of the interval, with any bias taken off.
    pub low: f64,
    /// The upper end of the interval, with any bias added.
    pub high: f64,
    /// How often such an interval holds the truth. Each end fails at most half of the rest.
    pub confidence: f64,
    /// The number of trials.
    pub trials: u64,
    /// The seed that reproduces it.
    pub seed: u64,
    /// Whether the interval supposes that no trial could be far beyond those that were seen. It may
    /// then hold less often than `confidence`, if rare and huge values carry much of the mean.
    pub is_approximate: bool,
}

impl Estimate {
    /// Whether `value` lies within the interval.
    pub fn contains(&self, value: f64) -> bool {
        self.low <= value && value <= self.high
    }

    /// Half the length of the interval.
    pub fn half_width(&self) -> f64 {
        (self.high - self.low) / 2.0
    }
}

/// What an estimator may do to the [`Estimate`] that a summary gave it.
pub trait Adjusted {
    /// The same estimate, marked as [approximate](Estimate::is_approximate).
    #[must_use]
    fn approximate(self) -> Self;

    /// The same estimate of something that is known to lie from `least` to `most`.
    #[must_use]
    fn within(self, least: f64, most: f64) -> Self;
}

impl Adjusted for Estimate {
    fn approximate(self) -> Self {
        Self { is_approximate: true, ..self }
    }

    fn within(self, least: f64, most: f64) -> Self {
        let [value, low, high] =
            [self.value, self.low, self.high].map(|end| end.max(least).min(most));
        Self { value: value.min(high).max(low), low: low.min(high), high: high.max(low), ..self }
    }
}

/// A precision, as in `{:.3}`, applies to all three numbers.
impl fmt::Display for Estimate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (number, after) in [(self.value, " ("), (self.low, " to "), (self.high, " at ")] {
            number.fmt(f)?;
            f.write_str(after)?;
        }
        let about = if self.is_approximate { "about " } else { "" };
        write!(f, "{about}{}%)", (self.confidence * 1e6).round() / 1e4)
    }
}
