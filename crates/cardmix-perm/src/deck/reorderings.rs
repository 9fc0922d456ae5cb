use super::Deck;
use crate::error::{Error, within};
use crate::limits::MAX_COUNTED_CARDS;
use cardmix_core::counting::{multinomial, next_order};
use num_bigint::BigUint;

impl Deck {
    /// The number of different orders of these cards: n! over the factorial of each count.
    ///
    /// # Errors
    /// If there are more than [`MAX_COUNTED_CARDS`] cards.
    ///
    /// # Examples
    /// ```
    /// let deck: cardmix_perm::Deck = "R^4 B^3".parse()?;
    /// assert_eq!(deck.reordering_count()?, 35u32.into());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn reordering_count(&self) -> Result<BigUint, Error> {
        within("counting reorderings", self.len(), MAX_COUNTED_CARDS)?;
        Ok(multinomial(&self.counts()))
    }

    /// Each different order of these cards once, lazily, from [`sorted`](Self::sorted) to its reverse.
    ///
    /// # Examples
    /// ```
    /// let deck: cardmix_perm::Deck = "(ABA)".parse()?;
    /// let orders: Vec<String> = deck.reorderings().map(|order| order.to_string()).collect();
    /// assert_eq!(orders, ["A A B", "A B A", "B A A"]);
    /// # Ok::<(), cardmix_perm::Error>(())
    /// ```
    pub fn reorderings(&self) -> Reorderings {
        let Self { kinds, labels } = self.sorted();
        Reorderings { upcoming: Some(kinds), labels }
    }
}

/// The iterator of [`Deck::reorderings`].
///
/// # Examples
/// ```
/// let deck: cardmix_perm::Deck = "R^2 B^2".parse()?;
/// assert_eq!(deck.reorderings().count(), 6);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone)]
pub struct Reorderings {
    upcoming: Option<Vec<usize>>,
    labels: super::Labels,
}

impl Iterator for Reorderings {
    type Item = Deck;

    fn next(&mut self) -> Option<Deck> {
        let mut kinds = self.upcoming.take()?;
        let current = Deck::renumbered(kinds.clone(), &self.labels);
        self.upcoming = next_order(&mut kinds).then_some(kinds);
        Some(current)
    }
}

impl std::iter::FusedIterator for Reorderings {}
