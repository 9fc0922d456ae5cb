//! Reads the notation by recursive descent. Words of the grammar ignore letter case; labels do not.
//!
//! ```text
//! event     = both { "or" both }
//! both      = simple { "and" simple }
//! simple    = "not" simple | "(" event ")" | operand relation operand { relation operand }
//! operand   = number | statistic
//! statistic = ("count" | "most") "(" kinds "in" span ")" | ("position" | "run") "(" kinds ")"
//!           | "gap" "(" kinds "," kinds ")" | "neighbours"
//! ```

use crate::limits::MAX_STATISTICS;
use crate::syntax::{
    Column, Comparison, Condition, Kinds, Label, Measure, Operand, Relation, Span,
};
use cardmix_core::scanner::{Scanner, Syntax, excerpt};
use cardmix_perm::Deck;
use cardmix_perm::limits::MAX_NESTING;

const STATISTICS: &str = "count, most, position, run, gap or neighbours";

/// The condition, and the different statistics that it refers to.
pub(crate) fn event(text: &str) -> Result<(Condition, Vec<Measure>), Syntax> {
    let mut reader = Reader::new(text);
    let condition = reader.either(0)?;
    reader.finish("`and`, `or` or the end")?;
    Ok((condition, reader.statistics))
}

pub(crate) fn statistic(text: &str) -> Result<Measure, Syntax> {
    let mut reader = Reader::new(text);
    let measure = reader.measure("a statistic")?;
    reader.finish("the end of the statistic")?;
    Ok(measure)
}

struct Reader<'a> {
    scanner: Scanner<'a>,
    statistics: Vec<Measure>,
    /// The statistics read so far, with their repeats.
    written: usize,
}

impl<'a> Reader<'a> {
    fn new(text: &'a str) -> Self {
        Self { scanner: Scanner::new(text), statistics: Vec::new(), written: 0 }
    }

    fn finish(&mut self, wanted: &str) -> Result<(), Syntax> {
        self.scanner.skip_spaces();
        match self.scanner.peek() {
            None => Ok(()),
            Some(')') => Err(self.scanner.fault("this `)` has no `(` before it")),
            Some(_) => Err(self.scanner.expected(wanted)),
        }
    }

