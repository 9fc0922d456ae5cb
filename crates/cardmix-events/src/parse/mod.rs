//! Reads the notation by recursive descent. Words of the grammar ignore letter case; labels do not.
//!
//! ```text
//! asked     = (event | sum) [ "given" event ]
//! event     = both { "or" both }
//! both      = simple { "and" simple }
//! simple    = "not" simple | "(" event ")" | sum relation sum { relation sum }
//! sum       = [ "-" ] term { ("+" | "-") term }
//! term      = number [ "*" statistic ] | statistic [ "*" number ]
//! statistic = ("count" | "most") "(" kinds "in" places ")" | ("position" | "run") "(" kinds ")"
//!           | "gap" "(" kinds "," kinds ")" | "turned" "(" places ")" | "neighbours" | "fixed"
//! places    = (span | hand) { "," (span | hand) }
//! ```

mod measures;

use crate::limits::{MAX_STATISTICS, MAX_WEIGHT};
use crate::syntax::{Asked, Comparison, Condition, Measure, Operand, Relation, Term};
use cardmix_core::scanner::{Scanner, Syntax, excerpt};
use cardmix_perm::limits::MAX_NESTING;

pub(crate) fn event(text: &str) -> Result<Asked, Syntax> {
    let mut reader = Reader::new(text);
    let condition = reader.either(0)?;
    reader.with_given(Some(condition), "`and`, `or`, `given` or the end")
}

pub(crate) fn statistic(text: &str) -> Result<Asked, Syntax> {
    let mut reader = Reader::new(text);
    let start = reader.here();
    if let Operand::Number(_) = reader.operand()? {
        return Err(start.expected("a statistic"));
    }
    reader.with_given(None, "the end of the statistic")
}

/// A term as it is written. Only one that stands in a sum has a limit.
struct Written<'a> {
    start: Scanner<'a>,
    weight: i128,
    measure: Option<Measure>,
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

    /// Reads whatever follows the thing that is asked for.
    fn with_given(mut self, condition: Option<Condition>, wanted: &str) -> Result<Asked, Syntax> {
        let given = if self.eat_keyword("given") { Some(self.either(0)?) } else { None };
        self.finish(if given.is_some() { "`and`, `or` or the end" } else { wanted })?;
        Ok(Asked { statistics: self.statistics, condition, given })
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

    /// The sign that is next, as a factor.
    fn sign(&mut self) -> Option<i128> {
        self.scanner.skip_spaces();
        let is_minus = self.scanner.eat('-') || self.scanner.eat('−');
        if is_minus { Some(-1) } else { self.scanner.eat('+').then_some(1) }
    }

    fn eat_times(&mut self) -> bool {
        self.scanner.skip_spaces();
        self.scanner.eat('*') || self.scanner.eat('×')
    }

    fn whole_number(&mut self) -> Result<i128, Syntax> {
        let start = self.here();
        let number = self.number("a whole number")?;
        if self.scanner.peek() == Some('.') {
            return Err(
                start.fault("statistics and their weights are whole numbers, so write one here")
            );
        }
        Ok(number.into())
    }

    fn term(&mut self, sign: i128) -> Result<Written<'a>, Syntax> {
        let start = self.here();
        let has_number = start.peek().is_some_and(|c| c.is_ascii_digit());
        let mut weight = if has_number { self.whole_number()? } else { 1 };
        if has_number && !self.eat_times() {
            return Ok(Written { start, weight: sign * weight, measure: None });
        }
        self.written += 1;
        if self.written > MAX_STATISTICS {
            let problem = format!("an event may hold at most {MAX_STATISTICS} statistics");
            return Err(start.fault(problem));
        }
        let measure =
            self.measure(if has_number { "a statistic" } else { "a whole number or a statistic" })?;
        if !has_number && self.eat_times() {
            weight = self.whole_number()?;
        }
        Ok(Written { start, weight: sign * weight, measure: Some(measure) })
    }

    fn operand(&mut self) -> Result<Operand, Syntax> {
        let mut terms = Vec::new();
        let mut sign = self.sign().or(Some(1));
        while let Some(factor) = sign {
            terms.push(self.term(factor)?);
            sign = self.sign();
        }
        let measure = match &terms[..] {
            _ if terms.iter().all(|term| term.measure.is_none()) => {
                return Ok(Operand::Number(terms.iter().map(|term| term.weight).sum()));
            }
            [Written { weight: 1, measure: Some(only), .. }] => only.clone(),
            _ => Measure::Sum(terms.into_iter().map(Written::in_a_sum).collect::<Result<_, _>>()?),
        };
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
}

impl Written<'_> {
    fn in_a_sum(self) -> Result<Term, Syntax> {
        if self.weight.unsigned_abs() > MAX_WEIGHT.into() {
            return Err(self.start.fault(format!("a number in a sum may be at most {MAX_WEIGHT}")));
        }
        Ok(Term { weight: self.weight as i64, measure: self.measure })
    }
}
