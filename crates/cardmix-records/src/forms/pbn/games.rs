//! Gathers tags into games, with the values that they inherit (sections 3.4 and 4.8 of the standard).
//!
//! An empty line ends a game, and its tags may come in any order. Some programs leave that line out,
//! so after a deal, a tag that belongs to the next game ends it too.

use super::tags::Tag;

/// A game that has a `Deal` tag. A board or date that it does not give is empty.
pub(super) struct Game {
    pub(super) deal: Tag,
    pub(super) board: String,
    pub(super) date: String,
}

#[derive(Default)]
pub(super) struct Games {
    deal: Option<Tag>,
    board: Values,
    date: Values,
}

/// What the file has said under one tag's name.
#[derive(Default)]
struct Values {
    /// The value that the game in hand gives.
    own: Option<String>,
    /// The latest value, which `#` stands for.
    latest: String,
    /// Whether `##` has passed the latest value on to every game that gives none.
    passes_on: bool,
    /// Whether the tag has come before a deal, since the last empty line.
    precedes_deals: bool,
}

impl Values {
    fn set(&mut self, written: &str) {
        let written = written.trim();
        self.passes_on |= written.starts_with("##");
        if written != "#" {
            written.trim_start_matches('#').trim().clone_into(&mut self.latest);
        }
        // Of two values, the standard means the first, and a file with no empty lines the second.
        let is_in_doubt = self.own.as_ref().is_some_and(|own| *own != self.latest);
        self.own = Some(if is_in_doubt { String::new() } else { self.latest.clone() });
    }

    /// The value of the game in hand, which ends.
    fn take(&mut self) -> String {
        self.own.take().or_else(|| self.passes_on.then(|| self.latest.clone())).unwrap_or_default()
    }
}

impl Games {
    /// Takes in a tag, and gives back the game before it if the tag begins another.
    pub(super) fn add(&mut self, tag: Tag) -> Option<Game> {
        let values_of: fn(&mut Self) -> &mut Values = match tag.name.to_ascii_lowercase().as_str() {
            "board" => |games| &mut games.board,
            "date" => |games| &mut games.date,
            "deal" => {
                let ended = if self.deal.is_some() { self.end_game() } else { None };
                self.deal = Some(tag);
                return ended;
            }
            _ => return None,
        };
        let has_deal = self.deal.is_some();
        let values = values_of(self);
        let begins_a_game = has_deal && (values.own.is_some() || values.precedes_deals);
        values.precedes_deals |= !has_deal;
        let ended = if begins_a_game { self.end_game() } else { None };
        values_of(self).set(tag.value.as_deref().unwrap_or_default());
        ended
    }

    /// For an empty line, or the end of the file.
    pub(super) fn end_block(&mut self) -> Option<Game> {
        self.board.precedes_deals = false;
        self.date.precedes_deals = false;
        self.end_game()
    }

    fn end_game(&mut self) -> Option<Game> {
        let board = self.board.take();
        let date = self.date.take();
        Some(Game { deal: self.deal.take()?, board, date })
    }
}
