//! Events as they are written, before any deck is known, and how they print.

use cardmix_core::scanner::Syntax;
use cardmix_perm::internal::Name;
use std::fmt;
use std::hash::{Hash, Hasher};

/// Where something stood in the text, for errors that show only once the deck is known. All columns
/// are equal, so that spacing never tells two events apart.
#[derive(Debug, Clone, Copy, Eq)]
pub(crate) struct Column(pub(crate) usize);

impl Column {
    pub(crate) fn fault(self, problem: String) -> Syntax {
        Syntax { column: self.0, problem }
    }
}

impl PartialEq for Column {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Hash for Column {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Label {
    pub(crate) name: Name,
    pub(crate) column: Column,
}

/// One label or more.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Kinds(pub(crate) Vec<Label>);

/// Positions counted from 1, with both ends included. Spans are equal if their ends are.
#[derive(Debug, Clone, Copy, Eq)]
pub(crate) struct Span {
    pub(crate) first: u64,
    pub(crate) last: u64,
    /// Whether it was one number alone, which may also be the name of a hand.
    pub(crate) is_bare: bool,
    pub(crate) column: Column,
}

impl PartialEq for Span {
    fn eq(&self, other: &Self) -> bool {
        (self.first, self.last) == (other.first, other.last)
    }
}

impl Hash for Span {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.first, self.last).hash(state);
    }
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) enum Place {
    Span(Span),
    /// The positions that a deal gives to this hand.
    Hand(Label),
}

/// One place or more.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Places(pub(crate) Vec<Place>);

/// A statistic.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) enum Measure {
    Count(Kinds, Places),
    Most(Kinds, Places),
    Position(Kinds),
    Run(Kinds),
    Gap(Kinds, Kinds),
    Neighbours,
    Fixed,
    Turned(Places),
    /// No term is itself a sum.
    Sum(Vec<Term>),
}

/// A whole number, or that many times a statistic.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Term {
    pub(crate) weight: i64,
    pub(crate) measure: Option<Measure>,
}

/// An event, or a statistic alone.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Asked {
    /// The different statistics that the conditions refer to.
    pub(crate) statistics: Vec<Measure>,
    /// Without one, the first statistic is what is asked for.
    pub(crate) condition: Option<Condition>,
    /// The shuffles that count.
    pub(crate) given: Option<Condition>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Relation {
    Below,
    AtMost,
    Equal,
    Unequal,
    AtLeast,
    Above,
}

impl Relation {
    #[inline]
    pub(crate) fn holds(self, left: i128, right: i128) -> bool {
        match self {
            Self::Below => left < right,
            Self::AtMost => left <= right,
            Self::Equal => left == right,
            Self::Unequal => left != right,
            Self::AtLeast => left >= right,
            Self::Above => left > right,
        }
    }

