//! Faulty shufflers, written as their authors would write them. The audit's tests use them too.

use cardmix_shuffles::{FisherYates, Overhand, Riffle, Shuffle};
use rand::{RngExt, SeedableRng};

pub(crate) type Generator = rand::rngs::Xoshiro256PlusPlus;
pub(crate) type Shuffler = fn(&mut [usize], &mut Generator);

pub(crate) fn fair(cards: &mut [usize], rng: &mut Generator) {
    FisherYates::new().shuffle(cards, rng);
}

pub(crate) fn small_seed<const BITS: u32>(cards: &mut [usize], rng: &mut Generator) {
    fair(cards, &mut Generator::seed_from_u64(rng.random_range(0..1 << BITS)));
}

pub(crate) fn sattolo(cards: &mut [usize], rng: &mut Generator) {
    for last in (1..cards.len()).rev() {
        cards.swap(last, rng.random_range(0..last));
    }
}

pub(crate) fn naive_swap(cards: &mut [usize], rng: &mut Generator) {
    for position in 0..cards.len() {
        cards.swap(position, rng.random_range(0..cards.len()));
    }
}

pub(crate) fn modulo_a_byte(cards: &mut [usize], rng: &mut Generator) {
    for last in (1..cards.len()).rev() {
        cards.swap(last, usize::from(rng.random::<u8>()) % (last + 1));
    }
}

pub(crate) fn stuck_top(cards: &mut [usize], rng: &mut Generator) {
    fair(&mut cards[1..], rng);
}

/// What Timsort does to a short list when each comparison is a coin toss.
pub(crate) fn random_timsort(cards: &mut [usize], rng: &mut Generator) {
    let mut run = 2;
    while run < cards.len() && rng.random() {
        run += 1;
    }
    if rng.random() {
        cards[..run].reverse();
    }
    for next in run..cards.len() {
        let (mut low, mut high) = (0, next);
        while low < high {
            let middle = (low + high) / 2;
            if rng.random() { high = middle } else { low = middle + 1 }
        }
        cards[low..=next].rotate_right(1);
    }
}

pub(crate) fn random_insertion_sort(cards: &mut [usize], rng: &mut Generator) {
    for mut position in 1..cards.len() {
        while position > 0 && rng.random() {
            cards.swap(position, position - 1);
            position -= 1;
        }
    }
}

pub(crate) fn random_merge_sort(cards: &mut [usize], rng: &mut Generator) {
    if cards.len() < 2 {
        return;
    }
    let mut halves = cards.to_vec();
    let (mut upper, mut lower) = halves.split_at_mut(cards.len() / 2);
    random_merge_sort(upper, rng);
    random_merge_sort(lower, rng);
    for card in cards {
        let takes_upper = lower.is_empty() || !upper.is_empty() && rng.random();
        let half = if takes_upper { &mut upper } else { &mut lower };
        *card = *half.split_off_first_mut().expect("a half has a card left");
    }
}

pub(crate) fn riffles<const TIMES: u64>(cards: &mut [usize], rng: &mut Generator) {
    Riffle::new().times(TIMES).shuffle(cards, rng);
}

pub(crate) fn overhands<const TIMES: u64>(cards: &mut [usize], rng: &mut Generator) {
    Overhand::new().times(TIMES).shuffle(cards, rng);
}

/// Shuffles twice, and keeps the deck whose first seven cards have nearer their share of kind 0.
pub(crate) fn best_of_two_hands(cards: &mut [usize], rng: &mut Generator) {
    let lands = |cards: &[usize]| cards.iter().filter(|&&kind| kind == 0).count();
    let unevenness =
        |cards: &[usize]| (lands(&cards[..7]) * cards.len()).abs_diff(7 * lands(cards));
    fair(cards, rng);
    let mut other = cards.to_vec();
    fair(&mut other, rng);
    if unevenness(&other) < unevenness(cards) {
        cards.copy_from_slice(&other);
    }
}
