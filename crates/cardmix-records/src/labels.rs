//! The many ways to write one card, and the natural order of cards.
//!
//! A *cell* is what the file says. Its *label* is the one spelling that a deck keeps: `7.0` becomes
//! `7`, and `t♥` becomes `10H`. Labels that *fold* to the same text differ only in case or width.

use cardmix_core::scanner::Scanner;
use cardmix_perm::Deck;
use itertools::Itertools;
use std::hash::BuildHasher;
use unicode_normalization::UnicodeNormalization;

const RANKS: [&str; 13] = ["A", "2", "3", "4", "5", "6", "7", "8", "9", "10", "J", "Q", "K"];
const SUITS: [&str; 4] = ["Ss♠♤", "Hh♥♡", "Dd♦♢", "Cc♣♧"];

/// These choose between the text and the emoji form of a suit.
const VARIATION_SELECTORS: [char; 2] = ['\u{fe0e}', '\u{fe0f}'];

/// Whole numbers from here on may not be exact in a float.
const LARGEST_NUMBER: f64 = 1e15;

/// The full-width forms of ASCII lie this far above it.
const FULL_WIDTH_OFFSET: u32 = '！' as u32 - '!' as u32;

/// In natural order: spades, hearts, diamonds and clubs, each from the ace up.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct PlayingCard {
    suit: usize,
    rank: usize,
}

impl PlayingCard {
    /// Reads a name such as `AS`, `th`, `10♥` or `♠A`.
    fn named(name: &str) -> Option<Self> {
        let name = name.replace(VARIATION_SELECTORS, "");
        let first = name.chars().next()?;
        let last = name.chars().next_back()?;
        Self::of(last, &name[..name.len() - last.len_utf8()])
            .or_else(|| Self::of(first, &name[first.len_utf8()..]))
    }

    fn of(suit: char, rank: &str) -> Option<Self> {
        let rank = if rank.eq_ignore_ascii_case("T") { "10" } else { rank };
        Some(Self {
            suit: SUITS.iter().position(|names| names.contains(suit))?,
            rank: RANKS.iter().position(|known| known.eq_ignore_ascii_case(rank))?,
        })
    }

    fn label(self) -> String {
        format!("{}{}", RANKS[self.rank], &SUITS[self.suit][..1])
    }
}

/// The labels of the 52 playing cards, in natural order.
pub(crate) fn standard_deck() -> Vec<String> {
    let preset: Deck = "playing-cards".parse().expect("it is a preset");
    preset.labels().map(String::from).collect()
}

/// A whole number, as a spreadsheet or NumPy may write it: `7`, `07`, `7.0` or `7e+00`.
pub(crate) fn number(cell: &str) -> Option<u64> {
    if !cell.starts_with(|first: char| first.is_ascii_digit()) {
        return None;
    }
    let value: f64 = cell.parse().ok()?;
    (value.fract() == 0.0 && value < LARGEST_NUMBER).then_some(value as u64)
}

/// Whether these are the numbers from 0 or from 1, each once.
pub(crate) fn is_numbering(labels: &[String]) -> bool {
    let numbers: Option<Vec<u64>> = labels.iter().map(|label| number(label)).collect();
    let Some(mut numbers) = numbers else { return false };
    numbers.sort_unstable();
    numbers.first().is_some_and(|&first| first <= 1) && count_up(&numbers)
}

/// Whether each number is one more than the last.
pub(crate) fn count_up(numbers: &[u64]) -> bool {
    numbers.windows(2).all(|pair| pair[0] + 1 == pair[1])
}

/// A joker is a card, although it is not named like the rest.
pub(crate) fn is_joker(label: &str) -> bool {
    label.to_lowercase().contains("joker")
}

/// The text with full-width letters and digits as ordinary ones.
pub(crate) fn narrowed(text: &str) -> String {
    let narrow = |wide: char| match wide {
        '！'..='～' => char::from_u32(wide as u32 - FULL_WIDTH_OFFSET).unwrap_or(wide),
        other => other,
    };
    text.chars().map(narrow).collect()
}

/// A longer text is no label or heading, and folding can make it eighteen times as long.
const MOST_FOLDED_BYTES: usize = 4_096;

