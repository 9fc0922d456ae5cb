use super::Permutation;
use crate::error::{Error, within};
use crate::limits::MAX_COUNTED_CARDS;
use cardmix_core::counting::{factorial, next_order};
use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::Zero;

impl Permutation {
    /// The index of this permutation in [`all`](Self::all), in O(n²) word operations.
    ///
    /// # Errors
    /// If there are more than [`MAX_COUNTED_CARDS`] cards.
    pub fn rank(&self) -> Result<BigUint, Error> {
        within("a rank", self.len(), MAX_COUNTED_CARDS)?;
        let digits = self.lehmer_code().into_iter().zip((1..=self.len()).rev());
        Ok(digits.fold(BigUint::zero(), |rank, (digit, base)| rank * base + digit))
    }

    /// The permutation of `cards` cards with this [`rank`](Self::rank), in O(n²) word operations.
    ///
    /// # Errors
    /// If `rank` is not below n!, or `cards` is above [`MAX_COUNTED_CARDS`].
    ///
    /// # Examples
    /// ```
    /// use cardmix_perm::Permutation;
    ///
    /// assert_eq!(Permutation::from_rank(3, 5u32)?.destinations(), [2, 1, 0]);
    /// # Ok::<(), cardmix_perm::Error>(())
    /// ```
    pub fn from_rank(cards: usize, rank: impl Into<BigUint>) -> Result<Self, Error> {
        within("a rank", cards, MAX_COUNTED_CARDS)?;
        let mut rest = rank.into();
        if rest >= factorial(cards) {
            return Err(Error::invalid(format!(
                "a rank among the orders of {cards} cards must be below {cards}!"
            )));
        }
        let mut code = vec![0; cards];
        for (digit, base) in code.iter_mut().rev().zip(1usize..) {
            let (quotient, remainder) = rest.div_rem(&base.into());
            *digit = remainder.iter_u32_digits().next().unwrap_or(0) as usize;
            rest = quotient;
        }
        let mut unused: Vec<usize> = (0..cards).collect();
        Ok(Self { destinations: code.into_iter().map(|digit| unused.remove(digit)).collect() })
    }

    /// All n! permutations of `cards` cards, lazily, in lexicographic order of their destinations.
    ///
    /// # Errors
    /// If `cards` is above [`MAX_CARDS`](crate::limits::MAX_CARDS).
    ///
    /// # Examples
    /// ```
    /// let riffles = cardmix_perm::Permutation::all(4)?.filter(|order| order.rising_sequences() <= 2);
    /// assert_eq!(riffles.count(), 12);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn all(cards: usize) -> Result<Permutations, Error> {
        Ok(Permutations { upcoming: Some(Self::identity(cards)?) })
    }
}

/// The iterator of [`Permutation::all`].
///
/// # Examples
/// ```
/// let mut orders: cardmix_perm::Permutations = cardmix_perm::Permutation::all(3)?;
/// assert!(orders.next().is_some_and(|first| first.is_identity()));
/// assert_eq!(orders.count(), 5);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone)]
pub struct Permutations {
    upcoming: Option<Permutation>,
}

impl Iterator for Permutations {
    type Item = Permutation;

    fn next(&mut self) -> Option<Permutation> {
        let current = self.upcoming.take()?;
        let mut next = current.clone();
        self.upcoming = next_order(&mut next.destinations).then_some(next);
        Some(current)
    }
}

impl std::iter::FusedIterator for Permutations {}
