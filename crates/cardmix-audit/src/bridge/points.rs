//! High-card points: 4 for an ace, 3 for a king, 2 for a queen and 1 for a jack.
//!
//! The four hands share 40 points, so they are not independent. Every test here sums a score of the
//! whole board, and takes its law from the exact joint law of the four hands' points.

use super::patterns::{HAND, SUITS};
use super::{CARDS, SEATS, SIDES, Seats, furthest, names};
use crate::fair::count_test;
use crate::finding::Finding;
use crate::laws::CountLaw;
use crate::laws::tails::binomial_two_sided;
use itertools::iproduct;
use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::sync::LazyLock;

/// The points of each rank, in the order of the start.
const POINTS_OF_RANK: [usize; HAND] = [4, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 2, 3];

const AVERAGE_HAND: usize = 10;
const AVERAGE_SIDE: usize = 20;

/// The least points that a filter might ask of a board's best hand: from an opening bid to 2♣.
const STRONG: RangeInclusive<usize> = 12..=22;

/// The most points of a hand that a filter might throw out as too dull to hold.
const WEAK: RangeInclusive<usize> = 2..=7;

/// The chance of each way to share the points.
static FAIR_POINTS: LazyLock<Vec<(Seats, f64)>> = LazyLock::new(|| {
    // 1. Deal the sixteen honours one by one. Each goes to a seat in proportion to its empty places.
    let mut states = BTreeMap::from([(Honours::default(), 1.0)]);
    let honours = POINTS_OF_RANK.into_iter().filter(|&points| points > 0);
    for (dealt, (points, _suit)) in iproduct!(honours, 0..SUITS).enumerate() {
        let mut next = BTreeMap::new();
        for (held, chance) in states {
            for seat in (0..SEATS.len()).filter(|&seat| usize::from(held.cards[seat]) < HAND) {
                let places = HAND - usize::from(held.cards[seat]);
                let mut after = held;
                after.cards[seat] += 1;
                after.points[seat] += points as u8;
                *next.entry(after).or_default() += chance * places as f64 / (CARDS - dealt) as f64;
            }
        }
        states = next;
    }

    // 2. Forget how many honours made each seat's points.
    let mut chances = BTreeMap::new();
    for (held, chance) in states {
        *chances.entry(held.points.map(usize::from)).or_default() += chance;
    }
    Vec::from_iter(chances)
});

/// The honours that each seat has been dealt so far, and their points.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Honours {
    cards: [u8; 4],
    points: [u8; 4],
}

fn north_south(points: Seats) -> usize {
    points[0] + points[2]
}

fn strongest(points: Seats) -> usize {
    points.into_iter().fold(0, usize::max)
}

fn weakest(points: Seats) -> usize {
    points.into_iter().fold(usize::MAX, usize::min)
}

/// What is kept of the boards' points.
#[derive(Clone, Default)]
pub(super) struct Points {
    boards: BTreeMap<Seats, u64>,
    /// The side that had more points, on the latest board where one had.
    stronger_side: Option<usize>,
    /// The later such boards, and those of them on which it was the other side's turn.
    turns: u64,
    changes: u64,
}

impl Points {
    pub(super) fn add(&mut self, holders: &[usize; CARDS]) {
        let mut points = Seats::default();
        for (card, &seat) in holders.iter().enumerate() {
            points[seat] += POINTS_OF_RANK[card % HAND];
        }
        *self.boards.entry(points).or_default() += 1;
        if north_south(points) != AVERAGE_SIDE {
            let side = usize::from(north_south(points) < AVERAGE_SIDE);
            if let Some(last) = self.stronger_side.replace(side) {
                self.turns += 1;
                self.changes += u64::from(side != last);
            }
        }
    }

    pub(super) fn tests(&self) -> Vec<Finding> {
        vec![
            furthest((0..SEATS.len()).map(|seat| self.seat_test(seat))),
            self.side_test(),
            self.spread_test(),
            furthest((0..SEATS.len()).map(|seat| self.seat_spread_test(seat))),
            self.side_spread_test(),
            self.strongest_test(),
            furthest(STRONG.map(|least| self.strong_boards_test(least))),
            furthest(WEAK.map(|most| self.weak_boards_test(most))),
            self.turns_test(),
        ]
    }

