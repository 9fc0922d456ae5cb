//! Events as they are written, before any deck is known, and how they print.

use cardmix_core::scanner::Syntax;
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
    /// The label without any quotes around it.
    pub(crate) name: String,
    /// The same as it is written, which may be in quotes.
    pub(crate) notation: String,
    pub(crate) column: Column,
}

/// One label or more.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Kinds(pub(crate) Vec<Label>);

/// Positions counted from 1, with both ends included.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Span {
    pub(crate) first: u64,
    pub(crate) last: u64,
    pub(crate) column: Column,
}

/// A statistic.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) enum Measure {
    Count(Kinds, Span),
    Most(Kinds, Span),
    Position(Kinds),
    Run(Kinds),
    Gap(Kinds, Kinds),
    Neighbours,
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
    pub(crate) fn holds(self, left: u64, right: u64) -> bool {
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
    Number(u64),
    /// An index into the event's list of statistics.
    Statistic(usize),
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
    pub(crate) fn holds(&self, value: &impl Fn(usize) -> usize) -> bool {
        let number = |operand| match operand {
            Operand::Number(number) => number,
            Operand::Statistic(index) => value(index) as u64,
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
        let labels: Vec<&str> = self.0.iter().map(|label| &*label.notation).collect();
        f.write_str(&labels.join(" "))
    }
}

impl fmt::Display for Span {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}..{}", self.first, self.last)
    }
}

impl fmt::Display for Measure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Count(kinds, span) => write!(f, "count({kinds} in {span})"),
            Self::Most(kinds, span) => write!(f, "most({kinds} in {span})"),
            Self::Position(kinds) => write!(f, "position({kinds})"),
            Self::Run(kinds) => write!(f, "run({kinds})"),
            Self::Gap(first, second) => write!(f, "gap({first}, {second})"),
            Self::Neighbours => f.write_str("neighbours"),
        }
    }
}
