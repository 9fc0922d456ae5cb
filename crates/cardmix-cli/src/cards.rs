//! The `--deck` of a question, which with a deal makes its view.

use crate::failure::Failure;
use cardmix::distance::limits::MAX_FLOAT_CARDS;
use cardmix::prelude::*;
use std::str::FromStr;

/// A bare number needs no deck in memory, so it may be far larger.
#[derive(Clone)]
pub(crate) enum Cards {
    Distinct(usize),
    Listed(Deck),
}

impl FromStr for Cards {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let digits = text.trim();
        if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return text.parse().map(Self::Listed).map_err(|error| error.to_string());
        }
        let cards = digits.parse().ok().filter(|&cards| cards as u64 <= MAX_FLOAT_CARDS);
        cards
            .map(Self::Distinct)
            .ok_or_else(|| format!("too many cards: the limit is {MAX_FLOAT_CARDS}"))
    }
}

pub(crate) fn view(deck: Option<&Cards>, deal: Option<&Deal>) -> Result<View, Failure> {
    Ok(match (deck, deal) {
        (None, None) => View::distinct(52),
        (None, Some(deal)) => View::of_deal(deal),
        (Some(Cards::Distinct(cards)), None) => View::distinct(*cards),
        (Some(Cards::Listed(deck)), None) => View::of_deck(deck),
        (Some(Cards::Distinct(cards)), Some(deal)) => {
            View::of_both(&Deck::distinct(*cards)?, deal)?
        }
        (Some(Cards::Listed(deck)), Some(deal)) => View::of_both(deck, deal)?,
    })
}
