//! An event as the form builds it, from the deck's own cards, turned into the notation.

use crate::limits::{MAX_CARDS, MAX_CONDITIONS};
use crate::refusal::{Field, Refusal};
use cardmix_perm::internal::{in_quotes, written};
use itertools::Itertools;
use serde::Deserialize;

#[derive(Deserialize)]
pub(crate) struct Conditions {
    joint: Joint,
    each: Vec<Condition>,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Joint {
    All,
    Any,
}

#[derive(Deserialize)]
struct Condition {
    labels: Vec<String>,
    relation: Relation,
    count: String,
    /// The upper end, for `Between`.
    most: String,
    place: Place,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Relation {
    AtLeast,
    Exactly,
    AtMost,
    Between,
}

/// Where the cards are counted.
#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Place {
    /// So many cards from the top.
    Top(String),
    Hand(String),
    /// The longest unbroken run, anywhere.
    Run,
}

impl Condition {
    fn notation(&self, cards: usize, field: Field) -> Result<String, Refusal> {
        if self.labels.is_empty() {
            return Err(field.refuses("pick at least one card"));
        }
        let count = field.count(&self.count, 0, MAX_CARDS)?;
        let kinds = self.labels.iter().map(|label| written(label)).join(" ");
        let statistic = match &self.place {
            Place::Top(depth) => format!("count({kinds} in 1..{})", field.count(depth, 1, cards)?),
            // Bare, a hand that is named by a number would be a position.
            Place::Hand(name) => format!("count({kinds} in {})", in_quotes(name)),
            Place::Run => format!("run({kinds})"),
        };
        Ok(match self.relation {
            Relation::AtLeast => format!("{statistic} >= {count}"),
            Relation::Exactly => format!("{statistic} = {count}"),
            Relation::AtMost => format!("{statistic} <= {count}"),
            Relation::Between => {
                format!("{count} <= {statistic} <= {}", field.count(&self.most, count, MAX_CARDS)?)
            }
        })
    }
}

impl Conditions {
    /// The notation of each condition, for a deck of so many cards.
    pub(crate) fn parts(&self, cards: usize) -> Result<Vec<String>, Refusal> {
        Field::Event.within("conditions in its form", self.each.len(), MAX_CONDITIONS)?;
        let of_one = |(index, condition): (usize, &Condition)| {
            condition.notation(cards, Field::Condition(index))
        };
        self.each.iter().enumerate().map(of_one).collect()
    }

    /// The whole event, from its [`parts`](Self::parts).
    pub(crate) fn joined(&self, parts: &[String]) -> String {
        parts.join(match self.joint {
            Joint::All => " and ",
            Joint::Any => " or ",
        })
    }
}
