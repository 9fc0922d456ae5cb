//! The public faces of what is asked. Both hold only notation, and meet a deck when they are used.

use crate::error::Error;
use crate::parse;
use crate::query::Query;
use crate::simulation::{Simulated, count_outcomes};
use crate::syntax::Asked;
use cardmix_engine::{Estimate, Trials};
use cardmix_perm::{Deal, Deck, Permutation};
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
/// | `fixed` | The positions that hold the kind of card that they began with |
/// | `turned(1..10)` | The cards in these positions that lie turned |
/// | `count(a in 1..5) + 2*count(b in 1..5) - 1` | A sum, with whole weights |
/// | `run(R) given position(R) = 1` | The same, among the shuffles in which an [`Event`] holds |
///
/// Positions may be a list, as in `1,5,9..12`. With a [deal](crate::Experiment::with_deal) they may be hands, as in `N,S`.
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
pub struct Statistic(pub(crate) Asked);

impl Statistic {
    /// Its value once the cards of `deck` have been moved by `moves`, in O(n).
    ///
    /// # Errors
    /// If it names a hand, or a label or a position that the deck lacks; if the two differ in size; if its
    /// `given` condition fails; if the value is below 0; or beyond the [`limits`](crate::limits).
    pub fn value(&self, deck: &Deck, moves: &Permutation) -> Result<usize, Error> {
        Self::unsigned(self.signed_value(deck, moves)?, "signed_value")
    }

    /// The same for any statistic, such as a difference, whose value may be below 0.
    ///
    /// # Errors
    /// As for [`value`](Self::value), but for that.
    pub fn signed_value(&self, deck: &Deck, moves: &Permutation) -> Result<i64, Error> {
        Query::new(deck, None, &self.0)?.value_after(moves)
    }

    pub(crate) fn unsigned(value: i64, instead: &str) -> Result<usize, Error> {
        value.try_into().map_err(|_| {
            Error::invalid(format!("the statistic takes the value {value}, so use `{instead}`"))
        })
    }
}

/// Something that a shuffled deck may or may not show.
///
/// An event compares [statistics](Statistic) with whole numbers or with each other, by `<`, `<=`, `=`,
/// `!=`, `>=` or `>`. Comparisons may be chained, as in `2 <= count(land in 1..7) <= 4`. They are joined
/// by `not`, `and` and `or`, which bind in that order, and by brackets. `A given B` is A among the shuffles
/// in which B holds. The notation is also the stored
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
pub struct Event(pub(crate) Asked);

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
        Ok(Query::new(deck, None, &self.0)?.value_after(moves)? == 1)
    }

    /// Its chance after one `shuffle` of `deck`, by simulation, which takes a shuffle of your own too.
    /// The interval is Clopper and Pearson's, which holds for a rare event. With `given`, the estimate's
    /// trials are those that met the condition.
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
        let query = Query::new(deck, None, &self.0)?;
        Ok(Simulated::new(&query, count_outcomes(&query, shuffle, trials)?, trials)?
            .seen
            .estimate(Query::HOLDS))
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
        Ok(Self(parse::event(text)?))
    }
}

impl fmt::Display for Statistic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.0, f)
    }
}

impl fmt::Display for Event {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.0, f)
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

/// Whether the deck and the deal have all that an event names.
///
/// # Errors
/// If they lack a label, a position or a hand, or the event is beyond the [`limits`](crate::limits).
pub fn check(event: &Event, deck: &Deck, deal: Option<&Deal>) -> Result<(), Error> {
    Query::new(deck, deal, &event.0).map(drop)
}
