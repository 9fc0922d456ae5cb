//! Dealers who throw out the deals that they dislike. The audit's tests use them too.
//!
//! Cards are dealt round from North, and numbered as the audit's start has them.

use super::shufflers::{Generator, fair};
use rand::RngExt;

const NORTH: usize = 0;
const SOUTH: usize = 2;

fn deal_until(cards: &mut [usize], rng: &mut Generator, is_wanted: impl Fn(&[usize]) -> bool) {
    fair(cards, rng);
    while !is_wanted(cards) {
        fair(cards, rng);
    }
}

fn hand(cards: &[usize], seat: usize) -> impl Iterator<Item = usize> {
    cards.iter().copied().skip(seat).step_by(4)
}

pub(crate) fn points(cards: &[usize]) -> [usize; 4] {
    let value =
        |card: usize| if card.is_multiple_of(13) { 4 } else { (card % 13).saturating_sub(9) };
    std::array::from_fn(|seat| hand(cards, seat).map(value).sum())
}

pub(crate) fn lengths(cards: &[usize], seat: usize) -> [usize; 4] {
    std::array::from_fn(|suit| hand(cards, seat).filter(|card| card / 13 == suit).count())
}

pub(crate) fn north_south(cards: &[usize]) -> usize {
    points(cards)[NORTH] + points(cards)[SOUTH]
}

pub(crate) fn best_fit(cards: &[usize]) -> usize {
    let fit =
        |seat: usize, suit: usize| lengths(cards, seat)[suit] + lengths(cards, seat + 2)[suit];
    (0..4).map(|suit| fit(0, suit).max(fit(1, suit))).fold(0, usize::max)
}

/// The suits whose king lies this many seats to the left of the ace.
pub(crate) fn kings_after_aces(cards: &[usize], seats: usize) -> usize {
    let seat = |card: usize| cards.iter().position(|&other| other == card).expect("it was dealt");
    (0..4).filter(|suit| (seat(13 * suit) + seats) % 4 == seat(13 * suit + 12) % 4).count()
}

pub(crate) fn a_hand_of<const POINTS: usize>(cards: &mut [usize], rng: &mut Generator) {
    deal_until(cards, rng, |cards| points(cards).iter().any(|&held| held >= POINTS));
}

pub(crate) fn no_hand_under_5(cards: &mut [usize], rng: &mut Generator) {
    deal_until(cards, rng, |cards| points(cards).iter().all(|&held| held >= 5));
}

pub(crate) fn north_south_have_half(cards: &mut [usize], rng: &mut Generator) {
    deal_until(cards, rng, |cards| north_south(cards) >= 20);
}

pub(crate) fn south_has_8(cards: &mut [usize], rng: &mut Generator) {
    deal_until(cards, rng, |cards| points(cards)[SOUTH] >= 8);
}

pub(crate) fn south_has_7_to_13(cards: &mut [usize], rng: &mut Generator) {
    deal_until(cards, rng, |cards| (7..=13).contains(&points(cards)[SOUTH]));
}

pub(crate) fn even_sides(cards: &mut [usize], rng: &mut Generator) {
    deal_until(cards, rng, |cards| north_south(cards).abs_diff(20) <= 4);
}

pub(crate) fn no_voids_or_singletons(cards: &mut [usize], rng: &mut Generator) {
    deal_until(cards, rng, |cards| (0..4).flat_map(|seat| lengths(cards, seat)).all(|n| n > 1));
}

pub(crate) fn south_has_no_shortage(cards: &mut [usize], rng: &mut Generator) {
    deal_until(cards, rng, |cards| lengths(cards, SOUTH).iter().all(|&length| length > 1));
}

pub(crate) fn a_nine_card_fit(cards: &mut [usize], rng: &mut Generator) {
    deal_until(cards, rng, |cards| best_fit(cards) >= 9);
}

pub(crate) fn kings_offside(cards: &mut [usize], rng: &mut Generator) {
    deal_until(cards, rng, |cards| kings_after_aces(cards, 1) >= kings_after_aces(cards, 3));
}

/// One board in five is a goulash: the hands of a deal are sorted, stacked, cut and dealt 5-5-3.
pub(crate) fn some_goulashes(cards: &mut [usize], rng: &mut Generator) {
    fair(cards, rng);
    if rng.random_ratio(4, 5) {
        return;
    }
    let mut stack = cards.to_vec();
    stack.chunks_mut(13).for_each(<[usize]>::sort_unstable);
    stack.rotate_left(rng.random_range(0..52));
    let places = [0..5, 5..10, 10..13].into_iter().flat_map(|packet| {
        (0..4).flat_map(move |seat| packet.clone().map(move |turn| 4 * turn + seat))
    });
    places.zip(stack).for_each(|(place, card)| cards[place] = card);
}

/// Ball 1 is drawn among the first seven twice as often as it should be.
pub(crate) fn heavy_ball(cards: &mut [usize], rng: &mut Generator) {
    if rng.random_ratio(1, 6) {
        deal_until(cards, rng, |cards| cards[..7].contains(&0));
    } else {
        fair(cards, rng);
    }
}

pub(crate) fn missing_ball(cards: &mut [usize], rng: &mut Generator) {
    deal_until(cards, rng, |cards| !cards[..7].contains(&0));
}
