//! A deck is a number for each card, which is its kind, and one label for each kind.

mod counted;
mod deal;
mod kind;
mod labels;
pub(crate) mod names;
mod parse;
mod print;
pub(crate) mod quotes;
mod reorderings;
mod slips;

pub use deal::Deal;
pub use kind::Kind;
pub use reorderings::Reorderings;

use crate::Permutation;
use crate::error::{Error, same_size, within};
use crate::limits::MAX_CARDS;
use labels::{Labeller, Labels};
use std::{borrow::Cow, collections::HashMap, fmt};

/// Labelled cards from the top down. Cards with the same label are alike.
///
/// Each label is a *kind*, and kinds are numbered from 0 as they first appear. Two decks are equal
/// when their labels are, in order. The stored form is the notation, and a number is read too. Methods cost O(n) unless they
/// say otherwise.
///
/// | Notation | Meaning |
/// |---|---|
/// | `52` | that many distinct cards |
/// | `land^24 spell^36` | 24 lands on top of 36 spells |
/// | `1,2,2,1` | four cards |
/// | `(R B)^26` | alternating colours |
/// | `(NESW)^13`, `(NESW)¹³`, `(NESW)^{13}` | one unbroken word in brackets is a card per character |
/// | `"Ace of Spades"^4` | a label in quotes may hold spaces, commas, brackets and `^` |
/// | `standard`, `blackjack`, `red-black`, `suits`, `playing-cards` | presets |
/// | `blackjack^8` | two or more copies of a preset, one after another |
///
/// # Examples
/// ```
/// use cardmix_perm::Deck;
///
/// let deck: Deck = "(spell spell land)^20".parse()?;
/// assert_eq!(deck.counts(), [40, 20]);
/// assert_eq!(deck.sorted().to_string(), "spell^40 land^20");
/// # Ok::<(), cardmix_perm::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Deck {
    kinds: Vec<usize>,
    labels: Labels,
}

