//! Text that may be an event or a statistic, as front ends take it.

use crate::{Error, Event, Statistic};
use std::str::FromStr;

/// What a user asks about: whether something happens, or the whole law of a number.
#[derive(Debug, Clone)]
pub enum EventOrStatistic {
    /// It happens or it does not.
    Event(Event),
    /// It has a value.
    Statistic(Statistic),
}

impl FromStr for EventOrStatistic {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        // Of two faults, the one that is further on belongs to the likelier reading.
        let column =
            |error: &Error| if let Error::Parse { column, .. } = error { *column } else { 0 };
        match (text.parse(), text.parse()) {
            (Ok(statistic), _) => Ok(Self::Statistic(statistic)),
            (_, Ok(event)) => Ok(Self::Event(event)),
            (Err(first), Err(second)) => Err(std::cmp::max_by_key(first, second, column)),
        }
    }
}
