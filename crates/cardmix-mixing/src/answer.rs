//! What a question gives: a row for each count, and the counts that matter, each labelled by how sure it is.

use crate::Value;
use crate::ranking::Crossing;
use crate::subject::Subject;
use crate::words::rough;
use cardmix_distance::{Metric, Obstacle};
use std::fmt;

/// The distance after one count of repeats.
///
/// # Examples
/// ```
/// use cardmix_estimate::View;
/// use cardmix_mixing::Question;
///
/// let question = Question::new(View::distinct(52), "riffle".parse()?).with_times([7]);
/// assert_eq!(question.answer()?.rows[0].to_string(), "7: 0.3341 (float, Bayer-Diaconis)");
/// # Ok::<(), cardmix_mixing::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Row {
    /// The repeats of the whole routine.
    pub times: u64,
    /// The distance from uniform.
    pub distance: Value,
    /// The best estimate of it, which lies within its range and is no bound. For bounds it comes from a
    /// learned test, and tends to be a little low. It is `None` only for a value beyond `f64`, or
    /// where one method was asked for and gives only an upper end.
    pub estimate: Option<f64>,
    /// How it was found. For bounds it names the lower end's method and then the upper's.
    pub method: String,
    /// How often the range holds, if it rests on simulation.
    pub confidence: Option<f64>,
    /// Whether that confidence is only approximate, as for an
    /// [`Estimate`](cardmix_engine::Estimate::is_approximate).
    pub is_approximate: bool,
}

impl Row {
    /// The estimate to the few digits that it deserves, if the distance has no value of its own.
    pub fn estimate_in_words(&self) -> Option<String> {
        self.estimate.filter(|_| self.distance.value().is_none()).map(rough)
    }
}

impl fmt::Display for Row {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.times, self.distance)?;
        if let Some(estimate) = self.estimate_in_words() {
            write!(f, ", about {estimate}")?;
        }
        write!(f, " ({}, {})", self.distance.kind(), self.method)
    }
}

/// The counts for one level of distance.
///
/// # Examples
/// ```
/// use cardmix_estimate::View;
/// use cardmix_mixing::Question;
///
/// let answer = Question::new(View::distinct(52), "riffle".parse()?).answer()?;
/// let counts: Vec<_> = answer.milestones.iter().map(|level| (level.threshold, level.about)).collect();
/// assert_eq!(counts, [(0.5, Some(7)), (0.1, Some(9)), (0.01, Some(13))]);
/// # Ok::<(), cardmix_mixing::Error>(())
/// ```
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
    /// The best estimate of the least count that is enough.
    pub about: Option<u64>,
}

/// The leftover pattern that most gives a shuffle away. Its two chances are simulated, on other trials
/// than those that chose it, and differ beyond doubt.
///
/// # Examples
/// ```
/// use cardmix_estimate::View;
/// use cardmix_mixing::Question;
///
/// let hand = View::of_both(&"land^24 spell^36".parse()?, &"hand^7 rest^53".parse()?)?;
/// let tell = Question::new(hand, "riffle".parse()?).answer()?.tell.unwrap();
/// assert!(tell.sentence.starts_with("After 1 riffle, the chance that `hand` holds 4 or more `land` is"));
/// assert!(tell.chance > tell.fair + 0.15);
/// # Ok::<(), cardmix_mixing::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Tell {
    /// The repeats after which it was measured: the last count that is too few, or 1 if that is 0.
    pub times: u64,
    /// The pattern and its chances, in a player's words.
    pub sentence: String,
    /// Its chance after the shuffling.
    pub chance: f64,
    /// Its chance with a fair deck.
    pub fair: f64,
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
/// assert!(answer.to_string().contains(&answer.verdict()));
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
    /// The best estimate of the least count that is enough, from `at_least` to `enough`. It is no bound.
    /// It is `None` if the cards never mix or nothing can be said, as in another metric than total
    /// variation where the two ends differ.
    pub about: Option<u64>,
    /// How often all the rows, counts and milestones hold together, if `enough` or `at_least` rests on
    /// simulation.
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
    /// Where the best estimates may be blind, or are extrapolated, a sentence or two each.
    pub caveats: Vec<&'static str>,
    /// The counts for 0.5, 0.1 and 0.01; none if the cards never mix. Only the threshold gets costly
    /// upper ends, so a question with that threshold may prove a lower count enough.
    pub milestones: Vec<Milestone>,
    /// What most gives the shuffle away, if anything was found.
    pub tell: Option<Tell>,
    /// Whether all the work was done. An answer that was read earlier holds just as well.
    pub is_finished: bool,
    pub(crate) subject: Subject,
    /// For a ranking: the distance around `about`, and the standard error of the first row's estimate.
    pub(crate) crossing: Option<Crossing>,
    pub(crate) first_row_error: f64,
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