    fn test(&self, name: &'static str, score: impl Fn(Seats) -> usize) -> Finding {
        let law = CountLaw::of_scores(
            FAIR_POINTS.iter().map(|&(points, chance)| (score(points), chance)),
        );
        let sum = self.boards.iter().map(|(&points, &boards)| score(points) as f64 * boards as f64);
        count_test(name, &law, self.boards.values().sum(), sum.sum())
    }

    fn seat_test(&self, seat: usize) -> Finding {
        let finding = self.test(names::SEAT_POINTS, |points| points[seat]);
        let (seat, mean) = (SEATS[seat], finding.test.observed);
        finding.saying(format!("{seat} averages {mean:.1} high-card points, not {AVERAGE_HAND}"))
    }

    fn side_test(&self) -> Finding {
        let finding = self.test(names::SIDE_POINTS, north_south);
        let side = SIDES[usize::from(finding.is_too_low())];
        let mean = AVERAGE_SIDE as f64 + (finding.test.observed - AVERAGE_SIDE as f64).abs();
        finding.saying(format!("{side} average {mean:.1} high-card points, not {AVERAGE_SIDE}"))
    }

    /// The points that would have to change hands to give every seat 10.
    fn spread_test(&self) -> Finding {
        let surplus = |held: usize| held.saturating_sub(AVERAGE_HAND);
        let finding = self.test(names::SPREAD, |points| points.into_iter().map(surplus).sum());
        let how = if finding.is_too_low() { "evenly" } else { "unevenly" };
        finding.saying(format!("the points are shared too {how} among the four hands"))
    }

    fn seat_spread_test(&self, seat: usize) -> Finding {
        let finding = self.test(names::SEAT_SPREAD, |points| points[seat].abs_diff(AVERAGE_HAND));
        let how = if finding.is_too_low() { "stay too near" } else { "stray too far from" };
        finding.saying(format!("{}'s points {how} {AVERAGE_HAND}", SEATS[seat]))
    }

    fn side_spread_test(&self) -> Finding {
        let finding =
            self.test(names::SIDE_SPREAD, |points| north_south(points).abs_diff(AVERAGE_SIDE));
        let how = if finding.is_too_low() { "evenly" } else { "unevenly" };
        finding.saying(format!("the points are split too {how} between the sides"))
    }

    fn strongest_test(&self) -> Finding {
        let finding = self.test(names::STRONGEST, strongest);
        let (seen, fair) = (finding.test.observed, finding.test.expected);
        finding.saying(format!("the best hand of a board averages {seen:.1} points, not {fair:.1}"))
    }

    fn strong_boards_test(&self, least: usize) -> Finding {
        let finding =
            self.test(names::STRONG_BOARDS, |points| usize::from(strongest(points) >= least));
        share_of_boards(finding, &format!("{least} points or more"))
    }

    fn weak_boards_test(&self, most: usize) -> Finding {
        let finding = self.test(names::WEAK_BOARDS, |points| usize::from(weakest(points) <= most));
        share_of_boards(finding, &format!("{most} points or fewer"))
    }

    /// Either side is as likely to be the stronger, whatever came before, so this is a sign test.
    fn turns_test(&self) -> Finding {
        let share = if self.turns > 0 { self.changes as f64 / self.turns as f64 } else { 0.5 };
        let p_value = binomial_two_sided(self.changes, self.turns, 0.5);
        let how =
            if share < 0.5 { "stay with one side for too long" } else { "change sides too often" };
        Finding::new(names::TURNS, share, 0.5, p_value).saying(format!("the good cards {how}"))
    }
}

fn share_of_boards(finding: Finding, hand: &str) -> Finding {
    let (seen, fair) = (100.0 * finding.test.observed, 100.0 * finding.test.expected);
    finding.saying(format!("{seen:.0}% of boards have a hand of {hand}, not {fair:.0}%"))
}
