//! Deck lists, as players keep them and their programs export them.
//!
//! Each format gives entries, which are a count, a name and the part of the list that they are in. The text
//! itself shows the format, so a list reads the same from a file and pasted.

mod csv;
mod dek;
mod line;
mod sections;
mod text;
mod ydk;

use crate::Error;
use crate::labels::{folded, narrowed, number};
use crate::limits::{MAX_LIST_BYTES, MAX_LISTED_CARDS};
use crate::text::{decoded, unified, whole_text};
use cardmix_core::words::plural;
use cardmix_perm::Deck;
use itertools::Itertools;
use sections::Section;
use std::{collections::HashMap, fmt, io::Read, iter::repeat_n, str::FromStr};

const UNCOUNTED: &str = "each line may be one card, or each word. Put a count before each name, as in `1 Sol Ring`; or for a card a word, write them on one line";

/// The format that a [`DeckList`] was found to have.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ListFormat {
    /// Our own notation, such as `land^24 spell^36`.
    Notation,
    /// A count and a name on each line, as Arena, Moxfield and Pokémon TCG Live export them.
    Text,
    /// A table with a column of counts and one of names.
    Csv,
    /// Magic Online's XML.
    Dek,
    /// Yu-Gi-Oh's numbers of cards, one a line.
    Ydk,
}

/// Cards of a list that are not shuffled with the deck.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct LeftOut {
    /// Where they are, such as `sideboard`.
    pub section: &'static str,
    /// How many there are.
    pub cards: usize,
}

/// A player's list of cards. It displays what was read, what was left out, and any guess.
///
/// # Examples
/// ```
/// use cardmix_records::DeckList;
///
/// let list: DeckList = "Deck\n20 Meadow (ABC) 270\n4 Meadow (XYZ) 9\n36 Ember Fox (ABC) 12\n\nSideboard\n3 Quiet Pond".parse()?;
/// assert_eq!(list.deck.to_string(), r#"Meadow^24 "Ember Fox"^36"#);
/// assert_eq!(list.to_string(), "Read 60 cards with 2 names, in the order listed. Left out: 3 cards (sideboard).");
/// # Ok::<(), cardmix_records::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct DeckList {
    /// The main deck, in the order listed. The printings of a card are one kind, as are its spellings in
    /// other letter case.
    pub deck: Deck,
    /// Its format.
    pub format: ListFormat,
    /// Sideboards, commanders and extra decks.
    pub left_out: Vec<LeftOut>,
    /// A sentence for each guess that the list's keeper should check.
    pub cautions: Vec<String>,
}

/// Some copies of one card.
struct Entry {
    line: u64,
    count: usize,
    name: String,
    section: Section,
}

impl DeckList {
    /// Reads a file, in any usual encoding. It may also hold the notation.
    ///
    /// # Errors
    /// If it cannot be read, has no main deck, could be read in two ways, or is beyond the [`limits`](crate::limits).
    pub fn read(mut file: impl Read) -> Result<Self, Error> {
        whole_text(decoded(&mut file as &mut dyn Read)?, MAX_LIST_BYTES, "list")?.parse()
    }

    /// Reads text from a place that has always taken the notation. So one line is notation, and so is text that
    /// may be either, which gets a caution.
    ///
    /// # Errors
    /// As for [`read`](Self::read).
    pub fn typed(text: &str) -> Result<Self, Error> {
        let has_lines = text.trim().contains(['\n', '\r']);
        if has_lines && let Some(list) = Self::of_names(text)? {
            return Ok(list);
        }
        let mut list = Self::of_notation(text)?;
        if has_lines && text::may_be_uncounted(text) {
            list.cautions.push(format!(
                "This is read as {}, but {UNCOUNTED}.",
                plural(list.deck.len() as u64, "card")
            ));
        }
        Ok(list)
    }

    fn of_notation(text: &str) -> Result<Self, Error> {
        let (deck, cautions) =
            (text.parse().map_err(Error::new)?, Vec::from_iter(Deck::caution(text)));
        Ok(Self { deck, format: ListFormat::Notation, left_out: Vec::new(), cautions })
    }

