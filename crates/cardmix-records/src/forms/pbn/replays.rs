//! Tells a board that is played at another table from a deal that was dealt twice.
//!
//! One repeat is enough to fail an audit, so a deal counts again only where its board or its date
//! plainly differs from every earlier one. What a game leaves unsaid could be anything.

use crate::labels::fingerprint;
use foldhash::HashMap;
use itertools::Itertools;
use std::hash::BuildHasher;

/// Deals that are remembered, at the least. One event has far fewer.
pub(super) const REMEMBERED_DEALS: usize = 1 << 17;

/// Occasions that are remembered of one deal. So many repeats have long since failed the audit.
const REMEMBERED_OCCASIONS: usize = 8;

const DIGITS_OF_A_YEAR: usize = 4;

/// The board and date of a game, as a fingerprint of each part that is known.
#[derive(Clone, Copy, Default)]
pub(super) struct BoardAndDate {
    board: Option<u64>,
    year: Option<u64>,
    month: Option<u64>,
    day: Option<u64>,
    /// A date that does not begin with its year, so that its day cannot be told from its month.
    other_date: Option<u64>,
}

/// The runs of digits in a value, in which `?` is a digit that is not known.
fn numbers(value: &str) -> impl Iterator<Item = &str> {
    value.split(|mark: char| !mark.is_ascii_digit() && mark != '?').filter(|run| !run.is_empty())
}

/// A value is known by its numbers if it has any, so that `07`, `7` and `7 closed` are one board.
fn known(value: &str) -> Option<u64> {
    if value.contains('?') || !value.contains(char::is_alphanumeric) {
        return None;
    }
    if numbers(value).next().is_none() {
        return Some(fingerprint(&value.to_lowercase()));
    }
    Some(fingerprint(&numbers(value).map(|number| number.trim_start_matches('0')).join(".")))
}

impl BoardAndDate {
    pub(super) fn new(board: &str, date: &str) -> Self {
        let occasion = Self { board: known(board), ..Self::default() };
        let mut parts = numbers(date);
        match parts.next() {
            Some(year) if year.len() == DIGITS_OF_A_YEAR => Self {
                year: known(year),
                month: parts.next().and_then(known),
                day: parts.next().and_then(known),
                ..occasion
            },
            Some(_) => Self { other_date: known(date), ..occasion },
            None => occasion,
        }
    }

    pub(super) fn has_board(&self) -> bool {
        self.board.is_some()
    }

    /// All that is known of the two, if they may be the same.
    fn joined(self, other: Self) -> Option<Self> {
        let join = |ours: Option<u64>, theirs: Option<u64>| match (ours, theirs) {
            (Some(ours), Some(theirs)) if ours != theirs => None,
            _ => Some(ours.or(theirs)),
        };
        Some(Self {
            board: join(self.board, other.board)?,
            year: join(self.year, other.year)?,
            month: join(self.month, other.month)?,
            day: join(self.day, other.day)?,
            other_date: join(self.other_date, other.other_date)?,
        })
    }
}

/// The occasions of each deal, by its fingerprint, in two generations so that memory stays bounded.
#[derive(Default)]
pub(super) struct Played {
    newer: HashMap<u64, Vec<BoardAndDate>>,
    older: HashMap<u64, Vec<BoardAndDate>>,
    pub(super) has_forgotten: bool,
}

impl Played {
    /// Notes a game. If it may be an earlier board played again, gives what is known of that board.
    pub(super) fn add(&mut self, cards: &[usize], occasion: BoardAndDate) -> Option<BoardAndDate> {
        let deal = foldhash::quality::FixedState::default().hash_one(cards);
        if self.newer.len() == REMEMBERED_DEALS {
            self.has_forgotten |= !self.older.is_empty();
            self.older = std::mem::take(&mut self.newer);
        }
        let earlier = || self.older.remove(&deal).unwrap_or_else(|| Vec::with_capacity(1));
        let occasions = self.newer.entry(deal).or_insert_with(earlier);
        for earlier in occasions.iter_mut() {
            if let Some(joined) = earlier.joined(occasion) {
                *earlier = joined;
                return Some(joined);
            }
        }
        if occasions.len() == REMEMBERED_OCCASIONS {
            occasions.remove(0);
        }
        occasions.push(occasion);
        None
    }
}
