//! A deck as it is given to any flag: in the notation, as a pasted list, or as `@FILE`.

use crate::failure::Failure;
use cardmix::distance::limits::MAX_FLOAT_CARDS;
use cardmix::perm::Kind;
use cardmix::prelude::*;
use cardmix::records::{DeckList, ListFormat};
use std::{fs::File, io, str::FromStr};

/// A title shows a list in the notation only up to this many bytes.
const LONGEST_SHOWN: usize = 100;

/// A bare number needs no deck in memory, so it may be far larger.
#[derive(Clone)]
pub(crate) enum Cards {
    Distinct(usize),
    /// With the words that it was given in, if those are the notation.
    Listed(Box<DeckList>, Option<String>),
}

#[derive(clap::Args)]
pub(crate) struct Kinds {
    /// Treat these cards as one kind, as in 'land=Meadow "Quiet Pond"' or 'rest=*'; it may be repeated
    #[arg(long = "kind", value_name = "NAME=CARDS")]
    pub(crate) each: Vec<Kind>,
}

/// The list in the file that `@path` names. A label may begin with `@` too, so `@a @b` is two cards
/// unless there is such a file.
fn from_file(path: &str) -> Result<Option<DeckList>, String> {
    let list = match File::open(path) {
        _ if path == "-" => DeckList::read(io::stdin().lock()),
        Ok(file) => DeckList::read(file),
        Err(_) if path.contains([' ', ',', '^']) && !path.contains(['.', '/', '\\']) => {
            return Ok(None);
        }
        Err(error) => return Err(format!("cannot read the list: {error}")),
    };
    list.map(Some).map_err(|error| error.to_string())
}

impl FromStr for Cards {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        if let Some(list) = text.strip_prefix('@').map_or(Ok(None), from_file)? {
            return Ok(Self::Listed(list.into(), None));
        }
        let digits = text.trim();
        if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            let list = DeckList::typed(text).map_err(|error| error.to_string())?;
            let words = (list.format == ListFormat::Notation)
                .then(|| Vec::from_iter(text.split_whitespace()).join(" "));
            return Ok(Self::Listed(list.into(), words));
        }
        let cards = digits.parse().ok().filter(|&cards| cards as u64 <= MAX_FLOAT_CARDS);
        cards
            .map(Self::Distinct)
            .ok_or_else(|| format!("too many cards: the limit is {MAX_FLOAT_CARDS}"))
    }
}

impl Cards {
    pub(crate) fn ungrouped(&self) -> Result<Deck, Failure> {
        Ok(match self {
            Self::Distinct(cards) => Deck::distinct(*cards)?,
            Self::Listed(list, _) => list.deck.clone(),
        })
    }

    pub(crate) fn deck(&self, kinds: &Kinds) -> Result<Deck, Failure> {
        Ok(self.ungrouped()?.grouped(&kinds.each)?)
    }

    /// What a title calls the deck, unless it is only a number.
    pub(crate) fn name(&self, kinds: &Kinds) -> Result<Option<String>, Failure> {
        match self {
            Self::Distinct(_) if kinds.each.is_empty() => Ok(None),
            Self::Listed(_, Some(words)) if kinds.each.is_empty() => Ok(Some(words.clone())),
            _ => {
                let notation = self.deck(kinds)?.to_string();
                Ok(Some(if notation.len() <= LONGEST_SHOWN {
                    notation
                } else {
                    "as listed".to_owned()
                }))
            }
        }
    }
}

impl Kinds {
    /// The deck with these kinds, if one was given.
    pub(crate) fn of(&self, deck: Option<&Cards>) -> Result<Option<Deck>, Failure> {
        if deck.is_none() && !self.each.is_empty() {
            return Err(Failure::Input(
                "--kind groups the cards of a deck, so give the deck too".to_owned(),
            ));
        }
        deck.map(|cards| cards.deck(self)).transpose()
    }
}

pub(crate) fn view(
    deck: Option<&Cards>,
    kinds: &Kinds,
    deal: Option<&Deal>,
) -> Result<View, Failure> {
    if let (Some(Cards::Distinct(cards)), [], None) = (deck, &kinds.each[..], deal) {
        return Ok(View::distinct(*cards));
    }
    Ok(match (kinds.of(deck)?, deal) {
        (None, None) => View::distinct(52),
        (None, Some(deal)) => View::of_deal(deal),
        (Some(deck), None) => View::of_deck(&deck),
        (Some(deck), Some(deal)) => View::of_both(&deck, deal)?,
    })
}
