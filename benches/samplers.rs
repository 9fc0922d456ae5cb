//! Each sampler at three sizes, beside `rand`, `deque_deck` and a plain copy.

use cardmix_benches::{criterion, time};
use cardmix_shuffles::{Chance, FisherYates, Kernel, Riffle, Shuffle, Step};
use criterion::Criterion;
use rand::rngs::{ChaCha12Rng, Xoshiro256PlusPlus};
use rand::{Rng, SeedableRng, seq::SliceRandom};
use std::hint::black_box;

const STEPS: &[&str] = &[
    "riffle",
    "riffle(packets=3)",
    "unriffle",
    "riffle(bias=0.4)",
    "riffle(cut=26)",
    "riffle(neatness=0.8)",
    "flip-riffle",
    "overhand",
    "strip",
    "top-in",
    "random-to-top",
    "gilbreath",
    "cut",
    "faro(out)",
    "pile",
    "transposition",
    "swap(position=1)",
    "naive-swap",
    "thorp",
    "shelf",
    "riffle(spread=1.85, top=0.2, bottom=0.8)",
    "riffle(bottom=0.8)",
    "mash",
    "hindu",
    "box",
    "reverse",
    "monge",
    "milk",
    "down-under",
    "sattolo",
    "part(1..30: riffle)",
    "parts(2: riffle)",
    "restack(1 3 2 4)",
];

fn seven_riffles(c: &mut Criterion, group: &str, mut rng: impl Rng) {
    let mut cards: Vec<u8> = (0..52).collect();
    time(c, group, "rand", || black_box(&mut cards[..]).shuffle(&mut rng));
    time(c, group, "public", || {
        Riffle::new().times(7).shuffle(black_box(&mut cards[..]), &mut rng)
    });
    for kernel in Kernel::available() {
        time(c, group, &kernel.to_string(), || {
            kernel.riffle(7, black_box(&mut cards[..]), &mut rng)
        });
    }
    let mut wide: Vec<u64> = (0..52).collect();
    time(c, group, "wide", || Riffle::new().times(7).shuffle(black_box(&mut wide[..]), &mut rng));
}

/// The shuffles of real hands, seven times over, beside one of `rand`'s.
fn by_hand(c: &mut Criterion) {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    let mut cards: Vec<u8> = (0..52).collect();
    time(c, "by-hand", "rand", || black_box(&mut cards[..]).shuffle(&mut rng));
    for text in ["mash", "riffle(neatness=0.8)", "overhand"] {
        let step: Step = text.parse().unwrap();
        time(c, "by-hand", text, || step.shuffle_times(7, black_box(&mut cards[..]), &mut rng));
    }
    for kernel in Kernel::available() {
        time(c, "by-hand", &format!("overhand-{kernel}"), || {
            kernel.overhand(Chance::HALF, 7, black_box(&mut cards[..]), &mut rng)
        });
    }
}

/// Each kernel beside the portable one, whichever this processor would choose.
fn four_byte_cards(c: &mut Criterion, len: u32) {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    let mut cards: Vec<u32> = (0..len).collect();
    for kernel in Kernel::available() {
        time(c, &format!("four-bytes-{len}"), &kernel.to_string(), || {
            kernel.riffle(1, black_box(&mut cards[..]), &mut rng)
        });
    }
}

fn every_step<T: Copy>(c: &mut Criterion, mut cards: Vec<T>) {
    // `deque_deck` has this generator built in.
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    let (group, half) = (&format!("cards-{}", cards.len()), cards.len() / 2);
    for text in STEPS {
        let step: Step = text.parse().unwrap();
        time(c, group, text, || step.shuffle(black_box(&mut cards[..]), &mut rng));
    }
    time(c, group, "fisher-yates", || {
        FisherYates::new().shuffle(black_box(&mut cards[..]), &mut rng)
    });
    time(c, group, "rand", || black_box(&mut cards[..]).shuffle(&mut rng));
    let mut copy = cards.clone();
    time(c, group, "copy", || black_box(&mut copy[..]).copy_from_slice(black_box(&cards)));

    let mut deck = deque_deck::deck::Deck::from(cards);
    deck.set_seed_u64(1);
    time(c, group, "deque-overhand", || black_box(&mut deck).overhand(0.5));
    time(c, group, "deque-faro", || black_box(&mut deck).faro(true));
    time(c, group, "deque-pile", || black_box(&mut deck).pile_shuffle(7));
    time(c, group, "deque-gilbreath", || black_box(&mut deck).gilbreath(half));
    time(c, group, "deque-riffle", || black_box(&mut deck).riffle());
}

fn main() {
    let c = &mut criterion();
    seven_riffles(c, "seven-xoshiro", Xoshiro256PlusPlus::seed_from_u64(1));
    seven_riffles(c, "seven-chacha", ChaCha12Rng::seed_from_u64(1));
    by_hand(c);
    four_byte_cards(c, 416);
    four_byte_cards(c, 1_000_000);
    every_step(c, (0..52u8).collect());
    every_step(c, (0..416u16).collect());
    every_step(c, (0..1_000_000u32).collect());
}
