//! Treats several cards as one kind, as a player who cares about lands and not about each land.

use super::Deck;
use super::labels::Labeller;
use super::names::{Name, Names};
use super::quotes::written;
use crate::Error;
use cardmix_core::scanner::{Scanner, excerpt};
use std::{fmt, str::FromStr};

/// A name for some cards, for [`Deck::grouped`]. It parses and prints as `land=Meadow "Quiet Pond"`, or as
/// `rest=*` for all the cards that no other kind takes.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Kind {
    name: String,
    /// There are none for `*`.
    cards: Vec<Name>,
}

impl FromStr for Kind {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let malformed = || {
            Error::invalid(format!(
                "`{}` is not a kind: write a name, `=` and its cards, as in `land=Meadow \"Quiet Pond\"` or `rest=*`",
                excerpt(text)
            ))
        };
        let mut scanner = Scanner::new(text);
        scanner.skip_spaces();
        // A word may hold `=`, so a quote that `=` follows is not yet seen as the end of a label.
        let name = scanner.take_while(|c| c != '=').trim().to_owned();
        let name = Scanner::new(&name).quoted_label().unwrap_or(name);
        if name.is_empty() || !scanner.eat('=') {
            return Err(malformed());
        }
        let mut cards = Vec::new();
        scanner.skip_separators();
        while scanner.peek().is_some() {
            cards.push(Name::scan(&mut scanner)?);
            scanner.skip_separators();
        }
        match &cards[..] {
            [] => Err(malformed()),
            [only] if only.notation == "*" => Ok(Self { name, cards: Vec::new() }),
            _ => Ok(Self { name, cards }),
        }
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let cards = Vec::from_iter(self.cards.iter().map(|card| &*card.notation)).join(" ");
        write!(f, "{}={}", written(&self.name), if cards.is_empty() { "*" } else { &cards })
    }
}

impl Deck {
    /// The deck with the cards of each of `kinds` alike, under its name. Every card stays where it is.
    ///
    /// # Errors
    /// If a kind names a card that the deck lacks, or two kinds take the same card.
    ///
    /// # Examples
    /// ```
    /// let deck: cardmix_perm::Deck = r#"Meadow^20 Fox^4 "Quiet Pond"^4 Golem^32"#.parse()?;
    /// let kinds = [r#"land=Meadow "Quiet Pond""#.parse()?, "spell=*".parse()?];
    /// assert_eq!(deck.grouped(&kinds)?.to_string(), "land^20 spell^4 land^4 spell^32");
    /// # Ok::<(), cardmix_perm::Error>(())
    /// ```
    pub fn grouped(&self, kinds: &[Kind]) -> Result<Self, Error> {
        if kinds.is_empty() {
            return Ok(self.clone());
        }
        let shared = |what: String, first: &str, second: &str| {
            Error::invalid(format!(
                "{what} cannot be both `{}` and `{}`",
                excerpt(first),
                excerpt(second)
            ))
        };
        let names = Names::of(self);
        let (mut new_names, mut rest) = (vec![None::<&str>; self.kind_count()], None::<&str>);
        for Kind { name, cards } in kinds {
            if cards.is_empty()
                && let Some(other) = rest.replace(name).filter(|other| other != name)
            {
                return Err(shared("all the other cards".to_owned(), other, name));
            }
            for card in cards {
                let unknown = || {
                    Error::invalid(format!(
                        "for the kind `{}`, the deck has no card {}",
                        excerpt(name),
                        names.missing(card)
                    ))
                };
                if let Some(other) = new_names[names.find(card).ok_or_else(unknown)?]
                    .replace(name)
                    .filter(|other| other != name)
                {
                    return Err(shared(format!("`{}`", excerpt(&card.bare)), other, name));
                }
            }
        }
        let mut labeller = Labeller::default();
        let mut renamed = Vec::new();
        for (kind, new_name) in new_names.into_iter().enumerate() {
            renamed.push(
                labeller
                    .kind(new_name.or(rest).unwrap_or(&self.labels.get(kind)))
                    .map_err(Error::invalid)?,
            );
        }
        Ok(Self::renumbered(
            self.kinds.iter().map(|&kind| renamed[kind]).collect(),
            &labeller.finish(),
        ))
    }
}
