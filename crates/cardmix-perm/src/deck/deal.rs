use super::{Deck, slips};
use crate::Error;
use std::{borrow::Cow, fmt};

/// A way of dealing: for each card from the top, the name of the hand that gets it.
///
/// It is written and stored as a [`Deck`] is, with the presets `bridge`, `bridge-ordered`,
/// `bridge-back-and-forth` and `poker`. Undealt cards are one more hand.
///
/// # Examples
/// ```
/// use cardmix_perm::Deal;
///
/// let poker: Deal = "poker".parse()?;
/// assert_eq!(poker.pattern().counts(), [5, 5, 5, 5, 32]);
/// assert_eq!(poker.after_cut(16).to_string(), "5^16 (1 2 3 4)^5 5^16");
/// # Ok::<(), cardmix_perm::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Deal {
    pattern: Deck,
}

impl Deal {
    /// A warning for text that is a deal, but probably not the one that was meant, as
    /// [`Deck::caution`] gives for a deck.
    pub fn caution(text: &str) -> Option<String> {
        slips::caution(text, |text| text.parse().ok().map(|deal: Self| deal.pattern))
    }

    /// The hand of each card, as a deck whose kinds are the hands.
    pub fn pattern(&self) -> &Deck {
        &self.pattern
    }

    /// The number of cards.
    pub fn len(&self) -> usize {
        self.pattern.len()
    }

    /// Whether there are no cards.
    pub fn is_empty(&self) -> bool {
        self.pattern.is_empty()
    }

    /// Whether each hand gets all its cards in one run.
    pub fn is_ordered(&self) -> bool {
        self.pattern.is_sorted()
    }

    /// Deals `cards` from the top. The hands are in the order in which they get their first card, and
    /// [`hand_names`](Self::hand_names) names them. Each holds its cards as it got them. O(n).
    ///
    /// # Errors
    /// Unless there is one card for each of the deal's.
    ///
    /// # Examples
    /// ```
    /// let deal: cardmix_perm::Deal = "(me you)^2 stock".parse()?;
    /// assert_eq!(deal.hands([7, 3, 5, 1, 9])?, [vec![7, 5], vec![3, 1], vec![9]]);
    /// assert!(deal.hand_names().eq(["me", "you", "stock"]));
    /// # Ok::<(), cardmix_perm::Error>(())
    /// ```
    pub fn hands<T>(
        &self,
        cards: impl IntoIterator<Item = T, IntoIter: ExactSizeIterator>,
    ) -> Result<Vec<Vec<T>>, Error> {
        let cards = cards.into_iter();
        if cards.len() != self.len() {
            return Err(Error::invalid(format!(
                "the deal is of {} cards, but the deck has {}; give the undealt cards a hand of their own",
                self.len(),
                cards.len()
            )));
        }
        let mut hands: Vec<Vec<T>> =
            self.pattern.counts().into_iter().map(Vec::with_capacity).collect();
        cards.zip(self.pattern.kinds()).for_each(|(card, &hand)| hands[hand].push(card));
        Ok(hands)
    }

    /// The name of each hand, in the order in which they get their first card.
    pub fn hand_names(&self) -> impl ExactSizeIterator<Item = Cow<'_, str>> {
        (0..self.pattern.kind_count()).map(|hand| self.pattern.labels.get(hand))
    }

    /// The deal that results when `cut` cards move from the top to the bottom before this one is
    /// dealt. A cut beyond the deck goes round again. O(n).
    #[must_use]
    pub fn after_cut(&self, cut: usize) -> Self {
        let mut kinds = self.pattern.kinds.clone();
        kinds.rotate_right(cut.checked_rem(self.len()).unwrap_or(0));
        Deck::renumbered(kinds, &self.pattern.labels).into()
    }
}

impl From<Deck> for Deal {
    fn from(pattern: Deck) -> Self {
        Self { pattern }
    }
}

impl fmt::Display for Deal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.pattern.fmt(f)
    }
}

impl fmt::Debug for Deal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Deal({self})")
    }
}

#[cfg(feature = "serde")]
cardmix_core::serde_as_text_or_number!(Deal, "a deal such as \"(NESW)^13\", or a number of cards");
