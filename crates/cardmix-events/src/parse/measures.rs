//! Reads one statistic, with its labels and its positions.

use super::Reader;
use crate::syntax::{Column, Kinds, Label, Measure, Place, Places, Span};
use cardmix_core::scanner::{Scanner, Syntax, excerpt};
use cardmix_perm::internal::Name;

const STATISTICS: &str = "count, most, position, run, gap, turned, neighbours or fixed";

impl Reader<'_> {
    pub(super) fn measure(&mut self, wanted: &str) -> Result<Measure, Syntax> {
        let start = self.here();
        let name = self.scanner.take_while(char::is_alphabetic);
        let arguments: fn(&mut Self) -> Result<Measure, Syntax> = match &*name.to_ascii_lowercase()
        {
            "neighbours" | "neighbors" => return Ok(Measure::Neighbours),
            "fixed" => return Ok(Measure::Fixed),
            "turned" => |reader| Ok(Measure::Turned(reader.places()?)),
            "count" => {
                |reader| Ok(Measure::Count(reader.kinds(Until::Span)?, reader.places_after_in()?))
            }
            "most" => {
                |reader| Ok(Measure::Most(reader.kinds(Until::Span)?, reader.places_after_in()?))
            }
            "position" => |reader| Ok(Measure::Position(reader.kinds(Until::Bracket)?)),
            "run" => |reader| Ok(Measure::Run(reader.kinds(Until::Bracket)?)),
            "gap" => Self::gap,
            "" => return Err(start.expected(&format!("{wanted} ({STATISTICS})"))),
            _ => {
                let name = excerpt(name);
                return Err(start.fault(format!("`{name}` is not a statistic; write {STATISTICS}")));
            }
        };
        self.expect('(', &format!("`(` after `{name}`"))?;
        let measure = arguments(self)?;
        self.expect(')', "`)`")?;
        Ok(measure)
    }

    fn gap(&mut self) -> Result<Measure, Syntax> {
        let first = self.kinds(Until::Comma)?;
        self.expect(',', "`,` and more labels, as in `gap(A, B)`")?;
        Ok(Measure::Gap(first, self.kinds(Until::Comma)?))
    }

    fn kinds(&mut self, until: Until) -> Result<Kinds, Syntax> {
        let mut labels = vec![self.label()?];
        loop {
            match until {
                Until::Comma => self.scanner.skip_spaces(),
                Until::Span | Until::Bracket => self.scanner.skip_separators(),
            }
            let is_over = matches!(self.scanner.peek(), None | Some(',' | ')'));
            if is_over || until == Until::Span && self.is_at_span() {
                return Ok(Kinds(labels));
            }
            labels.push(self.label()?);
        }
    }

    /// Whether `in` is next, as the word of the grammar. It is a label if another `in` follows.
    fn is_at_span(&self) -> bool {
        let mut ahead = self.scanner.clone();
        if !ahead.word().eq_ignore_ascii_case("in") {
            return false;
        }
        loop {
            ahead.skip_separators();
            match ahead.word() {
                "" => return true,
                word if word.eq_ignore_ascii_case("in") => return false,
                _ => {}
            }
        }
    }

    fn label(&mut self) -> Result<Label, Syntax> {
        let column = column_of(&self.here());
        Ok(Label { name: Name::scan(&mut self.scanner)?, column })
    }

    fn places_after_in(&mut self) -> Result<Places, Syntax> {
        if !self.eat_keyword("in") {
            return Err(self.scanner.expected("`in` and some positions, as in `land in 1..7`"));
        }
        self.places()
    }

    fn places(&mut self) -> Result<Places, Syntax> {
        let mut places = Vec::new();
        loop {
            let is_hand = self.here().peek().is_some_and(|c| {
                Scanner::is_word_char(c) && !c.is_ascii_digit() && !".-".contains(c)
            });
            places.push(if is_hand {
                Place::Hand(self.label()?)
            } else {
                Place::Span(self.span()?)
            });
            self.scanner.skip_spaces();
            if !self.scanner.eat(',') {
                return Ok(Places(places));
            }
        }
    }

    fn span(&mut self) -> Result<Span, Syntax> {
        let start = self.here();
        let first = self.number("positions, such as 1..7")?;
        let mut last = first;
        let is_bare = matches!(self.here().peek(), Some(')' | ','));
        if !is_bare {
            for _ in 0..2 {
                self.expect('.', "`..`, `,` or `)`")?;
            }
            self.scanner.eat('=');
            last = self.number("the last position")?;
        }
        if first == 0 || last == 0 {
            return Err(start.fault("positions count from 1, the top card"));
        }
        if first > last {
            let problem =
                format!("the range {first}..{last} runs backwards; write {last}..{first}");
            return Err(start.fault(problem));
        }
        Ok(Span { first, last, is_bare, column: column_of(&start) })
    }
}

/// What ends a list of labels. A comma may part labels wherever it does not end them.
#[derive(Clone, Copy, PartialEq)]
enum Until {
    Span,
    Bracket,
    Comma,
}

fn column_of(place: &Scanner) -> Column {
    Column(place.fault("").column)
}
