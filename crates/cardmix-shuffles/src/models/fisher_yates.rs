//! The uniform shuffle: each card from the top swaps with a uniform one at or above it.
//!
//! The draws match those of `rand` 0.10's `shuffle` with its default features. They are made here
//! because any crate in a build can change `rand`'s own, by turning on its `unbiased` feature.

use super::parts::*;
use super::swap::swap_plan;
use cardmix_core::counting::factorial;

plain_model! {
    /// The uniform shuffle. A seed gives what `rand` 0.10's `shuffle` gives with its default
    /// features, whichever features are on.
    ///
    /// # Examples
    /// ```
    /// use cardmix_shuffles::{FisherYates, Model};
    ///
    /// let law = FisherYates::new().law(3)?;
    /// assert!(law.values().all(|chance| chance.to_string() == "1/6"));
    /// # Ok::<(), cardmix_shuffles::Error>(())
    /// ```
    FisherYates, "fisher-yates"
}

impl Shuffle for FisherYates {
    own_routine!();

    #[inline]
    fn shuffle<T, R: Rng + ?Sized>(&self, cards: &mut [T], rng: &mut R) {
        // The largest decks draw once for each card, the top one included.
        let is_batched = cards.len() < u32::MAX as usize;
        let mut position = usize::from(is_batched);

        // 1. Several cards share one draw, as the digits of a number in mixed radix.
        while is_batched && position < cards.len().min(BATCHED_CARDS) {
            let batch = Batch::starting_at(position);
            let mut digits = narrow_draw(batch.outcomes, rng);
            for card in position..batch.end.min(cards.len()) {
                let choices = card as u32 + 1;
                cards.swap(card, (digits % choices) as usize);
                digits /= choices;
            }
            position = batch.end;
        }

        // 2. Each later card has a draw to itself.
        for card in position..cards.len() {
            let other = match u32::try_from(card + 1) {
                Ok(choices) => narrow_draw(choices, rng) as usize,
                Err(_) => wide_draw(card as u64 + 1, rng) as usize,
            };
            cards.swap(card, other);
        }
    }
}

/// From this position on, the choices of two cards no longer fit 32 bits together.
const BATCHED_CARDS: usize = u16::MAX as usize;

/// As many successive cards as one 32-bit draw can serve.
#[derive(Clone, Copy)]
struct Batch {
    /// The position after its last card.
    end: usize,
    /// The product of its cards' numbers of choices.
    outcomes: u32,
}

impl Batch {
    #[inline]
    fn starting_at(position: usize) -> Self {
        // Every deck needs the first batch, which is also the longest.
        if position == 1 { const { Self::multiplied(1) } } else { Self::multiplied(position) }
    }

    #[inline]
    const fn multiplied(position: usize) -> Self {
        let mut batch = Self { end: position + 1, outcomes: position as u32 + 1 };
        while let Some(outcomes) = batch.outcomes.checked_mul(batch.end as u32 + 1) {
            batch = Self { end: batch.end + 1, outcomes };
        }
        batch
    }
}

/// An integer below `bound`, by Canon's method: the whole part of `bound` times a uniform fraction
/// of two words. The second word is drawn only if it could carry. Each chance is within 2⁻⁶⁴ of fair.
#[inline]
fn narrow_draw<R: Rng + ?Sized>(bound: u32, rng: &mut R) -> u32 {
    let mut scaled = u64::from(rng.next_u32()) * u64::from(bound);
    if scaled as u32 > bound.wrapping_neg() {
        scaled += (u64::from(rng.next_u32()) * u64::from(bound)) >> 32;
    }
    (scaled >> 32) as u32
}

/// [`narrow_draw`] with words of 64 bits.
#[cold]
fn wide_draw<R: Rng + ?Sized>(bound: u64, rng: &mut R) -> u64 {
    let mut scaled = u128::from(rng.next_u64()) * u128::from(bound);
    if scaled as u64 > bound.wrapping_neg() {
        scaled += (u128::from(rng.next_u64()) * u128::from(bound)) >> 64;
    }
    (scaled >> 64) as u64
}

describe!(FisherYates, _ => Action::Uniform, Cost::PLAIN);

impl Mechanics for FisherYates {
    fn chance_of(&self, permutation: &Permutation) -> Result<BigRational, Error> {
        Ok(fraction(1, factorial(permutation.len())))
    }

    fn matrix<W: Weight>(&self, cards: usize) -> Result<Matrix<W>, Error> {
        Ok(Matrix { size: cards, entries: vec![W::ratio(1u32, cards); cards * cards] })
    }

    fn plan(&self, cards: usize) -> Plan {
        swap_plan(cards, (0..cards - 1).map(|position| (position, position..cards)))
    }

    fn outcome_bits(&self, cards: usize) -> f64 {
        cards as f64 * (cards as f64).log2()
    }
}
