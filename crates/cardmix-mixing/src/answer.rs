use crate::Value;
use crate::subject::Subject;
use cardmix_distance::{Metric, Obstacle};
use std::fmt;

/// The distance after one count of repeats.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Row {
    /// The repeats of the whole routine.
    pub times: u64,
    /// The distance from uniform.
    pub distance: Value,
    /// How it was found. For bounds it names the lower end's method and then the upper's.
    pub method: String,
    /// How often the range holds, if it rests on simulation.
    pub confidence: Option<f64>,
    /// Whether that confidence is only approximate, as for an
    /// [`Estimate`](cardmix_engine::Estimate::is_approximate).
    pub is_approximate: bool,
}

impl fmt::Display for Row {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {} ({}, {})", self.times, self.distance, self.distance.kind(), self.method)
    }
}

/// The counts for one level of distance.
#[derive(Debug, Clone, Copy, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Milestone {
    /// The level.
    pub threshold: f64,
    /// A count that is enough for it, if one is known.
    pub enough: Option<u64>,
    /// One more than the greatest count that was found not to be.
    pub at_least: u64,
}

/// The answer to a [`Question`](crate::Question).
///
/// `enough` and `at_least` are searched for among all counts, not only those of the rows.
///
/// # Examples
/// ```
/// use cardmix_estimate::View;
/// use cardmix_mixing::Question;
///
/// let answer = Question::new(View::distinct(52), "riffle".parse()?).answer()?;
/// assert_eq!(answer.verdict(), "7 riffles are enough for a total variation of at most 0.5.");
/// assert!(answer.to_string().ends_with(&answer.verdict()));
/// # Ok::<(), cardmix_mixing::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Answer {
    /// The number of cards.
    pub cards: usize,
    /// The metric.
    pub metric: Metric,
    /// The distance that counts as mixed.
    pub threshold: f64,
    /// The rows, by rising count.
    pub rows: Vec<Row>,
    /// The least count whose upper end is within the threshold, if one is known.
    pub enough: Option<u64>,
    /// One more than the greatest count whose lower end was found above the threshold. If the
    /// distance never rises, no smaller count is enough. With an obstacle it only reflects the counts
    /// that were tried.
    pub at_least: u64,
    /// How often `enough`, `at_least` and the milestones all hold, if either count rests on
    /// simulation. That is asked of them however many rows were looked at, so a row's own range may
    /// just clear the threshold and yet decide nothing.
    pub confidence: Option<f64>,
    /// Whether that confidence is only approximate.
    pub is_approximate: bool,
    /// Whether one more repeat never raises the distance. With a deck and a deal together it can, so
    /// the search may then skip a count that is enough, and `at_least` may exceed `enough`.
    pub is_monotone: bool,
    /// Why the outcome never stays within the threshold, if that is proved for this view.
    pub obstacle: Option<Obstacle>,
    /// Whether the cards' facings count as part of the outcome, as they do for distinct cards that
    /// a step turns over.
    pub counts_facings: bool,
    /// What would tighten the rows, if any is only bounded or the count is not settled.
    pub advice: Option<&'static str>,
    /// The counts for 0.5, 0.1 and 0.01, as far as they were found along the way; none if the cards
    /// never mix. A question with that threshold may narrow them.
    pub milestones: Vec<Milestone>,
    pub(crate) subject: Subject,
}

impl Answer {
    /// The routine in its notation, or `custom` for a shuffle of your own.
    pub fn shuffle(&self) -> &str {
        &self.subject.shuffle
    }

    /// The deck in its notation, if its [view](cardmix_estimate::View::deck) has one.
    pub fn deck(&self) -> Option<&str> {
        self.subject.deck.as_deref()
    }

    /// The deal in its notation, if its [view](cardmix_estimate::View::deal) has one.
    pub fn deal(&self) -> Option<&str> {
        self.subject.deal.as_deref()
    }
}
