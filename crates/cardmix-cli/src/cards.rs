//! A deck as it is given to any flag: in the notation, as a pasted list, or as `@FILE`.

use crate::failure::Failure;
use cardmix::perm::Kind;
use cardmix::prelude::*;
use cardmix::records::DeckList;
use cardmix_report::internal as given;
use std::{fs::File, io, str::FromStr};

#[derive(Clone)]
pub(crate) struct Cards(pub(crate) given::Cards);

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
        match text.strip_prefix('@').map_or(Ok(None), from_file)? {
            Some(list) => Ok(Self(list.into())),
            None => text.parse().map(Self).map_err(|error| error.to_string()),
        }
    }
}

impl Cards {
    pub(crate) fn deck(&self, kinds: &Kinds) -> Result<Deck, Failure> {
        Ok(self.0.deck(&kinds.each)?)
    }
}

impl Kinds {
    fn check(&self, deck: Option<&Cards>) -> Result<(), Failure> {
        if deck.is_none() && !self.each.is_empty() {
            return Err(Failure::Input(
                "--kind groups the cards of a deck, so give the deck too".to_owned(),
            ));
        }
        Ok(())
    }

    /// The deck with these kinds, if one was given.
    pub(crate) fn of(&self, deck: Option<&Cards>) -> Result<Option<Deck>, Failure> {
        self.check(deck)?;
        deck.map(|cards| cards.deck(self)).transpose()
    }
}

pub(crate) fn view(
    deck: Option<&Cards>,
    kinds: &Kinds,
    deal: Option<&Deal>,
) -> Result<View, Failure> {
    kinds.check(deck)?;
    Ok(given::view(deck.map(|cards| &cards.0), &kinds.each, deal)?)
}
