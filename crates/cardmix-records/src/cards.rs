//! The deck that a file is about, and the kind that each of its cells stands for.

use crate::Error;
use crate::labels::{Naming, is_numbering, number};
use crate::options::Options;
use cardmix_audit::limits::MAX_AUDIT_CARDS;
use cardmix_perm::Deck;
use cardmix_perm::limits::MAX_LABEL_LENGTH;
use foldhash::HashMap;
use itertools::Itertools;

/// Spellings that are remembered: a few for each card of the largest deck.
const MOST_SPELLINGS: usize = 3 * MAX_AUDIT_CARDS;

/// Bytes in a spelling that is remembered. Zeros or blanks can pad a cell to any length.
const LONGEST_SPELLING: usize = char::MAX.len_utf8() * MAX_LABEL_LENGTH;

/// The audit checks this too, but only after every card has been given a label.
pub(crate) fn check_deck_size(cards: usize) -> Result<(), Error> {
    if cards > MAX_AUDIT_CARDS {
        return Err(Error::new(format!(
            "too many cards for an audit: {cards} is above the limit of {MAX_AUDIT_CARDS}; audit a smaller deck"
        )));
    }
    Ok(())
}

pub(crate) struct Cards {
    naming: Naming,
    deck: Deck,
    by_label: HashMap<String, usize>,
    /// `None` where two kinds fold alike, so that only their exact labels will do.
    by_folded_label: HashMap<String, Option<usize>>,
    by_spelling: HashMap<String, usize>,
}

impl Cards {
    /// The deck with these labels, from the top.
    pub(crate) fn new(labels: &[String], naming: Naming) -> Result<Self, Error> {
        let deck = Deck::from_labels(labels).map_err(Error::new)?;
        let by_label: HashMap<_, _> =
            labels.iter().cloned().zip(deck.kinds().iter().copied()).collect();
        let mut by_folded_label = HashMap::default();
        for (label, &kind) in &by_label {
            let entry = by_folded_label.entry(naming.folded_label(label));
            entry.and_modify(|shared| *shared = None).or_insert(Some(kind));
        }
        Ok(Self { naming, deck, by_label, by_folded_label, by_spelling: HashMap::default() })
    }

    /// The start of a file that holds the cards `found`: the user's, or else those in natural order.
    pub(crate) fn of_start(
        found: &[String],
        naming: Naming,
        options: &Options,
    ) -> Result<Self, Error> {
        let Some(start) = &options.start else {
            // Sorting takes many times the labels' memory, so their number and length come first.
            check_deck_size(found.len())?;
            Deck::from_labels(found).map_err(Error::new)?;
            let mut labels = found.to_vec();
            naming.sort(&mut labels);
            return Self::new(&labels, naming);
        };
        let given = start.labels().map(|label| naming.label(&label)).collect_vec();
        Self::new(&renumbered(given, found, naming), naming)?.grouped(start, options)
    }

    /// These cards, which stand one for one for those of `start`, in the kinds that the user has named.
    fn grouped(mut self, start: &Deck, options: &Options) -> Result<Self, Error> {
        if options.kinds.is_empty() {
            return Ok(self);
        }
        let grouped = start.grouped(&options.kinds).map_err(Error::new)?;
        let new_kinds: HashMap<_, _> = self.deck.kinds().iter().zip(grouped.kinds()).collect();
        for kind in self.by_label.values_mut().chain(self.by_folded_label.values_mut().flatten()) {
            *kind = *new_kinds[&*kind];
        }
        Ok(Self { deck: grouped, ..self })
    }

    pub(crate) fn deck(&self) -> &Deck {
        &self.deck
    }

    pub(crate) fn naming(&self) -> Naming {
        self.naming
    }

    /// Whether a card has just this label.
    pub(crate) fn has_label(&self, label: &str) -> bool {
        self.by_label.contains_key(label)
    }

    /// The kind of a cell, in whatever case or width it is written.
    pub(crate) fn find(&self, cell: &str) -> Option<usize> {
        match self.by_label.get(&self.naming.label(cell)) {
            Some(&kind) => Some(kind),
            None => *self.by_folded_label.get(&self.naming.folded_label(cell))?,
        }
    }

    /// The same, quickly for a spelling that has been met before.
    #[inline]
    pub(crate) fn kind(&mut self, cell: &str) -> Option<usize> {
        if let Some(&kind) = self.by_spelling.get(cell) {
            return Some(kind);
        }
        let kind = self.find(cell)?;
        if self.by_spelling.len() < MOST_SPELLINGS && cell.len() <= LONGEST_SPELLING {
            self.by_spelling.insert(cell.to_owned(), kind);
        }
        Some(kind)
    }
}

/// A start that is numbered stands for the file's own numbering, or its named cards in natural order.
fn renumbered(given: Vec<String>, found: &[String], naming: Naming) -> Vec<String> {
    if !is_numbering(&given) {
        return given;
    }
    let least =
        |labels: &[String]| labels.iter().filter_map(|label| number(label)).min().unwrap_or(0);
    let first_given = least(&given);
    let places = given.iter().filter_map(|label| number(label)).map(|number| number - first_given);

    if naming == Naming::PlayingCards && given.len() == found.len() && found.iter().all_unique() {
        let mut named = found.to_vec();
        naming.sort(&mut named);
        places.map(|place| named[place as usize].clone()).collect()
    } else if is_numbering(found) {
        let first_found = least(found);
        places.map(|place| (first_found + place).to_string()).collect()
    } else {
        given
    }
}