/// The text with no distinctions of case or width.
pub(crate) fn folded(text: &str) -> String {
    if text.is_ascii() || text.len() > MOST_FOLDED_BYTES {
        return text.to_ascii_lowercase();
    }
    // Going through capitals joins `ß` with `SS`.
    text.nfkc().collect::<String>().to_uppercase().to_lowercase().nfkc().collect()
}

/// A title such as `Help! (Live)`, with what a label may not hold written in another way.
pub(crate) fn title_as_cell(title: &str) -> String {
    let allowed = |character: char| match character {
        '(' => '[',
        ')' => ']',
        _ if character.is_whitespace()
            || character.is_control()
            || Scanner::is_word_char(character) =>
        {
            character
        }
        _ => '_',
    };
    title.chars().map(allowed).collect()
}

/// The sum of these over some labels is the same for any order of them, and all but surely differs
/// for other labels.
pub(crate) fn fingerprint(label: &str) -> u64 {
    foldhash::quality::FixedState::default().hash_one(label)
}

pub(crate) fn fingerprint_of_all(labels: &[String]) -> u64 {
    labels.iter().fold(0, |sum, label| sum.wrapping_add(fingerprint(label)))
}

/// How most of a file's cells name their cards.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Naming {
    Numbers,
    PlayingCards,
    Other,
}

/// A stretch of a label, ordered so that `card9` comes before `card10`.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Part {
    Number { digits: usize, text: String },
    Text(String),
}

impl Naming {
    pub(crate) fn of_cell(cell: &str) -> Self {
        if number(cell).is_some() {
            Self::Numbers
        } else if PlayingCard::named(cell).is_some() {
            Self::PlayingCards
        } else {
            Self::Other
        }
    }

    pub(crate) fn of_most(cells: impl Iterator<Item: AsRef<str>>) -> Self {
        let namings = cells.map(|cell| Self::of_cell(cell.as_ref())).collect_vec();
        let is_half = |naming: &Self| {
            2 * namings.iter().filter(|found| *found == naming).count() >= namings.len()
        };
        [Self::Numbers, Self::PlayingCards].into_iter().find(is_half).unwrap_or(Self::Other)
    }

    /// Whether a cell is plainly no card, since the cards are numbers or playing cards and it is not.
    pub(crate) fn rules_out(self, cell: &str) -> bool {
        self != Self::Other && Self::of_cell(&narrowed(cell)) != self && !is_joker(cell)
    }

    /// The one label for a cell.
    pub(crate) fn label(self, cell: &str) -> String {
        let named = match self {
            Self::Numbers => number(cell).map(|number| number.to_string()),
            Self::PlayingCards => PlayingCard::named(cell).map(PlayingCard::label),
            Self::Other => None,
        };
        named.unwrap_or_else(|| composed(title_as_cell(cell).split_whitespace().join("_")))
    }

    /// What a cell shares with its other spellings.
    pub(crate) fn folded_label(self, cell: &str) -> String {
        folded(&self.label(&narrowed(cell)))
    }

    /// Playing cards in their order; then text, with the numbers in it by their value.
    pub(crate) fn sort(self, labels: &mut [String]) {
        let naming = match self {
            Self::Other if labels.iter().all(|label| narrowed(label) != *label) => {
                Self::of_most(labels.iter().map(|label| narrowed(label)))
            }
            known => known,
        };
        labels.sort_by_cached_key(|label| {
            let narrow = narrowed(label);
            let card = PlayingCard::named(&narrow).filter(|_| naming == Self::PlayingCards);
            (card.is_none(), card, parts_of(&narrow.to_lowercase()), label.clone())
        });
    }
}

/// A deck keeps its labels in Unicode's composed form.
fn composed(label: String) -> String {
    if label.is_ascii() {
        return label;
    }
    match Deck::from_labels([&label]) {
        Ok(deck) => deck.label(0).map_or(label, String::from),
        Err(_) => label,
    }
}

fn parts_of(label: &str) -> Vec<Part> {
    let mut parts = Vec::new();
    for (is_number, characters) in &label.chars().chunk_by(char::is_ascii_digit) {
        let text: String = characters.collect();
        parts.push(if is_number {
            Part::Number { digits: text.trim_start_matches('0').len(), text }
        } else {
            Part::Text(text)
        });
    }
    parts
}
