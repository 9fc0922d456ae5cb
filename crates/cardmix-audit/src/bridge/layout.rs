//! How the cards lie round the table: freak hands, each seat's shape, fits and finesses.

use super::patterns::{HAND, Pattern, SUITS, deal_law, draws_from, pattern_of, unevenness};
use super::{CARDS, SEATS, Seats, furthest, names};
use crate::fair::count_test;
use crate::finding::Finding;
use crate::laws::CountLaw;
use itertools::Itertools;
use std::sync::LazyLock;

/// The length at which players pre-empt.
const LONG_SUIT: usize = 7;

/// Where these ranks come in a suit of the start.
const ACE: usize = 0;
const KING: usize = HAND - 1;

struct FairLayouts {
    voids: CountLaw,
    long_suits: CountLaw,
    unevenness_of_a_hand: CountLaw,
    best_fit: CountLaw,
    finesses: CountLaw,
}

static FAIR: LazyLock<FairLayouts> = LazyLock::new(|| {
    let hands = draws_from([HAND; SUITS], HAND);
    let sides = draws_from([HAND; SUITS], 2 * HAND);
    FairLayouts {
        voids: deal_law(voids),
        long_suits: deal_law(long_suits),
        unevenness_of_a_hand: CountLaw::of_scores(
            hands.map(|(lengths, chance)| (unevenness(pattern_of(lengths)), chance)),
        ),
        best_fit: CountLaw::of_scores(sides.map(|(lengths, chance)| (best_fit(lengths), chance))),
        finesses: finesses_law(),
    }
});

fn voids(pattern: Pattern) -> usize {
    pattern.into_iter().filter(|&length| length == 0).count()
}

fn long_suits(pattern: Pattern) -> usize {
    usize::from(pattern[0] >= LONG_SUIT)
}

/// The most cards that either side has in a suit, from the lengths of one side.
fn best_fit(side: [usize; SUITS]) -> usize {
    side.into_iter().map(|length| length.max(HAND - length)).fold(0, usize::max)
}

/// 2 for a king that sits over the ace, 0 for one that sits under it, and 1 if one side has both.
fn finesse(ace_seat: usize, king_seat: usize) -> usize {
    const BY_SEATS_TO_THE_LEFT: [usize; 4] = [1, 2, 1, 0];
    BY_SEATS_TO_THE_LEFT[(king_seat + SEATS.len() - ace_seat) % SEATS.len()]
}

/// Goes through every way to seat the four aces and the four kings.
fn finesses_law() -> CountLaw {
    let seatings = (0..2 * SUITS).map(|_| 0..SEATS.len()).multi_cartesian_product();
    CountLaw::of_scores(seatings.map(|seats| {
        let mut places = [HAND; 4];
        let mut chance = 1.0;
        for (dealt, &seat) in seats.iter().enumerate() {
            chance *= places[seat] as f64 / (CARDS - dealt) as f64;
            places[seat] -= 1;
        }
        (seats.chunks(2).map(|suit| finesse(suit[0], suit[1])).sum(), chance)
    }))
}

/// Each score, summed over the deals.
#[derive(Clone, Default)]
pub(super) struct Layouts {
    voids: usize,
    long_suits: usize,
    unevenness: Seats,
    best_fits: usize,
    finesses: usize,
}

impl Layouts {
    pub(super) fn add(&mut self, holders: &[usize; CARDS], lengths: &[[usize; SUITS]; 4]) {
        for (seat, pattern) in lengths.map(pattern_of).into_iter().enumerate() {
            self.voids += voids(pattern);
            self.long_suits += long_suits(pattern);
            self.unevenness[seat] += unevenness(pattern);
        }
        self.best_fits += best_fit(std::array::from_fn(|suit| lengths[0][suit] + lengths[2][suit]));
        for suit in holders.chunks(HAND) {
            self.finesses += finesse(suit[ACE], suit[KING]);
        }
    }

    pub(super) fn tests(&self, deals: u64) -> Vec<Finding> {
        let test = |name, law: &CountLaw, sum: usize| count_test(name, law, deals, sum as f64);
        let shape_test = |seat: usize| {
            let shape = test(names::SEAT_SHAPE, &FAIR.unevenness_of_a_hand, self.unevenness[seat]);
            let how = if shape.is_too_low() { "flat" } else { "shapely" };
            shape.saying(format!("{}'s hands are too {how}", SEATS[seat]))
        };

        let fit = test(names::BEST_FIT, &FAIR.best_fit, self.best_fits);
        let (seen, fair) = (fit.test.observed, fit.test.expected);
        let fit = fit.saying(format!("a board's best fit averages {seen:.1} cards, not {fair:.1}"));

        let mut finesses = test(names::FINESSES, &FAIR.finesses, self.finesses);
        let side = if finesses.is_too_low() { "onside, under" } else { "offside, over" };
        // Each suit's score was raised by 1, to keep it from being negative.
        finesses.test.observed -= SUITS as f64;
        finesses.test.expected = 0.0;
        vec![
            test(names::VOIDS, &FAIR.voids, self.voids),
            test(names::LONG_SUITS, &FAIR.long_suits, self.long_suits),
            furthest((0..SEATS.len()).map(shape_test)),
            fit,
            finesses.saying(format!("too many kings are {side} the ace")),
        ]
    }
}
