use crate::error::Error;
use crate::parse;
use crate::query::Query;
use crate::simulation::simulate;
use crate::syntax::{Condition, Measure};
use cardmix_engine::{Estimate, Trials};
use cardmix_perm::{Deck, Permutation};
use cardmix_shuffles::Shuffle;
use std::{fmt, str::FromStr};

/// A number that can be read off a shuffled deck.
///
/// KINDS is one label or more, in quotes if they hold spaces. Positions count from 1, and a range includes both its ends. The
/// notation is also the stored form.
///
/// | Notation | Value |
/// |---|---|
/// | `count(KINDS in 1..7)` | The cards of these kinds in these positions |
/// | `most(KINDS in 1..13)` | The most copies there of any one of these kinds |
/// | `position(KINDS)` | The position of the first such card |
/// | `run(KINDS)` | The longest unbroken run of such cards |
/// | `gap(KINDS, KINDS)` | The least distance between a card of the first and another card of the second; neighbours are at 1 |
/// | `neighbours` | The pairs of cards that lay side by side and still do, in either order |
///
/// # Examples
/// ```
/// use cardmix_events::Statistic;
/// use cardmix_perm::Permutation;
///
/// let longest: Statistic = "run(R)".parse()?;
/// assert_eq!(longest.value(&"(RBRRB)".parse()?, &Permutation::identity(5)?)?, 2);
/// # Ok::<(), cardmix_events::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Statistic(Measure);

impl Statistic {
    /// Its value once the cards of `deck` have been moved by `moves`, in O(n).
    ///
    /// # Errors
    /// If it names a label or a position that the deck lacks, if the two differ in size, or beyond
    /// [`MAX_CARDS`](crate::limits::MAX_CARDS).
    pub fn value(&self, deck: &Deck, moves: &Permutation) -> Result<usize, Error> {
        self.query(deck)?.outcome_after(moves)
    }

    pub(crate) fn query(&self, deck: &Deck) -> Result<Query, Error> {
        Query::new(deck, std::slice::from_ref(&self.0), None)
    }
}

/// Something that a shuffled deck may or may not show.
///
/// An event compares [statistics](Statistic) with whole numbers or with each other, by `<`, `<=`, `=`,
/// `!=`, `>=` or `>`. Comparisons may be chained, as in `2 <= count(land in 1..7) <= 4`. They are joined
/// by `not`, `and` and `or`, which bind in that order, and by brackets. The notation is also the stored
/// form. An [`Experiment`](crate::Experiment) gives the chance.
///
/// # Examples
/// ```
/// use cardmix_events::Event;
/// use cardmix_perm::Permutation;
///
/// let event: Event = "gap(A,A)=1 AND NOT (position(B)>1)".parse()?;
/// assert_eq!(event.to_string(), "gap(A, A) = 1 and not position(B) > 1");
/// assert!(event.holds(&"(BAAB)".parse()?, &Permutation::identity(4)?)?);
/// # Ok::<(), cardmix_events::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Event {
    condition: Condition,
    statistics: Vec<Measure>,
}

impl Event {
    /// Whether it holds once the cards of `deck` have been moved by `moves`, in O(n) for each statistic.
    ///
    /// # Errors
    /// As for [`Statistic::value`].
    ///
    /// # Examples
    /// ```
    /// use cardmix_events::Event;
    /// use cardmix_perm::Permutation;
    ///
    /// let ace_is_last: Event = "position(ace) = 3".parse()?;
    /// let top_to_bottom = Permutation::from_destinations([2, 0, 1])?;
    /// assert!(ace_is_last.holds(&"ace x x".parse()?, &top_to_bottom)?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn holds(&self, deck: &Deck, moves: &Permutation) -> Result<bool, Error> {
        Ok(self.query(deck)?.outcome_after(moves)? == Query::HOLDS)
    }

    /// Its chance after one `shuffle` of `deck`, by simulation, which takes a shuffle of your own too.
    /// The interval is Clopper and Pearson's, which holds for a rare event.
    ///
    /// # Errors
    /// If it names a label or a position that the deck lacks; beyond
    /// [`MAX_CARDS`](crate::limits::MAX_CARDS); or if the trials are not valid, cannot reach their
    /// precision, or are cancelled.
    ///
    /// # Examples
    /// ```
    /// use cardmix_events::Event;
    /// use cardmix_shuffles::{Riffle, Shuffle};
    /// use cardmix_engine::Trials;
    ///
    /// let stays_on_top: Event = "position(1) = 1".parse()?;
    /// let found = stays_on_top.estimate(&"52".parse()?, Riffle::new().times(7), &Trials::new(100_000))?;
    /// assert!(found.low > 1.0 / 52.0);
    /// # Ok::<(), cardmix_events::Error>(())
    /// ```
    pub fn estimate(
        &self,
        deck: &Deck,
        shuffle: impl Shuffle + Sync,
        trials: &Trials,
    ) -> Result<Estimate, Error> {
        Ok(simulate(&self.query(deck)?, shuffle, trials)?.estimate(Query::HOLDS))
    }

    pub(crate) fn query(&self, deck: &Deck) -> Result<Query, Error> {
        Query::new(deck, &self.statistics, Some(self.condition.clone()))
    }
}

impl FromStr for Statistic {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Ok(Self(parse::statistic(text)?))
    }
}

impl FromStr for Event {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let (condition, statistics) = parse::event(text)?;
        Ok(Self { condition, statistics })
    }
}

impl fmt::Display for Statistic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0.to_string())
    }
}

impl fmt::Display for Event {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.condition.notation(&self.statistics))
    }
}

impl fmt::Debug for Statistic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Statistic({self})")
    }
}

impl fmt::Debug for Event {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Event({self})")
    }
}

#[cfg(feature = "serde")]
cardmix_core::serde_as_text!(Statistic);

#[cfg(feature = "serde")]
cardmix_core::serde_as_text!(Event);
