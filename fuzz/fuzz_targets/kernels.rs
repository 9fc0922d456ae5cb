//! Every vector kernel must give what the portable one gives, for cards of any size.
#![no_main]

use cardmix::prelude::*;
use cardmix::shuffles::Kernel;

fn compare<T: PartialEq>(cards: usize, times: u64, seed: u64, card: impl Fn(usize) -> T) {
    let riffled = |kernel: Kernel| {
        let mut deck: Box<[T]> = (0..cards).map(&card).collect();
        kernel.riffle(times, &mut deck, &mut Xoshiro256PlusPlus::seed_from_u64(seed));
        deck
    };
    let portable = Kernel::available().find(|kernel| kernel.to_string() == "portable").unwrap();
    assert!(Kernel::available().all(|kernel| riffled(kernel) == riffled(portable)));
}

libfuzzer_sys::fuzz_target!(|input: (u16, u8, u8, u64)| {
    let (cards, times, seed) = (usize::from(input.0 % 2500), u64::from(input.1 % 12), input.3);
    match input.2 % 8 {
        0 => compare(cards, times, seed, |_| ()),
        1 => compare(cards, times, seed, |card| card as u8),
        2 => compare(cards, times, seed, |card| card as u16),
        3 => compare(cards, times, seed, |card| [card as u8, (card >> 8) as u8, 3]),
        4 => compare(cards, times, seed, |card| card as u32),
        5 => compare(cards, times, seed, |card| card as u64),
        6 => compare(cards, times, seed, |card| [card; 3]),
        _ => compare(cards, times, seed, |card| card.to_string()),
    }
});
