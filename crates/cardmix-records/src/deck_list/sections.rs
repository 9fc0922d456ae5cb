//! The parts of a list, and the words that head them.

use crate::labels::folded;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Section {
    Main,
    Sideboard,
    Commander,
    Companion,
    Extra,
    Undecided,
    Tokens,
}

/// Headings that sort a deck's cards, and leave them in it.
const CATEGORIES: [&str; 27] = [
    "pokémon",
    "pokemon",
    "trainer",
    "trainer card",
    "energy",
    "supporter",
    "item",
    "tool",
    "stadium",
    "creature",
    "land",
    "spell",
    "other spell",
    "instant",
    "sorcery",
    "sorcerie",
    "instants and sorc",
    "artifact",
    "enchantment",
    "planeswalker",
    "battle",
    "monster",
    "monster card",
    "spell card",
    "trap",
    "trap card",
    "other",
];

/// The words of a heading, without its marks, its count and the ending of a plural.
fn words(heading: &str) -> String {
    let words = folded(heading.trim_matches(|mark: char| !mark.is_alphabetic()));
    words.strip_suffix('s').unwrap_or(&words).to_owned()
}

pub(super) fn is_category(heading: &str) -> bool {
    CATEGORIES.contains(&&*words(heading))
}

pub(super) fn is_total(heading: &str) -> bool {
    ["total", "total card", "card", "cards total"].contains(&&*words(heading))
}

impl Section {
    /// The section that these words begin. Arena writes them in the player's language.
    pub(super) fn named(heading: &str) -> Option<Self> {
        Some(match &*words(heading) {
            "deck" | "main" | "main deck" | "maindeck" | "mainboard" | "main board"
            | "decklist" | "deck list" | "mazo" | "mazzo" | "デッキ" => Self::Main,
            "sideboard" | "side" | "side deck" | "side board" | "sb" | "réserve" | "banquillo"
            | "reserva" | "サイドボード" => Self::Sideboard,
            "commander" | "commandant" | "comandante" | "kommandeur" | "統率者" => {
                Self::Commander
            }
            "companion" | "compagnon" | "compañero" | "gefährte" | "相棒" => Self::Companion,
            "extra" | "extra deck" | "attraction" | "sticker" | "contraption" => Self::Extra,
            "maybeboard" | "maybe" | "considering" => Self::Undecided,
            "token" => Self::Tokens,
            _ => return None,
        })
    }

    /// Whether it holds a card or two, and ends at the next gap or heading.
    pub(super) fn is_short(self) -> bool {
        matches!(self, Self::Commander | Self::Companion)
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Main => "main deck",
            Self::Sideboard => "sideboard",
            Self::Commander => "commander",
            Self::Companion => "companion",
            Self::Extra => "extra deck",
            Self::Undecided => "maybeboard",
            Self::Tokens => "tokens",
        }
    }
}
