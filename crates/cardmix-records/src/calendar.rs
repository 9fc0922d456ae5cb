//! Days of the year, which a lottery draws and which must not be sorted by their spelling.

use crate::labels::number;

const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];

/// Fewer letters do not tell June from July.
const SHORTEST_MONTH: usize = 3;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Day {
    month: usize,
    day: u64,
}

impl Day {
    /// Reads a label such as `Sep_14`, `September_14` or `14-Sep`.
    pub(crate) fn named(label: &str) -> Option<Self> {
        let label = label.to_lowercase();
        let mut words = label.split(['_', '-', '.', '/']).filter(|word| !word.is_empty());
        let (first, second) = (words.next()?, words.next()?);
        if words.next().is_some() {
            return None;
        }
        Self::of(first, second).or_else(|| Self::of(second, first))
    }

    fn of(month: &str, day: &str) -> Option<Self> {
        let is_named = |name: &&str| month.len() >= SHORTEST_MONTH && name.starts_with(month);
        Some(Self { month: MONTHS.iter().position(is_named)?, day: number(day)? })
    }
}
