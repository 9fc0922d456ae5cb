//! What is on the table: the deck and the deal, which three of the jobs begin with.

use crate::command::Command;
use crate::limits::MAX_CARDS;
use crate::refusal::{Blame, Field, Refusal};
use cardmix::prelude::*;
use cardmix::records::{DeckList, ListFormat};
use cardmix_core::words::on_one_line;
use cardmix_report::internal::{Cards, view};
use serde::{Deserialize, Serialize};

/// The file that a command names for a pasted list.
const LIST_FILE: &str = "deck.txt";

/// More kinds or hands than this are too many to pick from, and are named in the notation.
const MOST_OFFERED: usize = 250;

#[derive(Deserialize)]
pub(crate) struct GivenTable {
    deck: GivenDeck,
    deal: Option<GivenDeal>,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum GivenDeck {
    Notation(String),
    /// A number of distinct cards.
    Size(String),
    /// What a file would hold: a deck list, or the notation.
    List(String),
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum GivenDeal {
    Notation(String),
    /// The size of one hand, from the top.
    Hand(String),
}

pub(crate) struct Table {
    cards: Cards,
    pub(crate) deck: Deck,
    /// The deck as the command line takes it, unless that needs a file.
    deck_words: Option<String>,
    pub(crate) deal: Option<Deal>,
    pub(crate) deal_words: Option<String>,
    pub(crate) view: View,
}

/// What was read, for the user to check and for the form to offer.
#[derive(Serialize)]
pub(crate) struct Outline {
    kinds: Vec<Kind>,
    hands: Vec<String>,
    notes: Vec<String>,
}

#[derive(Serialize)]
struct Kind {
    label: String,
    copies: usize,
}

impl GivenDeck {
    /// The cards, and their words if they can stand in a command.
    fn read(&self) -> Result<(Cards, Option<String>), Refusal> {
        let words = match self {
            Self::Notation(text) => on_one_line(text),
            Self::Size(text) => Field::Deck.count(text, 1, MAX_CARDS)?.to_string(),
            Self::List(text) => {
                let list: DeckList = text.parse().blame(Field::Deck)?;
                let is_one_line = !text.trim().contains(['\n', '\r']);
                if list.format != ListFormat::Notation || !is_one_line || names_a_file(text) {
                    return Ok((list.into(), None));
                }
                text.trim().to_owned()
            }
        };
        Ok((words.parse().blame(Field::Deck)?, Some(words)))
    }
}

fn names_a_file(text: &str) -> bool {
    text.trim_start().starts_with('@')
}

impl GivenDeal {
    fn words(&self, cards: usize) -> Result<String, Refusal> {
        Ok(match self {
            Self::Notation(text) => on_one_line(text),
            Self::Hand(text) => {
                let hand = Field::Deal.count(text, 1, cards.saturating_sub(1).max(1))?;
                format!("hand^{hand} rest^{}", cards.saturating_sub(hand))
            }
        })
    }
}

impl GivenTable {
    pub(crate) fn read(&self) -> Result<Table, Refusal> {
        let (cards, deck_words) = self.deck.read()?;
        let size = match &cards {
            Cards::Distinct(size) => *size,
            Cards::Listed(list, _) => list.deck.len(),
        };
        Field::Deck.within("cards", size, MAX_CARDS)?;
        let deck = cards.deck(&[]).blame(Field::Deck)?;
        let deal_words = self.deal.as_ref().map(|deal| deal.words(size)).transpose()?;
        let deal = deal_words.as_deref().map(str::parse).transpose().blame(Field::Deal)?;
        let view = view(Some(&cards), &[], deal.as_ref()).blame(Field::Deal)?;
        Ok(Table { cards, deck, deck_words, deal, deal_words, view })
    }
}

impl Table {
    /// What a title calls the deck.
    pub(crate) fn name(&self) -> Result<Option<String>, Refusal> {
        self.cards.name(&[]).blame(Field::Deck)
    }

    /// The routine in a field, which must fit these cards.
    pub(crate) fn routine(&self, text: &str, field: Field) -> Result<Routine, Refusal> {
        let routine: Routine = text.parse().blame(field)?;
        routine.check(self.deck.len()).blame(field)?;
        Ok(routine)
    }

    /// The start of a command, which takes the deck after `deck_flag`.
    pub(crate) fn command(&self, name: &str, deck_flag: &str) -> Command {
        let mut command = Command::new(name);
        match &self.deck_words {
            Some(words) => command.option(deck_flag, words),
            None => {
                command.option(deck_flag, format_args!("@{LIST_FILE}"));
                command.reads(LIST_FILE);
            }
        }
        if let Some(words) = &self.deal_words {
            command.option("--deal", words);
        }
        command
    }

    pub(crate) fn outline(&self) -> Outline {
        let mut notes = match &self.cards {
            Cards::Distinct(_) => Vec::new(),
            Cards::Listed(list, _) if list.format == ListFormat::Notation => list.cautions.clone(),
            Cards::Listed(list, _) => vec![list.to_string()],
        };
        notes.extend(self.deal_words.as_deref().and_then(Deal::caution));
        let hands = self.deal.as_ref().map(|deal| offered(deal.pattern())).unwrap_or_default();
        let hands = hands.into_iter().map(|hand| hand.label).collect();
        Outline { kinds: offered(&self.deck), hands, notes }
    }
}

/// The kinds of a deck, or none if they are too many.
fn offered(deck: &Deck) -> Vec<Kind> {
    if deck.kind_count() > MOST_OFFERED {
        return Vec::new();
    }
    let kind = |(kind, copies)| Some(Kind { label: deck.label(kind)?.into_owned(), copies });
    deck.counts().into_iter().enumerate().filter_map(kind).collect()
}