    /// Skips to the next token, and gives the place where it begins.
    fn here(&mut self) -> Scanner<'a> {
        self.scanner.skip_spaces();
        self.scanner.clone()
    }

    fn eat_keyword(&mut self, keyword: &str) -> bool {
        let mut ahead = self.here();
        let is_next = ahead.take_while(char::is_alphabetic).eq_ignore_ascii_case(keyword);
        if is_next {
            self.scanner = ahead;
        }
        is_next
    }

    fn expect(&mut self, sign: char, wanted: &str) -> Result<(), Syntax> {
        self.scanner.skip_spaces();
        if self.scanner.eat(sign) { Ok(()) } else { Err(self.scanner.expected(wanted)) }
    }

    fn either(&mut self, depth: usize) -> Result<Condition, Syntax> {
        let mut parts = vec![self.both(depth)?];
        while self.eat_keyword("or") {
            parts.push(self.both(depth)?);
        }
        Ok(if parts.len() == 1 { parts.remove(0) } else { Condition::Or(parts) })
    }

    fn both(&mut self, depth: usize) -> Result<Condition, Syntax> {
        let mut parts = vec![self.simple(depth)?];
        while self.eat_keyword("and") {
            parts.push(self.simple(depth)?);
        }
        Ok(if parts.len() == 1 { parts.remove(0) } else { Condition::And(parts) })
    }

    fn simple(&mut self, depth: usize) -> Result<Condition, Syntax> {
        if depth > MAX_NESTING {
            let problem = format!("brackets and `not` may nest at most {MAX_NESTING} deep");
            return Err(self.here().fault(problem));
        }
        if self.eat_keyword("not") {
            return Ok(Condition::Not(Box::new(self.simple(depth + 1)?)));
        }
        if self.scanner.eat('(') {
            let inner = self.either(depth + 1)?;
            self.expect(')', "`and`, `or` or `)`")?;
            return Ok(inner);
        }
        self.chain()
    }

    fn chain(&mut self) -> Result<Condition, Syntax> {
        let mut links = Vec::new();
        let mut left = self.operand()?;
        while let Some(relation) = self.relation()? {
            let start = self.here();
            let right = self.operand()?;
            if let (Operand::Number(_), Operand::Number(_)) = (left, right) {
                return Err(start.fault("this compares two numbers; one side must be a statistic"));
            }
            links.push(Comparison { left, relation, right });
            left = right;
        }
        if links.is_empty() {
            return Err(self.scanner.expected("a comparison: <, <=, =, !=, >= or >"));
        }
        Ok(Condition::Chain(links))
    }

    fn relation(&mut self) -> Result<Option<Relation>, Syntax> {
        let start = self.here();
        Ok(Some(match self.scanner.take_while(|c| "<=>!≤≥≠".contains(c)) {
            "" => return Ok(None),
            "<" => Relation::Below,
            "<=" | "≤" => Relation::AtMost,
            "=" | "==" => Relation::Equal,
            "!=" | "≠" => Relation::Unequal,
            ">=" | "≥" => Relation::AtLeast,
            ">" => Relation::Above,
            other => {
                let other = excerpt(other);
                return Err(start
                    .fault(format!("`{other}` is not a comparison; write <, <=, =, !=, >= or >")));
            }
        }))
    }

    fn operand(&mut self) -> Result<Operand, Syntax> {
        let start = self.here();
        if start.peek().is_some_and(|c| c.is_ascii_digit()) {
            let number = self.number("a number")?;
            if self.scanner.peek() == Some('.') {
                return Err(start.fault("statistics are whole numbers, so compare them with one"));
            }
            return Ok(Operand::Number(number));
        }
        self.written += 1;
        if self.written > MAX_STATISTICS {
            let problem = format!("an event may hold at most {MAX_STATISTICS} statistics");
            return Err(start.fault(problem));
        }
        let measure = self.measure("a whole number or a statistic")?;
        let known = self.statistics.iter().position(|known| *known == measure);
        Ok(Operand::Statistic(known.unwrap_or_else(|| {
            self.statistics.push(measure);
            self.statistics.len() - 1
        })))
    }

    fn number(&mut self, wanted: &str) -> Result<u64, Syntax> {
        let start = self.here();
        match self.scanner.take_while(|c| c.is_ascii_digit()) {
            "" => Err(start.expected(wanted)),
            digits => {
                digits.parse().map_err(|_| start.fault(format!("{} is too large", excerpt(digits))))
            }
        }
    }

    fn measure(&mut self, wanted: &str) -> Result<Measure, Syntax> {
        let start = self.here();
        let name = self.scanner.take_while(char::is_alphabetic);
        let arguments: fn(&mut Self) -> Result<Measure, Syntax> = match &*name.to_ascii_lowercase()
        {
            "neighbours" | "neighbors" => return Ok(Measure::Neighbours),
            "count" => |reader| Ok(Measure::Count(reader.kinds(Until::Span)?, reader.span()?)),
            "most" => |reader| Ok(Measure::Most(reader.kinds(Until::Span)?, reader.span()?)),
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
        let start = self.here();
        let name = self.scanner.quoted_label().unwrap_or_else(|| self.scanner.word().to_owned());
        let written = self.scanner.since(&start).to_owned();
        if written.is_empty() {
            return Err(start.expected("a label"));
        }
        // A deck of this one card holds the label in the form in which decks compare labels.
        let normal = |label: &str| Deck::from_labels([label]).map(|card| card.labels().collect());
        Ok(Label {
            name: normal(&name).map_err(|error| start.fault(error.to_string()))?,
            notation: normal(&written).unwrap_or(written),
            column: column_of(&start),
        })
    }

    fn span(&mut self) -> Result<Span, Syntax> {
        if !self.eat_keyword("in") {
            return Err(self.scanner.expected("`in` and some positions, as in `land in 1..7`"));
        }
        let start = self.here();
        let first = self.number("positions, such as 1..7")?;
        let mut last = first;
        if self.here().peek() != Some(')') {
            for _ in 0..2 {
                self.expect('.', "`..` or `)`")?;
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
        Ok(Span { first, last, column: column_of(&start) })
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
