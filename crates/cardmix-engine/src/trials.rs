use crate::error::{Error, within};
use crate::limits::MAX_TRIALS;
use crate::seeding::scramble;
use cardmix_distance::Progress;
use std::ops::{ControlFlow, Range, RangeInclusive};
use std::{fmt, sync::Arc};

/// Which trials to run: how many, from what seed, and at what confidence.
///
/// Each trial draws from its own generator, made from the seed and its number. The values are
/// checked when the run starts.
///
/// # Examples
/// ```
/// use cardmix_engine::Trials;
/// use std::ops::ControlFlow;
///
/// let trials = Trials::to_precision(0.001).with_seed(7).with_progress(|progress| {
///     eprintln!("{} of {}", progress.done, progress.total);
///     ControlFlow::Continue(())
/// });
/// assert_eq!(trials.confidence(), 0.95);
/// ```
#[derive(Clone)]
#[must_use]
pub struct Trials {
    pub(crate) extent: Extent,
    pub(crate) seed: u64,
    pub(crate) confidence: f64,
    pub(crate) progress: Option<Arc<Callback>>,
}

type Callback = dyn Fn(Progress) -> ControlFlow<()> + Send + Sync;

#[derive(Debug, Clone)]
pub(crate) enum Extent {
    Range(Range<u64>),
    Precision(f64),
}

impl Trials {
    /// `count` trials, with seed 0 and 95% confidence.
    pub fn new(count: u64) -> Self {
        Self::numbered(0..count)
    }

    /// The trials with these numbers. Summaries of disjoint ranges merge into exactly the summary of
    /// their union, so a large run can be spread over machines.
    pub fn numbered(range: Range<u64>) -> Self {
        Self { extent: Extent::Range(range), seed: 0, confidence: 0.95, progress: None }
    }

    /// As many trials as bring each interval's half width down to `half_width`, up to
    /// [`MAX_PRECISION_TRIALS`](crate::limits::MAX_PRECISION_TRIALS).
    ///
    /// The interval is the one for the count at which the run stopped. That count depends a little
    /// on the values, so only a fixed count gives the confidence exactly.
    ///
    /// # Examples
    /// ```
    /// use cardmix_engine::{Simulation, Trials};
    /// use cardmix_shuffles::FisherYates;
    ///
    /// let fair = Simulation::new(0..4usize, FisherYates::new());
    /// let stays_on_top = fair.proportion(&Trials::to_precision(0.02), |cards| cards[0] == 0)?;
    /// assert!(stays_on_top.estimate().half_width() <= 0.02);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn to_precision(half_width: f64) -> Self {
        Self { extent: Extent::Precision(half_width), ..Self::new(0) }
    }

    /// The same trials from another seed.
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// The same trials, with intervals that hold this often: from 0.5 to 1 − 10⁻¹².
    pub fn with_confidence(self, confidence: f64) -> Self {
        Self { confidence, ..self }
    }

    /// The same trials, with a callback that is told of progress and may cancel the run. It is
    /// called on the caller's thread, before each of some forty rounds of trials.
    pub fn with_progress(
        self,
        callback: impl Fn(Progress) -> ControlFlow<()> + Send + Sync + 'static,
    ) -> Self {
        Self { progress: Some(Arc::new(callback)), ..self }
    }

    /// The seed.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// How often the intervals hold.
    pub fn confidence(&self) -> f64 {
        self.confidence
    }
}

/// What an estimator that works in stages needs of its [`Trials`].
pub trait Stages {
    /// Whether they are valid.
    ///
    /// # Errors
    /// If the count, the precision or the confidence is not.
    fn check(&self) -> Result<(), Error>;

    /// About how many trials there will be, if one has this standard deviation.
    fn expected(&self, deviation: f64) -> u64;

    /// `count` trials for a preparatory stage, which share no draws with these or another stage.
    fn stage(&self, stage: u64, count: u64) -> Trials {
        self.numbered_stage(stage, 0..count)
    }

    /// The trials with these numbers, of such a stage.
    fn numbered_stage(&self, stage: u64, numbers: Range<u64>) -> Trials;

    /// The same trials, with intervals that fail half as often.
    fn with_half_the_risk(&self) -> Trials;
}

impl Stages for Trials {
    fn with_half_the_risk(&self) -> Trials {
        self.clone().with_confidence(f64::midpoint(self.confidence, 1.0).min(*CONFIDENCES.end()))
    }

    fn check(&self) -> Result<(), Error> {
        check_confidence(self.confidence)?;
        match &self.extent {
            Extent::Range(range) if range.is_empty() => {
                Err(Error::invalid("a simulation needs at least 1 trial, not 0"))
            }
            Extent::Range(range) => within("trials", range.end, MAX_TRIALS, "use fewer"),
            Extent::Precision(width) if *width > 0.0 => Ok(()),
            Extent::Precision(width) => {
                Err(Error::invalid(format!("a precision must be a positive number, not {width}")))
            }
        }
    }

    fn expected(&self, deviation: f64) -> u64 {
        match &self.extent {
            Extent::Range(range) => range.end - range.start,
            Extent::Precision(width) => (4.0 * deviation / width).powi(2) as u64,
        }
    }

    fn numbered_stage(&self, stage: u64, numbers: Range<u64>) -> Self {
        Self {
            extent: Extent::Range(numbers),
            seed: scramble(self.seed ^ scramble(stage.wrapping_add(1))),
            ..self.clone()
        }
    }
}

/// The confidences that an interval may have.
pub(crate) const CONFIDENCES: RangeInclusive<f64> = 0.5..=0.999_999_999_999;

pub(crate) fn check_confidence(confidence: f64) -> Result<(), Error> {
    if !CONFIDENCES.contains(&confidence) {
        return Err(Error::invalid(format!(
            "a confidence must be from 0.5 to 0.999999999999, not {confidence}"
        )));
    }
    Ok(())
}

impl fmt::Debug for Trials {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Trials")
            .field("extent", &self.extent)
            .field("seed", &self.seed)
            .field("confidence", &self.confidence)
            .finish_non_exhaustive()
    }
}
