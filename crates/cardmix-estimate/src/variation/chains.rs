//! Markov chains on the permutations that turn one deck into another.
//!
//! They run side by side in the lanes of plain arrays and all try the same swap, so that the compiler
//! turns a step into a few vector instructions. Each lane alone is an exact Metropolis chain.
//!
//! A swap is its own inverse and is chosen without a look at the state. So taking it with chance
//! min(1, odds^(descents gained)) keeps the weight odds^descents. It gains two descents at most.

use super::kinds::positions;
use cardmix_engine::internal::TrialRng;
use cardmix_shuffles::{FisherYates, Shuffle, internal::below};
use num_traits::{AsPrimitive, PrimInt, WrappingAdd, WrappingSub};
use rand::Rng;

/// Chains that run side by side: one vector of bytes on the widest processors.
pub(super) const LANES: usize = 64;

/// Rows of fixed noise, which make the lanes' coins differ.
pub(super) const MASKS: usize = 32;

/// Bits of a random word that choose each of a swap's two cards. The 16 left over choose a mask.
const CHOICE_BITS: u32 = 24;

/// Bits in a coin, which is far finer than any chance of taking a swap that matters.
const COIN_BITS: u32 = 48;

/// An index below `count`, from the low bits of `choice`. The product needs 64 bits on any target.
#[inline(always)]
fn pick(choice: u64, count: usize) -> usize {
    (((choice & ((1 << CHOICE_BITS) - 1)) * count as u64) >> CHOICE_BITS) as usize
}

/// A position, a count of descents or a coin. Signed, since that is what every vector unit compares.
pub(super) trait Lane: PrimInt + WrappingAdd + WrappingSub + AsPrimitive<i64> {
    const BITS: u32;

    fn wrap(word: u64) -> Self;

    /// The value `steps` above the least.
    #[inline(always)]
    fn nth(steps: u64) -> Self {
        Self::wrap(steps).wrapping_add(&Self::min_value())
    }

    #[inline(always)]
    fn flag(is_set: bool) -> Self {
        Self::wrap(is_set.into())
    }
}

impl Lane for i8 {
    const BITS: u32 = 8;

    #[inline(always)]
    fn wrap(word: u64) -> Self {
        word as Self
    }
}

impl Lane for i16 {
    const BITS: u32 = 16;

    #[inline(always)]
    fn wrap(word: u64) -> Self {
        word as Self
    }
}

pub(super) struct Chains<T> {
    /// Each card's destination, between a row above them all and a row below.
    rows: Vec<[T; LANES]>,
    descents: [T; LANES],
    /// The rows of each kind that has more than one, and each such row with its kind's index.
    groups: Vec<Vec<usize>>,
    movable: Vec<(usize, usize)>,
}

impl<T: Lane> Chains<T> {
    pub(super) fn new(source: &[usize], targets: &[Vec<usize>], rng: &mut TrialRng) -> Self {
        // The two outer rows never make a descent, and spare the end cards a case of their own.
        let mut rows = vec![[T::min_value(); LANES]; source.len() + 1];
        rows.push([T::max_value(); LANES]);
        let mut groups = positions(source);
        for (cards, destinations) in groups.iter_mut().zip(targets) {
            cards.iter_mut().for_each(|card| *card += 1);
            let mut destinations = destinations.clone();
            (0..LANES).for_each(|lane| {
                FisherYates::new().shuffle(&mut destinations, rng);
                cards
                    .iter()
                    .zip(&destinations)
                    .for_each(|(&card, &to)| rows[card][lane] = T::nth(to as u64));
            });
        }
        groups.retain(|cards| cards.len() > 1);
        let movable = groups
            .iter()
            .enumerate()
            .flat_map(|(group, cards)| (0..cards.len()).map(move |index| (group, index)))
            .collect();
        let mut chains = Self { rows, descents: [T::zero(); LANES], groups, movable };
        chains.recount();
        chains
    }

    #[inline(always)]
    pub(super) fn descents(&self) -> impl Iterator<Item = usize> {
        self.descents.iter().map(|count| (count.as_() & ((1 << T::BITS) - 1)) as usize)
    }

    #[inline(always)]
    fn recount(&mut self) {
        let mut descents = [T::zero(); LANES];
        for pair in self.rows.windows(2) {
            for (lane, count) in descents.iter_mut().enumerate() {
                *count = count.wrapping_add(&T::flag(pair[0][lane] > pair[1][lane]));
            }
        }
        self.descents = descents;
    }

