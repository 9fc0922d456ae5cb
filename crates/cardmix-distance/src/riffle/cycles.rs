//! Cycles after an a-shuffle (Diaconis, McGrath and Pitman, in Bayer and Diaconis's added note).

use super::RiffleLaw;
use crate::error::{Error, afford_bits, within};
use crate::limits::{MAX_CYCLE_TYPE_CARDS, MAX_EXACT_CARDS};
use crate::partitions::{multiplicities, partitions};
use cardmix_core::counting::{binomial, fraction, power};
use num_bigint::BigUint;
use num_rational::BigRational;
use num_traits::One;

impl RiffleLaw {
    /// The exact chance that the cycles have these lengths, in any order.
    ///
    /// With nᵢ cycles of length i it is Π C(fᵢ + nᵢ − 1, nᵢ) / aⁿ, where fᵢ counts the primitive
    /// necklaces of i beads in a colours. It costs O(n) big operations.
    ///
    /// # Errors
    /// Unless the lengths are positive and sum to the number of cards; or beyond
    /// [`MAX_EXACT_CARDS`] or [`MAX_EXACT_BITS`](crate::limits::MAX_EXACT_BITS).
    pub fn cycle_type_chance(&self, lengths: &[usize]) -> Result<BigRational, Error> {
        self.check_cycles()?;
        if lengths.contains(&0)
            || lengths.iter().try_fold(0usize, |sum, &length| sum.checked_add(length))
                != Some(self.cards)
        {
            return Err(Error::invalid(format!(
                "cycle lengths must be positive and sum to the {} cards",
                self.cards
            )));
        }
        let (mut lengths, colours) = (lengths.to_vec(), self.packets.count());
        lengths.sort_unstable();
        Ok(self.chance_of_type(&lengths, |length| necklaces(&colours, length)))
    }

    /// Every cycle type, longest cycle first, with its exact chance, lazily. 52 cards have 281,589.
    ///
    /// # Errors
    /// Beyond [`MAX_CYCLE_TYPE_CARDS`] or [`MAX_EXACT_BITS`](crate::limits::MAX_EXACT_BITS).
    pub fn cycle_type_law(&self) -> Result<impl Iterator<Item = (Vec<usize>, BigRational)>, Error> {
        within(
            "cards to list the cycle types",
            self.cards,
            MAX_CYCLE_TYPE_CARDS,
            "ask for one type",
        )?;
        self.check_cycles()?;
        let counts: Vec<BigUint> =
            (1..=self.cards).map(|length| necklaces(&self.packets.count(), length)).collect();
        Ok(partitions(self.cards).map(move |lengths| {
            let chance = self.chance_of_type(&lengths, |length| counts[length - 1].clone());
            (lengths, chance)
        }))
    }

    /// The mean number of cards that end where they began: 1 + 1/a + … + 1/aⁿ⁻¹.
    ///
    /// # Errors
    /// Beyond [`MAX_EXACT_CARDS`] or [`MAX_EXACT_BITS`](crate::limits::MAX_EXACT_BITS).
    pub fn mean_fixed_points(&self) -> Result<BigRational, Error> {
        self.check_cycles()?;
        let a = self.packets.count();
        if a.is_one() {
            return Ok(fraction(self.cards, 1u32));
        }
        let all = power(a.clone(), self.cards);
        Ok(fraction((&all - 1u32) * &a, all * (a - 1u32)))
    }

    fn check_cycles(&self) -> Result<(), Error> {
        within("cards for an exact chance", self.cards, MAX_EXACT_CARDS, "use simulation")?;
        afford_bits(self.bits())
    }

    fn chance_of_type(
        &self,
        sorted: &[usize],
        necklaces: impl Fn(usize) -> BigUint,
    ) -> BigRational {
        let ways: BigUint = multiplicities(sorted)
            .map(|(length, count)| binomial(necklaces(length) + count - 1u32, count))
            .product();
        fraction(ways, power(self.packets.count(), self.cards))
    }
}

/// The words of this length that repeat no shorter word, up to rotation.
fn necklaces(colours: &BigUint, length: usize) -> BigUint {
    let mut primitive: Vec<(usize, BigUint)> = Vec::new();
    for period in (1..=length).filter(|period| length.is_multiple_of(*period)) {
        let shorter: BigUint = primitive
            .iter()
            .filter(|(divisor, _)| period % divisor == 0)
            .map(|(_, words)| words)
            .sum();
        primitive.push((period, power(colours.clone(), period) - shorter));
    }
    primitive.pop().map_or(BigUint::ZERO, |(_, words)| words / length)
}