impl Deck {
    /// `cards` distinct cards, labelled from 1.
    ///
    /// # Errors
    /// If `cards` is above [`MAX_CARDS`].
    ///
    /// # Examples
    /// ```
    /// assert_eq!(cardmix_perm::Deck::distinct(3)?, "1 2 3".parse()?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn distinct(cards: usize) -> Result<Self, Error> {
        within("a deck", cards, MAX_CARDS)?;
        Ok(Self { kinds: (0..cards).collect(), labels: Labels::Numbered(cards) })
    }

    /// A card for each label, from the top. Labels are compared in Unicode's composed form.
    ///
    /// # Errors
    /// If there are more than [`MAX_CARDS`], or a label could not be read back: it is empty, longer
    /// than [`MAX_LABEL_LENGTH`](crate::limits::MAX_LABEL_LENGTH), has a control character,
    /// or begins or ends with a space.
    ///
    /// # Examples
    /// ```
    /// let deck = cardmix_perm::Deck::from_labels(["land", "spell", "land"])?;
    /// assert_eq!(deck.kinds(), [0, 1, 0]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn from_labels(labels: impl IntoIterator<Item: fmt::Display>) -> Result<Self, Error> {
        let labels = labels.into_iter();
        within("a deck", labels.size_hint().0, MAX_CARDS)?;
        let mut labeller = Labeller::default();
        let mut kinds = Vec::new();
        for label in labels {
            within("a deck", kinds.len() + 1, MAX_CARDS)?;
            kinds.push(labeller.kind(&label.to_string()).map_err(Error::invalid)?);
        }
        Ok(Self::renumbered(kinds, &labeller.finish()))
    }

    /// A warning for text that is a deck, but probably not the one that was meant. It says what
    /// is read, and what to write. Ordinary decks get none, and nor does text that fails to parse.
    ///
    /// # Examples
    /// ```
    /// use cardmix_perm::Deck;
    ///
    /// let caution = Deck::caution("24 land, 36 spell").unwrap();
    /// assert!(caution.ends_with("For 60 cards, write `land^24 spell^36`."));
    /// assert_eq!(Deck::caution("1,2,3"), None);
    /// ```
    pub fn caution(text: &str) -> Option<String> {
        slips::caution(text, |text| text.parse().ok())
    }

    /// Restores the numbering by first appearance, and drops unused labels.
    fn renumbered(mut kinds: Vec<usize>, labels: &Labels) -> Self {
        let mut renamed = vec![None; labels.len()];
        let mut used = Vec::new();
        for kind in &mut kinds {
            *kind = *renamed[*kind].get_or_insert_with(|| {
                used.push(*kind);
                used.len() - 1
            });
        }
        Self { kinds, labels: labels.select(&used) }
    }

    /// The number of cards, in O(1).
    pub fn len(&self) -> usize {
        self.kinds.len()
    }

    /// Whether there are no cards.
    pub fn is_empty(&self) -> bool {
        self.kinds.is_empty()
    }

    /// The kind of each card, from the top, in O(1).
    pub fn kinds(&self) -> &[usize] {
        &self.kinds
    }

    /// The number of different labels, in O(1).
    pub fn kind_count(&self) -> usize {
        self.labels.len()
    }

    /// The number of cards of each kind.
    pub fn counts(&self) -> Vec<usize> {
        cardmix_core::counting::counts_of(&self.kinds)
    }

    /// The label of a kind, if the deck has that many kinds.
    pub fn label(&self, kind: usize) -> Option<Cow<'_, str>> {
        (kind < self.kind_count()).then(|| self.labels.get(kind))
    }

    /// The label of each card, from the top.
    pub fn labels(&self) -> impl ExactSizeIterator<Item = Cow<'_, str>> + DoubleEndedIterator {
        self.kinds.iter().map(|&kind| self.labels.get(kind))
    }

    /// Whether no two cards are alike, in O(1).
    pub fn is_distinct(&self) -> bool {
        self.kind_count() == self.len()
    }

    /// Whether alike cards lie together, whatever their labels.
    pub fn is_sorted(&self) -> bool {
        self.kinds.is_sorted()
    }

    /// The deck with alike cards brought together, in the order they first appear. O(n log n).
    #[must_use]
    pub fn sorted(&self) -> Self {
        let mut sorted = self.clone();
        sorted.kinds.sort_unstable();
        sorted
    }

    /// The deck read from the bottom.
    #[must_use]
    pub fn reversed(&self) -> Self {
        Self::renumbered(self.kinds.iter().rev().copied().collect(), &self.labels)
    }

    /// The deck after its cards are moved by `permutation`.
    ///
    /// # Errors
    /// If the two differ in size.
    ///
    /// # Examples
    /// ```
    /// use cardmix_perm::{Deck, Permutation};
    ///
    /// let top_to_bottom = Permutation::from_destinations([2, 0, 1])?;
    /// assert_eq!("a b c".parse::<Deck>()?.permuted(&top_to_bottom)?, "b c a".parse()?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn permuted(&self, permutation: &Permutation) -> Result<Self, Error> {
        let mut kinds = self.kinds.clone();
        permutation.apply(&mut kinds)?;
        Ok(Self::renumbered(kinds, &self.labels))
    }

    /// The cards of `reordering`, numbered by the kinds of this deck.
    ///
    /// # Errors
    /// Unless both decks hold the same cards.
    pub fn kinds_of(&self, reordering: &Self) -> Result<Vec<usize>, Error> {
        same_size(self.len(), reordering.len())?;
        // Millions of numbered cards would take long to match by name.
        if self.labels == reordering.labels && self.counts() == reordering.counts() {
            return Ok(reordering.kinds.clone());
        }
        let ours: HashMap<_, _> =
            (0..self.kind_count()).map(|kind| (self.labels.get(kind), kind)).collect();
        let counts = self.counts();
        let mut renamed = Vec::new();
        for (kind, found) in reordering.counts().into_iter().enumerate() {
            let label = reordering.labels.get(kind);
            match ours.get(&label) {
                Some(&kind) if counts[kind] == found => renamed.push(kind),
                other => {
                    let expected = other.map_or(0, |&kind| counts[kind]);
                    return Err(Error::invalid(format!(
                        "the decks must hold the same cards, but the first has {expected} of `{label}` and the second {found}"
                    )));
                }
            }
        }
        Ok(reordering.kinds.iter().map(|&kind| renamed[kind]).collect())
    }

    /// The reordering whose cards have these kinds: the inverse of [`kinds_of`](Self::kinds_of).
    /// O(n log n).
    ///
    /// # Errors
    /// Unless `kinds` is a reordering of [`kinds`](Self::kinds).
    pub fn with_kinds(&self, kinds: impl Into<Vec<usize>>) -> Result<Self, Error> {
        let kinds = kinds.into();
        same_size(self.len(), kinds.len())?;
        let mut sorted = kinds.clone();
        sorted.sort_unstable();
        if sorted != self.sorted().kinds {
            return Err(Error::invalid(
                "a reordering must have as many cards of each kind as the deck",
            ));
        }
        Ok(Self::renumbered(kinds, &self.labels))
    }
}

impl fmt::Debug for Deck {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Deck({self})")
    }
}

#[cfg(feature = "serde")]
cardmix_core::serde_as_text_or_number!(Deck, "a deck such as \"R^26 B^26\", or a number of cards");