    /// Makes every chain a new uniform permutation.
    #[inline(always)]
    pub(super) fn redraw(&mut self, rng: &mut TrialRng) {
        // One shuffle of whole rows serves all the lanes. Each is then uniform, and they differ
        // because they did before.
        for cards in &self.groups {
            (1..cards.len())
                .for_each(|last| self.rows.swap(cards[last], cards[below(last + 1, rng)]));
        }
        self.recount();
    }

    /// Metropolis steps that keep the weight `odds` to the power of the descents.
    #[inline(always)]
    pub(super) fn try_swaps(
        &mut self,
        swaps: u64,
        odds: f64,
        masks: &[[T; LANES]; MASKS],
        rng: &mut TrialRng,
    ) {
        if self.movable.is_empty() {
            return;
        }
        // A coin below the first limit allows one more descent, and below the second two.
        let limits = [odds, odds * odds]
            .map(|chance| ((chance * (1u64 << COIN_BITS) as f64) as u64).min((1 << COIN_BITS) - 1));
        let shared_bits = COIN_BITS - T::BITS;
        for _ in 0..swaps {
            // 1. Choose two alike cards. Any choice that ignores the state is valid, so it need not
            //    be quite uniform.
            let choice = rng.next_u64();
            let (group, first) = self.movable[pick(choice, self.movable.len())];
            let cards = &self.groups[group];
            let second = pick(choice >> CHOICE_BITS, cards.len() - 1);
            let upper = cards[first.min(second)];
            let lower = cards[first.max(second + usize::from(second >= first))];

            // 2. Toss every lane's coin. Its leading bits are the lane's mask plus the coin's own,
            //    and its lower bits are shared, so only the leading ones need comparing by lane.
            let coin = rng.next_u64() >> (u64::BITS - COIN_BITS);
            let leading = T::wrap(coin >> shared_bits);
            let shared = coin & ((1 << shared_bits) - 1);
            // For each limit, how many values of the leading bits put the whole coin below it.
            let passing =
                limits.map(|limit| (limit + (1 << shared_bits) - 1 - shared) >> shared_bits);
            let mask = &masks[(choice >> (2 * CHOICE_BITS)) as usize % MASKS];
            let [once, twice] =
                passing.map(|count| (T::nth(count.wrapping_sub(1)), T::flag(count > 0)));
            let allowed: [T; LANES] = std::array::from_fn(|lane| {
                let coin = mask[lane].wrapping_add(&leading);
                (T::flag(coin <= once.0) & once.1)
                    .wrapping_add(&(T::flag(coin <= twice.0) & twice.1))
            });

            // 3. Swap in the lanes whose coins allow it.
            self.swap(upper, lower, &allowed);
        }
    }

    /// Swaps two cards' destinations in each lane where that adds at most `allowed` descents.
    #[inline(always)]
    fn swap(&mut self, upper: usize, lower: usize, allowed: &[T; LANES]) {
        let rows = &self.rows;
        let (first, second) = (rows[upper], rows[lower]);
        let falls = |a: T, b: T| T::flag(a > b);
        // The descents beside a card that holds `new` in place of `old`, less those before.
        let beside = |above: T, old: T, new: T, below: T| {
            falls(above, new)
                .wrapping_add(&falls(new, below))
                .wrapping_sub(&falls(above, old))
                .wrapping_sub(&falls(old, below))
        };
        let (above, under, over, below) =
            (&rows[upper - 1], &rows[upper + 1], &rows[lower - 1], &rows[lower + 1]);
        let mut change: [T; LANES] = std::array::from_fn(|lane| {
            beside(above[lane], first[lane], second[lane], under[lane]).wrapping_add(&beside(
                over[lane],
                second[lane],
                first[lane],
                below[lane],
            ))
        });
        if lower == upper + 1 {
            // Each was compared with its own new value, so the pair's new order went uncounted.
            change = change.map(|change| change.wrapping_add(&T::one()));
        }
        // All ones where the swap is taken, so that it needs no branch.
        let taken: [T; LANES] = std::array::from_fn(|lane| {
            T::flag(change[lane] > allowed[lane]).wrapping_sub(&T::one())
        });
        let moved: [T; LANES] =
            std::array::from_fn(|lane| (first[lane] ^ second[lane]) & taken[lane]);
        self.rows[upper] = std::array::from_fn(|lane| first[lane] ^ moved[lane]);
        self.rows[lower] = std::array::from_fn(|lane| second[lane] ^ moved[lane]);
        self.descents = std::array::from_fn(|lane| {
            self.descents[lane].wrapping_add(&(change[lane] & taken[lane]))
        });
    }
}

#[test]
fn the_last_choice_picks_the_last_of_any_count() {
    // From 257 on, the product is beyond 32 bits.
    for count in [1, 256, 257, 520] {
        assert_eq!([pick(0, count), pick(u64::MAX, count)], [0, count - 1]);
    }
}
