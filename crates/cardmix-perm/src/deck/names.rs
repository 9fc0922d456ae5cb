//! Finds the kind that a user names, and says what was probably meant where there is none.

use super::Deck;
use super::quotes::written;
use cardmix_core::scanner::{Scanner, Syntax, excerpt};
use cardmix_core::words::nearest_name;
use std::{borrow::Cow, collections::HashMap};

/// The labels that an error lists, to show how the deck spells them.
const LABELS_SHOWN: usize = 6;

/// One label, as it was typed.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Name {
    /// The label without any quotes around it.
    pub bare: String,
    /// The same as it is written, which may be in quotes.
    pub notation: String,
}

impl Name {
    /// Reads a word, or a label in quotes.
    ///
    /// # Errors
    /// If neither is next, or it could be no label of a deck.
    pub fn scan(scanner: &mut Scanner) -> Result<Self, Syntax> {
        let start = scanner.clone();
        let bare = scanner.quoted_label().unwrap_or_else(|| scanner.word().to_owned());
        let typed = scanner.since(&start).to_owned();
        if typed.is_empty() {
            return Err(start.expected("a label"));
        }
        // A deck of this one card holds the label in the form in which decks compare labels.
        let normal = |label: &str| Deck::from_labels([label]).map(|card| card.labels().collect());
        Ok(Self {
            bare: normal(&bare).map_err(|error| start.fault(error.to_string()))?,
            notation: normal(&typed).unwrap_or(typed),
        })
    }
}

/// The kinds of one deck, by label.
#[derive(Debug)]
pub struct Names<'a> {
    deck: &'a Deck,
    kinds: HashMap<Cow<'a, str>, usize>,
}

impl<'a> Names<'a> {
    /// Those of `deck`.
    pub fn of(deck: &'a Deck) -> Self {
        Self {
            deck,
            kinds: (0..deck.kind_count()).map(|kind| (deck.labels.get(kind), kind)).collect(),
        }
    }

    /// The kind that has this name.
    pub fn find(&self, name: &Name) -> Option<usize> {
        // A deck keeps the quote marks of a label that does not need them.
        self.kinds.get(&*name.notation).or_else(|| self.kinds.get(&*name.bare)).copied()
    }

    /// What follows `the deck has no card`, for a name that is not found.
    pub fn missing(&self, name: &Name) -> String {
        let labels = (0..self.deck.kind_count()).map(|kind| self.deck.labels.get(kind));
        let shown = labels.clone().take(LABELS_SHOWN).map(|label| format!("`{}`", excerpt(&label)));
        let shown = Vec::from_iter(shown).join(", ");
        let known = match self.deck.kind_count() {
            0 => "it is empty".to_owned(),
            1..=LABELS_SHOWN => format!("its labels are {shown}"),
            count => format!("its {count} labels begin {shown}"),
        };
        let hint = nearest_name(&name.bare, labels)
            .map(|near| format!(". Did you mean `{}`?", written(&near)));
        format!("`{}`; {known}{}", excerpt(&name.bare), hint.unwrap_or_default())
    }
}