    fn sign(self) -> &'static str {
        match self {
            Self::Below => "<",
            Self::AtMost => "<=",
            Self::Equal => "=",
            Self::Unequal => "!=",
            Self::AtLeast => ">=",
            Self::Above => ">",
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Operand {
    Number(i128),
    /// An index into the event's list of statistics.
    Statistic(usize),
}

impl Operand {
    pub(crate) fn statistic(self) -> Option<usize> {
        if let Self::Statistic(index) = self { Some(index) } else { None }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Comparison {
    pub(crate) left: Operand,
    pub(crate) relation: Relation,
    pub(crate) right: Operand,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) enum Condition {
    /// One comparison, or several that share their operands, as in `2 <= run(a) <= 4`.
    Chain(Vec<Comparison>),
    Not(Box<Condition>),
    And(Vec<Condition>),
    Or(Vec<Condition>),
}

impl Condition {
    /// Whether it holds, if each statistic has the `value` given for its index.
    pub(crate) fn holds(&self, value: &impl Fn(usize) -> i64) -> bool {
        let number = |operand| match operand {
            Operand::Number(number) => number,
            Operand::Statistic(index) => value(index).into(),
        };
        match self {
            Self::Chain(links) => {
                links.iter().all(|link| link.relation.holds(number(link.left), number(link.right)))
            }
            Self::Not(inner) => !inner.holds(value),
            Self::And(parts) => parts.iter().all(|part| part.holds(value)),
            Self::Or(parts) => parts.iter().any(|part| part.holds(value)),
        }
    }

    pub(crate) fn comparisons(&self) -> Vec<Comparison> {
        match self {
            Self::Chain(links) => links.clone(),
            Self::Not(inner) => inner.comparisons(),
            Self::And(parts) | Self::Or(parts) => {
                parts.iter().flat_map(Self::comparisons).collect()
            }
        }
    }

    /// The notation, with only the brackets that it needs to be read back the same.
    pub(crate) fn notation(&self, statistics: &[Measure]) -> String {
        let operand = |operand| match operand {
            Operand::Number(number) => number.to_string(),
            Operand::Statistic(index) => statistics[index].to_string(),
        };
        let part = |part: &Self| match (self, part) {
            (_, Self::Chain(_) | Self::Not(_)) | (Self::Or(_), Self::And(_)) => {
                part.notation(statistics)
            }
            _ => format!("({})", part.notation(statistics)),
        };
        match self {
            Self::Chain(links) => links.iter().fold(operand(links[0].left), |text, link| {
                format!("{text} {} {}", link.relation.sign(), operand(link.right))
            }),
            Self::Not(inner) => format!("not {}", part(inner)),
            Self::And(parts) => parts.iter().map(part).collect::<Vec<_>>().join(" and "),
            Self::Or(parts) => parts.iter().map(part).collect::<Vec<_>>().join(" or "),
        }
    }
}

impl fmt::Display for Kinds {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let labels: Vec<&str> = self.0.iter().map(|label| &*label.name.notation).collect();
        f.write_str(&labels.join(" "))
    }
}

impl fmt::Display for Span {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}..{}", self.first, self.last)
    }
}

impl fmt::Display for Places {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let written = |place: &Place| match place {
            Place::Span(span) if span.is_bare && self.0.len() > 1 => span.first.to_string(),
            Place::Span(span) => span.to_string(),
            Place::Hand(label) => label.name.notation.clone(),
        };
        f.write_str(&Vec::from_iter(self.0.iter().map(written)).join(","))
    }
}

fn write_sum(terms: &[Term], f: &mut fmt::Formatter<'_>) -> fmt::Result {
    for (index, Term { weight, measure }) in terms.iter().enumerate() {
        f.write_str(match (index, *weight < 0) {
            (0, false) => "",
            (0, true) => "-",
            (_, false) => " + ",
            (_, true) => " - ",
        })?;
        match (weight.abs(), measure) {
            (1, Some(measure)) => write!(f, "{measure}"),
            (size, Some(measure)) => write!(f, "{size}*{measure}"),
            (size, None) => write!(f, "{size}"),
        }?;
    }
    Ok(())
}

impl fmt::Display for Asked {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = match &self.condition {
            Some(condition) => condition.notation(&self.statistics),
            None => self.statistics[0].to_string(),
        };
        if let Some(given) = &self.given {
            text += &format!(" given {}", given.notation(&self.statistics));
        }
        f.pad(&text)
    }
}

impl fmt::Display for Measure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Count(kinds, places) => write!(f, "count({kinds} in {places})"),
            Self::Most(kinds, places) => write!(f, "most({kinds} in {places})"),
            Self::Position(kinds) => write!(f, "position({kinds})"),
            Self::Run(kinds) => write!(f, "run({kinds})"),
            Self::Gap(first, second) => write!(f, "gap({first}, {second})"),
            Self::Neighbours => f.write_str("neighbours"),
            Self::Fixed => f.write_str("fixed"),
            Self::Turned(places) => write!(f, "turned({places})"),
            Self::Sum(terms) => write_sum(terms, f),
        }
    }
}
