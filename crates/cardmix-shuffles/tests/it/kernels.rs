//! The unsafe code, against a riffle and an overhand written the obvious way. `.ci/sanitize` runs these too.

use crate::support::{EVERY_MODEL, rng, routine};
use cardmix_shuffles::{Chance, Kernel, Riffle, Shuffle};
use rand::Rng;
use std::{fmt::Debug, rc::Rc};

fn obvious_riffle<T: Clone>(cards: &[T], rng: &mut impl Rng) -> Vec<T> {
    let words: Vec<u64> = (0..cards.len().div_ceil(64)).map(|_| rng.next_u64()).collect();
    let from_top: Vec<bool> =
        (0..cards.len()).map(|i| words[i / 64] >> (i % 64) & 1 == 1).collect();
    let (top, bottom) = cards.split_at(from_top.iter().filter(|&&bit| bit).count());
    let (mut top, mut bottom) = (top.iter(), bottom.iter());
    from_top
        .iter()
        .map(|&bit| if bit { top.next() } else { bottom.next() }.unwrap().clone())
        .collect()
}

/// A cut in each gap whose bit is set, counting from the bottom.
fn obvious_overhand<T: Clone>(cards: &[T], rng: &mut impl Rng) -> Vec<T> {
    let gaps = cards.len().saturating_sub(1);
    let words: Vec<u64> = (0..gaps.div_ceil(64)).map(|_| rng.next_u64()).collect();
    let (mut result, mut rest) = (Vec::new(), cards);
    for gap in (0..gaps).filter(|gap| words[gap / 64] >> (gap % 64) & 1 == 1) {
        let packet;
        (rest, packet) = rest.split_at(gaps - gap);
        result.extend_from_slice(packet);
    }
    [result, rest.to_vec()].concat()
}

fn check<T: Clone + Ord + Debug>(card: impl Fn(usize) -> T) {
    /// Keeps the decks of very large cards quick.
    const MOST_BYTES: usize = 2 << 20;
    let others = routine(EVERY_MODEL);
    let lens = (0..=130).chain([416, 520, 521, 1983, 1985, 4099, 40_000]);
    for len in lens.filter(|len| len * size_of::<T>() <= MOST_BYTES) {
        let fresh: Vec<T> = (0..len).map(&card).collect();
        for times in [0, 1, 2, 7] {
            let mut source = rng(len as u64);
            let expected =
                (0..times).fold(fresh.clone(), |cards, _| obvious_riffle(&cards, &mut source));
            for kernel in Kernel::available() {
                let mut cards = fresh.clone();
                kernel.riffle(times, &mut cards, &mut rng(len as u64));
                assert!(cards == expected, "{kernel}, {len} cards, {times} riffles");
            }
            let mut source = rng(len as u64);
            let expected =
                (0..times).fold(fresh.clone(), |cards, _| obvious_overhand(&cards, &mut source));
            for kernel in Kernel::available() {
                let mut cards = fresh.clone();
                kernel.overhand(Chance::HALF, times, &mut cards, &mut rng(len as u64));
                assert!(cards == expected, "{kernel}, {len} cards, {times} overhands");
            }
        }
        let (mut cards, mut positions) = (fresh.clone(), (0..len).collect::<Vec<_>>());
        others.shuffle(&mut cards, &mut rng(1));
        others.shuffle(&mut positions, &mut rng(1));
        assert!(positions.iter().map(|&from| &fresh[from]).eq(&cards));
        positions.sort_unstable();
        assert!(positions.into_iter().eq(0..len));
    }
}

/// Long packets carry their ends from one quarter of a register to the next.
#[test]
fn every_kernel_restacks_long_packets_alike() {
    for (len, seed) in itertools::iproduct!(30..=66u8, 0..50) {
        let restacked = |kernel: Kernel| {
            let mut cards: Vec<u8> = (0..len).collect();
            kernel.overhand(Chance::new(1, 30).unwrap(), 3, &mut cards, &mut rng(seed));
            cards
        };
        assert!(Kernel::available().map(restacked).all(|cards| cards == restacked(Kernel::best())));
    }
}

#[test]
fn integers() {
    check(|card| card as u8);
    check(|card| card as i16);
    check(|card| card as u32);
    check(|card| card as u64);
}

/// Spare room is on the stack up to an alignment of 64, and on the heap beyond.
#[test]
fn every_size_with_every_alignment() {
    #[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
    #[repr(align(64))]
    struct ForStack<T>(T);
    #[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
    #[repr(align(128))]
    struct ForHeap<T>(T);
    check(|_| ());
    check(|_| ForHeap(()));
    check(ForStack);
    check(ForHeap);
}

#[test]
fn other_sizes() {
    check(|card| card % 3 == 0);
    check(|card| [card as u8, (card >> 8) as u8, 3]);
    check(|card| (card as u8, card as u32));
    check(|card| [card; 3]);
}

#[test]
fn cards_with_destructors_are_dropped_once() {
    let alive = Rc::new(());
    check(|card| (card.to_string(), Rc::clone(&alive)));
    assert_eq!(Rc::strong_count(&alive), 1);
}

#[test]
fn a_panicking_generator_loses_no_card() {
    struct Failing(u32);
    impl rand::TryRng for Failing {
        type Error = std::convert::Infallible;
        fn try_next_u32(&mut self) -> Result<u32, Self::Error> {
            unreachable!()
        }
        fn try_next_u64(&mut self) -> Result<u64, Self::Error> {
            self.0 =
                self.0.checked_sub(1).unwrap_or_else(|| std::panic::resume_unwind(Box::new(())));
            Ok(0x9E37_79B9_7F4A_7C15)
        }
        fn try_fill_bytes(&mut self, _: &mut [u8]) -> Result<(), Self::Error> {
            unreachable!()
        }
    }
    for len in [10, 100, 1000] {
        let mut cards: Vec<Box<usize>> = (0..len).map(Box::new).collect();
        let riffle = std::panic::AssertUnwindSafe(|| {
            Riffle::new().times(99).shuffle(&mut cards, &mut Failing(20))
        });
        assert!(std::panic::catch_unwind(riffle).is_err());
        cards.sort();
        assert!(cards.into_iter().map(|card| *card).eq(0..len));
    }
}

#[test]
fn the_best_kernel_is_a_vector_one_where_there_is_one() {
    assert_eq!(Kernel::available().next(), Some(Kernel::best()));
    assert_eq!(Kernel::available().last().unwrap().to_string(), "portable");
    #[cfg(target_arch = "x86_64")]
    assert_eq!(
        Kernel::best().to_string() != "portable",
        is_x86_feature_detected!("ssse3") && is_x86_feature_detected!("popcnt")
    );
}
