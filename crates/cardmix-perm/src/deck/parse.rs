//! Reads the notation for decks and deals, with its presets.

use super::quotes::{has_quoted_labels, is_at_quote};
use super::{Deal, Deck, labels::Labeller};
use crate::Error;
use crate::limits::MAX_CARDS;
use cardmix_core::scanner::{Scanner, Syntax, excerpt};
use std::{collections::HashSet, str::FromStr};
use unicode_segmentation::UnicodeSegmentation;

/// Names that stand for whole decks or deals.
struct Presets {
    noun: &'static str,
    entries: &'static [(&'static str, &'static str)],
}

const DECKS: Presets = Presets {
    noun: "deck",
    entries: &[
        ("standard", "52"),
        ("blackjack", "1^4 2^4 3^4 4^4 5^4 6^4 7^4 8^4 9^4 10^4 11^4 12^4 13^4"),
        ("red-black", "R^26 B^26"),
        ("suits", "S^13 H^13 D^13 C^13"),
        (
            "playing-cards",
            "AS 2S 3S 4S 5S 6S 7S 8S 9S 10S JS QS KS AH 2H 3H 4H 5H 6H 7H 8H 9H 10H JH QH KH \
             AD 2D 3D 4D 5D 6D 7D 8D 9D 10D JD QD KD AC 2C 3C 4C 5C 6C 7C 8C 9C 10C JC QC KC",
        ),
    ],
};

const DEALS: Presets = Presets {
    noun: "deal",
    entries: &[
        ("bridge", "(NESW)^13"),
        ("bridge-ordered", "N^13 E^13 S^13 W^13"),
        ("bridge-back-and-forth", "(NESWWSEN)^6 (NESW)"),
        ("poker", "(1234)^5 5^32"),
    ],
};

impl Presets {
    fn find(&self, word: &str) -> Option<&'static str> {
        self.entries.iter().find(|(name, _)| name.eq_ignore_ascii_case(word)).map(|(_, text)| *text)
    }
}

pub(super) fn is_preset(word: &str) -> bool {
    DECKS.find(word).or(DEALS.find(word)).is_some()
}

impl FromStr for Deck {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        parse(text, &DECKS, &DEALS)
    }
}

impl FromStr for Deal {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        parse(text, &DEALS, &DECKS).map(Self::from)
    }
}

fn parse(text: &str, presets: &Presets, others: &Presets) -> Result<Deck, Error> {
    let mut start = Scanner::new(text);
    start.skip_separators();
    let mut after_word = start.clone();
    let word = after_word.word();
    let mut after_count = after_word.clone();
    after_word.skip_separators();
    if after_word.peek().is_none() {
        return bare_word(word, &start, presets, others);
    }
    // With a count of 1 it is how a single card of that name is printed.
    if is_preset(word)
        && let copies @ 2.. = after_count.repeat_count()?
        && after_count.close_group(0)?
    {
        return repeated(bare_word(word, &start, presets, others)?, copies, &start);
    }
    let mut reader = Reader {
        scanner: start.clone(),
        takes_quotes_off: has_quoted_labels(text),
        labeller: Labeller::default(),
        kinds: Vec::new(),
        written: 0,
        letters: HashSet::new(),
        words: Vec::new(),
    };
    reader.group(0)?;
    reader.refuse_unbracketed_letters()?;
    Ok(Deck::renumbered(reader.kinds, &reader.labeller.finish()))
}

/// So many copies of a preset, one after another.
fn repeated(preset: Deck, copies: u64, start: &Scanner) -> Result<Deck, Error> {
    check_size((preset.len() as u64).saturating_mul(copies), start)?;
    Ok(Deck { kinds: preset.kinds.repeat(copies as usize), labels: preset.labels })
}

fn check_size(cards: u64, start: &Scanner) -> Result<(), Syntax> {
    if cards > MAX_CARDS as u64 {
        return Err(
            start.fault(format!("this makes at least {cards} cards: the limit is {MAX_CARDS}"))
        );
    }
    Ok(())
}