    /// The list, unless the text is in none of the formats that name cards.
    fn of_names(text: &str) -> Result<Option<Self>, Error> {
        if text.len() > MAX_LIST_BYTES {
            return Err(Error::new(format!(
                "the list is longer than the limit of {MAX_LIST_BYTES} bytes"
            )));
        }
        let (text, mut cautions) = (unified(text).replace('\u{feff}', ""), Vec::new());
        let (format, entries) = if dek::begins(&text) {
            (ListFormat::Dek, dek::read(&text)?)
        } else if ydk::begins(&text) {
            (ListFormat::Ydk, ydk::read(&text)?)
        } else if let Some(entries) = csv::read(&text)? {
            (ListFormat::Csv, entries)
        } else if let Some(entries) = text::read(&text, &mut cautions)? {
            (ListFormat::Text, entries)
        } else {
            return Ok(None);
        };
        let (deck, left_out) = (main_deck(&entries)?, left_out(&entries));
        Ok(Some(Self { deck, format, left_out, cautions }))
    }
}

/// A count of copies, which a spreadsheet may write as `4.0`.
fn count(text: &str) -> Option<usize> {
    number(narrowed(text).trim()).map(|count| count.try_into().unwrap_or(usize::MAX))
}

fn main_deck(entries: &[Entry]) -> Result<Deck, Error> {
    let (mut spellings, mut cards) = (HashMap::new(), Vec::new());
    let mut listed = 0usize;
    for Entry { line, count, name, section } in entries {
        listed = listed.saturating_add(*count);
        if listed > MAX_LISTED_CARDS {
            return Err(Error::at(
                *line,
                format!("the list has more cards than the limit of {MAX_LISTED_CARDS}"),
            ));
        }
        if *section == Section::Main {
            Deck::from_labels([name]).map_err(|error| Error::at(*line, error))?;
            cards.extend(repeat_n(
                *spellings.entry(folded(name).replace('’', "'")).or_insert(name),
                *count,
            ));
        }
    }
    if cards.is_empty() {
        return Err(Error::new("the list has no cards in its main deck"));
    }
    Deck::from_labels(cards).map_err(Error::new)
}

fn left_out(entries: &[Entry]) -> Vec<LeftOut> {
    let sections = entries
        .iter()
        .map(|entry| entry.section)
        .unique()
        .filter(|&section| section != Section::Main);
    let of_section = |section: Section| {
        let cards =
            entries.iter().filter(|entry| entry.section == section).map(|entry| entry.count).sum();
        LeftOut { section: section.name(), cards }
    };
    sections.map(of_section).collect()
}

/// As [`DeckList::read`].
impl FromStr for DeckList {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let text = text.trim_start_matches('\u{feff}');
        if text.trim_start().starts_with("ydke://")
            || text.trim_start().starts_with(['{', '[']) && text.contains("\":")
        {
            return Err(Error::new(
                "this is a link or JSON, which is not read; export the deck as text, with a count and a name on each line",
            ));
        }
        match Self::of_names(text)? {
            Some(list) => Ok(list),
            None if text.trim().is_empty() => Err(Error::new("the list is empty")),
            None if text::may_be_uncounted(text) => Err(Error::new(UNCOUNTED)),
            None => Self::of_notation(text),
        }
    }
}

impl fmt::Display for DeckList {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [cards, names] = [(self.deck.len(), "card"), (self.deck.kind_count(), "name")]
            .map(|(count, noun)| plural(count as u64, noun));
        write!(f, "Read {cards} with {names}, in the order listed.")?;
        if !self.left_out.is_empty() {
            let part = |part: &LeftOut| {
                format!("{} ({})", plural(part.cards as u64, "card"), part.section)
            };
            write!(f, " Left out: {}.", self.left_out.iter().map(part).join(", "))?;
        }
        self.cautions.iter().try_for_each(|caution| write!(f, " {caution}"))
    }
}
