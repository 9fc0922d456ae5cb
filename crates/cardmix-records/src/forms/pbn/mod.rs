//! Bridge deals in Portable Bridge Notation, after version 2.1 of its standard (Tis Veugen and Kaj
//! Backas; chapters 3 and 4.8).
//!
//! A file has a game for each table that played a board, so one deal may stand in it many times. That
//! is one shuffle. The same deal on what is plainly another board or date is a repeat, and is audited
//! as one.

mod deal;
mod games;
mod replays;
mod tags;

use crate::options::Options;
use crate::text::Lines;
use crate::{Error, Form, Reading};
use cardmix_audit::Audit;
use games::{Game, Games};
use replays::{BoardAndDate, Played, REMEMBERED_DEALS};
use std::io::Read;
use tags::{Scanner, Token};

/// The bytes in which PBN must show itself.
pub(crate) const SNIFFED_BYTES: usize = 1 << 16;

/// Whether the text has a `Deal` tag at the start of a line or after a tag or comment, or says that it is PBN.
pub(crate) fn begins(head: &str) -> bool {
    let is_deal = |tag: &str| {
        tag.trim_start().strip_prefix("Deal").is_some_and(|rest| rest.trim_start().starts_with('"'))
    };
    let opens_a_deal = |(at, _): (usize, &str)| {
        let before = head[..at].trim_end_matches([' ', '\t']);
        (before.is_empty() || before.ends_with(['\n', '\r', ']', '}'])) && is_deal(&head[at + 1..])
    };
    let says_so = head
        .trim_start()
        .strip_prefix('%')
        .is_some_and(|rest| rest.trim_start().starts_with("PBN"));
    says_so || head.match_indices('[').any(opens_a_deal)
}

pub(crate) fn read(mut lines: Lines<impl Read>, options: &Options) -> Result<Reading, Error> {
    lines.forget();
    let mut deals = Deals::new(Form::Pbn, options)?;
    let mut games = Games::default();
    let mut scanner = Scanner::default();
    let mut tokens = Vec::new();
    while let Some(line) = lines.next()? {
        scanner.scan(line, &mut tokens);
        for token in tokens.drain(..) {
            let ended = match token {
                Token::Tag(tag) => games.add(tag),
                Token::EmptyLine => games.end_block(),
            };
            ended.map_or(Ok(()), |game| deals.add(game))?;
        }
    }
    deals.reading.cautions.extend(scanner.caution());
    scanner.finish()?;
    games.end_block().map_or(Ok(()), |game| deals.add(game))?;
    deals.finish()
}

/// Gives the audit each deal that is whole, and is no board played again.
pub(super) struct Deals {
    reading: Reading,
    played: Played,
    was_last_whole: bool,
    /// The first deal that came again with no board at either place.
    unnumbered_replay: Option<u64>,
}

impl Deals {
    pub(super) fn new(form: Form, options: &Options) -> Result<Self, Error> {
        Ok(Self {
            reading: Reading::new(Audit::bridge(options.seed).map_err(Error::new)?, form),
            played: Played::default(),
            was_last_whole: false,
            unnumbered_replay: None,
        })
    }

    fn add(&mut self, game: Game) -> Result<(), Error> {
        let line = game.deal.line;
        let Some(value) = game.deal.value.filter(|_| !game.deal.is_cut_short) else {
            return Err(Error::at(line, "this Deal tag needs a value in quotes, on one line"));
        };
        // The standard forbids a deal to be inherited, but its meaning is plain.
        let value = value.trim();
        if value == "#" && self.was_last_whole {
            self.reading.replayed_deals += 1;
            return Ok(());
        }
        self.add_deal(line, value.trim_start_matches('#'), &game.board, &game.date)
    }

    /// Takes a deal as PBN writes it. The board and the date may be empty.
    pub(super) fn add_deal(
        &mut self,
        line: u64,
        deal: &str,
        board: &str,
        date: &str,
    ) -> Result<(), Error> {
        let cards = deal::parse(deal).map_err(|problem| Error::at(line, problem))?;
        self.was_last_whole = cards.is_some();
        let Some(cards) = cards else {
            self.reading.incomplete_deals += 1;
            return Ok(());
        };

        let Some(earlier) = self.played.add(&cards, BoardAndDate::new(board, date)) else {
            return self.reading.record(&cards, line);
        };
        self.reading.replayed_deals += 1;
        if !earlier.has_board() {
            self.unnumbered_replay.get_or_insert(line);
        }
        Ok(())
    }

    pub(super) fn finish(mut self) -> Result<Reading, Error> {
        if self.reading.rows == 0 {
            return Err(Error::new(format!(
                "this {} holds no deal that shows at least three whole hands",
                self.reading.form.to_string().to_uppercase()
            )));
        }
        if let Some(line) = self.unnumbered_replay {
            self.reading.cautions.push(format!(
                "A deal that comes again with no board number, as on line {line}, is taken for the same board at another table. If it was dealt twice, number the boards."
            ));
        }
        if self.played.has_forgotten {
            self.reading.cautions.push(format!(
                "A board that is played again over {REMEMBERED_DEALS} deals later may be taken for a repeat."
            ));
        }
        Ok(self.reading)
    }
}
