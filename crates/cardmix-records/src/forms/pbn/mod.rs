//! Bridge deals in Portable Bridge Notation, after version 2.1 of its standard (Tis Veugen and Kaj
//! Backas; chapters 3 and 4.8).
//!
//! A file has a game for each table that played a board, so one deal may stand in it many times. That
//! is one shuffle. The same deal on another board or another date is a repeat, and is audited as one.

mod deal;
mod tags;

use crate::options::Options;
use crate::text::Lines;
use crate::{Error, Form, Reading};
use cardmix_sim::Audit;
use foldhash::HashSet;
use std::hash::BuildHasher;
use std::io::Read;
use tags::{Scanner, Tag, Token};

/// The bytes in which PBN must show itself.
pub(crate) const SNIFFED_BYTES: usize = 1 << 16;

/// Boards that are remembered, at the least. One event has far fewer.
const REMEMBERED_BOARDS: usize = 1 << 14;

/// Whether the text has a `Deal` tag at the start of a line or after another tag, or says that it is PBN.
pub(crate) fn begins(head: &str) -> bool {
    let is_deal = |tag: &str| {
        tag.trim_start().strip_prefix("Deal").is_some_and(|rest| rest.trim_start().starts_with('"'))
    };
    let opens_a_deal = |(at, _): (usize, &str)| {
        let before = head[..at].trim_end_matches([' ', '\t']);
        (before.is_empty() || before.ends_with(['\n', '\r', ']'])) && is_deal(&head[at + 1..])
    };
    let says_so = head
        .trim_start()
        .strip_prefix('%')
        .is_some_and(|rest| rest.trim_start().starts_with("PBN"));
    says_so || head.match_indices('[').any(opens_a_deal)
}

pub(crate) fn read(mut lines: Lines<impl Read>, options: &Options) -> Result<Reading, Error> {
    lines.forget();
    let mut games = Games::new(Audit::bridge(options.seed).map_err(Error::new)?);
    let mut scanner = Scanner::default();
    let mut tokens = Vec::new();
    while let Some(line) = lines.next()? {
        scanner.scan(line, &mut tokens);
        for token in tokens.drain(..) {
            match token {
                Token::Tag(tag) => games.add(tag)?,
                Token::EndOfGame => games.end_game()?,
            }
        }
    }
    scanner.finish()?;
    games.end_game()?;
    if games.reading.rows == 0 {
        return Err(Error::new("this PBN holds no deal that shows at least three whole hands"));
    }
    Ok(games.reading)
}

struct Games {
    reading: Reading,
    /// The tags of the game in hand.
    deal: Option<Tag>,
    board: Option<String>,
    date: Option<String>,
    /// The latest values, which the value `#` stands for.
    last_board: String,
    last_date: String,
    last_deal: Vec<usize>,
    /// Fingerprints of the boards played, in two generations so that memory stays bounded.
    newer_boards: HashSet<u64>,
    older_boards: HashSet<u64>,
}

impl Games {
    fn new(audit: Audit) -> Self {
        Self {
            reading: Reading::new(audit, Form::Pbn),
            deal: None,
            board: None,
            date: None,
            last_board: String::new(),
            last_date: String::new(),
            last_deal: Vec::new(),
            newer_boards: HashSet::default(),
            older_boards: HashSet::default(),
        }
    }

    fn add(&mut self, tag: Tag) -> Result<(), Error> {
        let name = tag.name.to_ascii_lowercase();
        // Some programs leave out the empty line between games, so a tag that comes again begins one.
        let comes_again = match name.as_str() {
            "deal" => self.deal.is_some(),
            "board" => self.board.is_some(),
            "date" => self.date.is_some(),
            _ => return Ok(()),
        };
        if comes_again {
            self.end_game()?;
        }
        let inherit = |last: &mut String, value: Option<String>| {
            if let Some(value) = value.filter(|value| value != "#") {
                *last = value.trim_start_matches('#').trim().to_owned();
            }
            Some(last.clone())
        };
        match name.as_str() {
            "board" => self.board = inherit(&mut self.last_board, tag.value),
            "date" => self.date = inherit(&mut self.last_date, tag.value),
            _ => self.deal = Some(tag),
        }
        Ok(())
    }

    fn end_game(&mut self) -> Result<(), Error> {
        let Some(tag) = self.deal.take() else { return Ok(()) };
        let board = self.board.take().filter(|board| !matches!(board.as_str(), "" | "?"));
        let date = self.date.take();
        let Some(value) = tag.value else {
            return Err(Error::at(tag.line, "this Deal tag has no value in quotes"));
        };
        // The standard forbids a deal to be inherited, but its meaning is plain.
        if value == "#" && self.reading.rows > 0 {
            self.reading.replayed_deals += 1;
            return Ok(());
        }
        let Some(cards) = deal::parse(&value).map_err(|problem| Error::at(tag.line, problem))?
        else {
            self.reading.incomplete_deals += 1;
            return Ok(());
        };

        let is_replayed = match board {
            Some(board) => !self.remember((date, board, &cards)),
            None => cards == self.last_deal,
        };
        if is_replayed {
            self.reading.replayed_deals += 1;
        } else {
            self.reading.record(&cards, tag.line)?;
        }
        self.last_deal = cards;
        Ok(())
    }

    /// Whether the board is new.
    fn remember(&mut self, board: impl std::hash::Hash) -> bool {
        let fingerprint = foldhash::quality::FixedState::default().hash_one(board);
        if self.newer_boards.len() == REMEMBERED_BOARDS {
            self.older_boards = std::mem::take(&mut self.newer_boards);
        }
        self.newer_boards.insert(fingerprint) && !self.older_boards.contains(&fingerprint)
    }
}
