//! The parts of a question as a user gives them. Every front end reads them here, so that the same words
//! ask the same question, and get the same title, in each.

use crate::Error;
use cardmix_core::words::on_one_line;
use cardmix_distance::limits::MAX_FLOAT_CARDS;
use cardmix_perm::{Deal, Deck, Kind};
use cardmix_records::{DeckList, ListFormat};
use cardmix_shuffles::Chance;
use cardmix_sim::View;
use std::str::FromStr;

/// A title shows a list in the notation only up to this many bytes.
const LONGEST_SHOWN: usize = 100;

/// The cards of a question that names neither a deck nor a deal.
const USUAL_CARDS: usize = 52;

/// A deck as it is given. It parses from a number, the notation or a pasted list.
#[derive(Debug, Clone)]
pub enum Cards {
    /// A bare number needs no deck in memory, so it may be far larger.
    Distinct(usize),
    /// With the words that it was given in, if those are the notation.
    Listed(Box<DeckList>, Option<String>),
}

impl From<DeckList> for Cards {
    fn from(list: DeckList) -> Self {
        Self::Listed(list.into(), None)
    }
}

impl FromStr for Cards {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let digits = text.trim();
        if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            let list = DeckList::typed(text).map_err(refused)?;
            let words = (list.format == ListFormat::Notation).then(|| on_one_line(text));
            return Ok(Self::Listed(list.into(), words));
        }
        let limit = usize::try_from(MAX_FLOAT_CARDS).unwrap_or(usize::MAX);
        match digits.parse() {
            Ok(cards) if cards <= limit => Ok(Self::Distinct(cards)),
            _ => Err(Error::invalid(format!("too many cards: the limit is {limit}"))),
        }
    }
}

impl Cards {
    /// The deck, with the cards of each of these `kinds` alike.
    ///
    /// # Errors
    /// If it is too large to hold, or a kind does not fit it.
    pub fn deck(&self, kinds: &[Kind]) -> Result<Deck, Error> {
        match self {
            Self::Distinct(cards) => Deck::distinct(*cards).and_then(|deck| deck.grouped(kinds)),
            Self::Listed(list, _) => list.deck.grouped(kinds),
        }
        .map_err(refused)
    }

    /// What a title calls the deck, unless it is only a number.
    ///
    /// # Errors
    /// As for [`deck`](Self::deck).
    pub fn name(&self, kinds: &[Kind]) -> Result<Option<String>, Error> {
        match self {
            Self::Distinct(_) if kinds.is_empty() => Ok(None),
            Self::Listed(_, Some(words)) if kinds.is_empty() => Ok(Some(words.clone())),
            _ => {
                let notation = self.deck(kinds)?.to_string();
                let is_short = notation.len() <= LONGEST_SHOWN;
                Ok(Some(if is_short { notation } else { "as listed".to_owned() }))
            }
        }
    }
}

/// What a game sees of these cards. Without a deck they are distinct.
///
/// # Errors
/// As for [`Cards::deck`], or if the deal does not fit the deck.
pub fn view(cards: Option<&Cards>, kinds: &[Kind], deal: Option<&Deal>) -> Result<View, Error> {
    Ok(match (cards, deal) {
        (None, None) => View::distinct(USUAL_CARDS),
        (None, Some(deal)) => View::of_deal(deal),
        (Some(Cards::Distinct(cards)), None) if kinds.is_empty() => View::distinct(*cards),
        (Some(cards), None) => View::of_deck(&cards.deck(kinds)?),
        (Some(cards), Some(deal)) => View::of_both(&cards.deck(kinds)?, deal)?,
    })
}

/// A number, or a chance such as `5%` or `1/4`.
///
/// # Errors
/// If it is neither.
pub fn level(text: &str) -> Result<f64, Error> {
    let of_chance = |chance: Chance| chance.numerator() as f64 / chance.denominator() as f64;
    let number = text.trim().parse().ok().or_else(|| text.parse().ok().map(of_chance));
    number.ok_or_else(|| Error::invalid("write a number, such as 0.05, 5% or 1/20"))
}

fn refused(cause: impl ToString) -> Error {
    Error::invalid(cause.to_string())
}