/// A word alone is a size or a preset, never a deck of one card.
fn bare_word(
    word: &str,
    start: &Scanner,
    presets: &Presets,
    others: &Presets,
) -> Result<Deck, Error> {
    let (noun, shown) = (presets.noun, excerpt(word));
    if let Some(text) = presets.find(word) {
        return parse(text, presets, others);
    }
    let problem = if word.is_empty() {
        format!(
            "the {noun} is blank: write a number of cards, a preset, or labels such as `R^26 B^26`"
        )
    } else if word.bytes().all(|byte| byte.is_ascii_digit()) {
        match word.parse() {
            Ok(cards) if cards <= MAX_CARDS => return Deck::distinct(cards),
            _ => format!("{shown} cards are too many for a {noun}: the limit is {MAX_CARDS}"),
        }
    } else if others.find(word).is_some() {
        format!("`{shown}` is a preset for a {}, not for a {noun}", others.noun)
    } else {
        let names = Vec::from_iter(presets.entries.iter().map(|(name, _)| *name)).join(", ");
        format!(
            "`{shown}` is neither a number of cards nor a {noun} preset ({names}); write `({shown})` for a card per character, or `{shown}^1` for one card"
        )
    };
    Err(start.fault(problem).into())
}

struct Reader<'a> {
    scanner: Scanner<'a>,
    takes_quotes_off: bool,
    labeller: Labeller,
    kinds: Vec<usize>,
    /// Cards made by repeats, those later dropped by `^0` too, so that the work stays bounded.
    written: u64,
    /// Labels that were spelled out of a bracketed word.
    letters: HashSet<&'a str>,
    /// Labels of several letters, with their places.
    words: Vec<(&'a str, Scanner<'a>)>,
}

impl<'a> Reader<'a> {
    fn group(&mut self, depth: usize) -> Result<(), Syntax> {
        while !self.scanner.close_group(depth)? {
            let (first, start) = (self.kinds.len(), self.scanner.clone());
            if self.scanner.open_group(depth)? {
                if !self.spelled_word()? {
                    self.group(depth + 1)?;
                }
            } else if self.takes_quotes_off && is_at_quote(&self.scanner) {
                let unclosed =
                    || start.fault("this quote mark has no partner at the end of its label");
                let label = self.scanner.quoted_label().ok_or_else(unclosed)?;
                self.push(&label, &start)?;
            } else {
                let label = self.scanner.word();
                if label.is_empty() {
                    return Err(start.expected("a label or `(`"));
                }
                if label.len() > 1 && label.chars().all(char::is_alphabetic) {
                    self.words.push((label, start.clone()));
                }
                self.push(label, &start)?;
            }
            let count = self.scanner.repeat_count()?;
            self.repeat(first, count, &start)?;
        }
        Ok(())
    }

    /// Reads the rest of `(NESW)`, if that is what the bracket holds.
    fn spelled_word(&mut self) -> Result<bool, Syntax> {
        let mut ahead = self.scanner.clone();
        ahead.skip_spaces();
        let start = ahead.clone();
        let word = ahead.word();
        ahead.skip_spaces();
        if !ahead.eat(')') || (self.takes_quotes_off && is_at_quote(&start)) {
            return Ok(false);
        }
        for letter in word.graphemes(true) {
            self.letters.insert(letter);
            self.push(letter, &start)?;
        }
        self.scanner = ahead;
        Ok(true)
    }

    fn push(&mut self, label: &str, start: &Scanner) -> Result<(), Syntax> {
        self.reserve(1, start)?;
        self.kinds.push(self.labeller.kind(label).map_err(|problem| start.fault(problem))?);
        Ok(())
    }

    /// Makes the cards from `first` on stand `count` times.
    fn repeat(&mut self, first: usize, count: u64, start: &Scanner) -> Result<(), Syntax> {
        let once = first..self.kinds.len();
        if count == 0 || once.is_empty() {
            self.kinds.truncate(first);
            return Ok(());
        }
        self.reserve((once.len() as u64).saturating_mul(count - 1), start)?;
        for _ in 1..count {
            self.kinds.extend_from_within(once.clone());
        }
        Ok(())
    }

    fn reserve(&mut self, cards: u64, start: &Scanner) -> Result<(), Syntax> {
        self.written = self.written.saturating_add(cards);
        check_size(self.written, start)
    }

    /// Papers write `(NESWWSEN)^6 NESW`, where the last word is surely not one card.
    fn refuse_unbracketed_letters(&self) -> Result<(), Syntax> {
        for (word, start) in &self.words {
            if !self.letters.contains(word)
                && word.graphemes(true).all(|letter| self.letters.contains(letter))
            {
                let word = excerpt(word);
                return Err(start.fault(format!("`{word}` would be one card, though its letters are cards too; write `({word})` for a card per letter")));
            }
        }
        Ok(())
    }
}
