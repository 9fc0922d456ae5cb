//! How many trials a simulation gets when the user names no number.
//!
//! Each purpose has a count that is plenty, and an amount of work that is a short wait. It gets
//! whichever is less.

/// What a simulation is for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum UsualTrials {
    /// The chance of an event, whose work is in nanoseconds, as is that of the next three.
    Event,
    /// The chance of one order, by counting it.
    CountedOrder,
    /// The same, from estimates of it.
    EstimatedOrder,
    /// One row of distances.
    Distance,
    /// The score of a game, in cards that are moved or looked at.
    Game,
}

impl UsualTrials {
    /// The count that is plenty.
    pub const fn most(self) -> u64 {
        match self {
            // That gives about three decimals, and sees a chance of 1 in 100,000.
            Self::Event | Self::CountedOrder => 1_000_000,
            Self::EstimatedOrder => 20_000,
            // That brings an interval to about ±0.003.
            Self::Distance => 200_000,
            Self::Game => 100_000,
        }
    }

    /// The work that is a short wait: a few seconds of one core, or less for one row of many.
    pub const fn work(self) -> f64 {
        match self {
            // The fair chance may need a simulation too.
            Self::Event => 8e8,
            Self::Game => 1e9,
            Self::CountedOrder | Self::EstimatedOrder => 4e9,
            Self::Distance => 5e8,
        }
    }

    /// The trials, if each takes this work.
    pub fn at(self, work_of_one: f64) -> u64 {
        ((self.work() / work_of_one) as u64).clamp(1, self.most())
    }
}
