//! Each order, and how often it came, as a programmer tallies a shuffle of a few items.
//!
//! The sequence of the shuffles is lost. Fair shuffles in a random sequence are fair shuffles still, so the
//! audit gets them in one that is drawn from its seed.

use super::decks::Decks;
use crate::cards::Cards;
use crate::error::excerpt;
use crate::labels::{Naming, count_up, folded, number};
use crate::limits::MAX_COUNTED_ORDER_CARDS;
use crate::options::Options;
use crate::{Error, Form, Reading};
use itertools::Itertools;
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};

/// What stands between an order and its count, and leaves no doubt which is which.
const MARKS: [&str; 4] = ["=>", "->", ":", "="];

const PUNCTUATION: &str = ",;|()[]{}'\"";

/// What may join the cards of an order into one word.
const JOINERS: [char; 3] = ['-', '_', '/'];

/// The titles and headers that may come first.
const MOST_HEADERS: usize = 10;

/// Fewer rows may look like counts by accident.
const FEWEST_TO_SUGGEST: usize = 4;

struct Tallied {
    line: u64,
    order: Vec<String>,
    count: u64,
}

#[derive(Clone, Copy)]
enum CountStands {
    First,
    Last,
}

fn words(text: &str) -> Vec<&str> {
    text.split(|mark: char| mark.is_whitespace() || PUNCTUATION.contains(mark))
        .filter(|word| !word.is_empty())
        .collect()
}

/// The lines with their numbers. A dictionary is broken after each count.
fn items(text: &str) -> Vec<(u64, &str)> {
    let mut items = Vec::new();
    for (number, line) in (1..).zip(text.lines()) {
        let mut rest = line.split_once("Counter(").map_or(line, |(_, inner)| inner);
        while text.contains('{')
            && let Some((before, after)) = rest.split_once(':')
        {
            let length = before.len() + 1 + after.find([',', '}']).unwrap_or(after.len());
            items.push((number, &rest[..length]));
            rest = &rest[length..];
        }
        items.push((number, rest));
    }
    items.retain(|(_, item)| item.contains(char::is_alphanumeric));
    items
}

impl Tallied {
    fn of(line: u64, text: &str, stands: CountStands) -> Option<Self> {
        let is_share = |word: &&str| word.ends_with('%') || ["times", "%"].contains(word);
        let (order, count) = match (MARKS.iter().find_map(|mark| text.split_once(mark)), stands) {
            (Some((order, count)), CountStands::Last) => {
                // Here a comma can only set off the thousands.
                let count = count.split_whitespace().next()?.replace([',', '_', '}', ')'], "");
                (words(order), number(&count)?)
            }
            (Some(_), CountStands::First) => return None,
            (None, _) => {
                let mut order = words(text);
                order.retain(|word| !is_share(word));
                let count = match stands {
                    CountStands::First if !order.is_empty() => order.remove(0),
                    _ => order.pop()?,
                };
                (order, number(count)?)
            }
        };
        let order = match order[..] {
            [word] if word.contains(JOINERS) => word.split(JOINERS).map(String::from).collect(),
            [word] => word.chars().map(String::from).collect_vec(),
            _ => order.into_iter().map(String::from).collect(),
        };
        (order.len() > 1).then_some(Self { line, order, count })
    }

    fn cards(&self) -> Vec<&String> {
        self.order.iter().sorted().collect()
    }
}

/// The orders, if every line but a header or a total is one.
fn tallies(items: &[(u64, &str)], stands: CountStands) -> Result<Vec<Tallied>, Error> {
    let mut items = items
        .iter()
        .filter(|(_, item)| {
            !words(item).first().is_some_and(|word| folded(word).starts_with("total"))
        })
        .collect_vec();
    let refused = |&(line, item): &(u64, &str)| {
        Error::at(
            line,
            format!(
                "`{}` is not an order of the same cards and its count, as in `1 3 2: 8883`",
                excerpt(item.trim())
            ),
        )
    };
    let last = items.last().ok_or_else(Error::no_decks)?;
    let model = Tallied::of(last.0, last.1, stands).ok_or_else(|| refused(last))?;
    let read = |&(line, item): &(u64, &str)| Tallied::of(line, item, stands);
    let shares_cards = |tallied: Tallied| {
        2 * tallied.order.iter().filter(|card| model.order.contains(card)).count()
            > tallied.order.len()
    };
    let headers = items
        .iter()
        .take(MOST_HEADERS)
        .take_while(|item| !read(item).is_some_and(shares_cards))
        .count();
    items.drain(..headers);
    let cards = model.cards();
    items
        .into_iter()
        .map(|item| {
            read(item).filter(|tallied| tallied.cards() == cards).ok_or_else(|| refused(item))
        })
        .collect()
}

fn parse(text: &str) -> Result<Vec<Tallied>, Error> {
    let items = items(text);
    let [last, first] =
        [CountStands::Last, CountStands::First].map(|stands| tallies(&items, stands));
    let all = match (last, first) {
        (Ok(last), Ok(first)) if last.len() == first.len() => {
            return Err(Error::at(
                last[0].line,
                "the count may be first or last; write each order, a colon and its count",
            ));
        }
        (Ok(last), Ok(first)) => std::cmp::max_by_key(last, first, Vec::len),
        (Ok(all), _) | (_, Ok(all)) => all,
        (Err(error), _) => return Err(error),
    };
    if let Some(again) = all.iter().duplicates_by(|tallied| &tallied.order).next() {
        return Err(Error::at(again.line, "this order is listed already; add up its counts"));
    }
    let passed_over = items.iter().filter(|(line, _)| *line < all[0].line).count();
    if passed_over > all.len() {
        return Err(Error::at(
            all[0].line,
            "the lines before this one are not orders of the same cards, with their counts",
        ));
    }
    Ok(all)
}

/// Whether the start of a file may be in this form. Counts that run 1, 2, 3 only number the rows, and
/// equal ones are a card that never moves.
pub(crate) fn may_be(head: &str) -> bool {
    let counts = parse(head).unwrap_or_default().iter().map(|tallied| tallied.count).collect_vec();
    counts.len() >= FEWEST_TO_SUGGEST && !count_up(&counts) && !counts.iter().all_equal()
}

/// The shuffles that are left, as a binary tree of sums whose leaves are the orders.
struct Urn(Vec<u64>);

impl Urn {
    fn new(counts: impl ExactSizeIterator<Item = u64>) -> Self {
        let orders = counts.len();
        let mut sums = std::iter::repeat_n(0, orders).chain(counts).collect_vec();
        (1..orders).rev().for_each(|node| sums[node] = sums[2 * node] + sums[2 * node + 1]);
        Self(sums)
    }

    fn draw(&mut self, rng: &mut Xoshiro256PlusPlus) -> Option<usize> {
        let (sums, mut node) = (&mut self.0, 1);
        let mut ticket = (sums[1] > 0).then(|| rng.random_range(0..sums[1]))?;
        loop {
            sums[node] -= 1;
            if let Some(order) = node.checked_sub(sums.len() / 2) {
                return Some(order);
            }
            node *= 2;
            if ticket >= sums[node] {
                (ticket, node) = (ticket - sums[node], node + 1);
            }
        }
    }
}

pub(crate) fn read(text: &str, options: &Options) -> Result<Reading, Error> {
    if options.is_chained {
        return Err(Error::new(
            "--counts cannot go with --chained, which needs the decks in their sequence",
        ));
    }
    let all = parse(text)?;
    let shuffles = all.iter().fold(0u64, |sum, tallied| sum.saturating_add(tallied.count));
    if shuffles.saturating_mul(all[0].order.len() as u64) > MAX_COUNTED_ORDER_CARDS {
        return Err(Error::new(format!(
            "these {shuffles} shuffles hold more cards than the limit of {MAX_COUNTED_ORDER_CARDS}; count fewer"
        )));
    }
    let naming = Naming::of_most(all[0].order.iter());
    let labels = all[0].order.iter().map(|cell| naming.label(cell)).collect_vec();
    let mut decks = Decks::new(Cards::of_start(&labels, naming, options)?, Form::Counts, options)?;
    let mut orders = Vec::new();
    for Tallied { line, order, .. } in &all {
        let kind =
            |cell: &String| decks.cards.kind(cell).ok_or_else(|| Error::unknown_card(*line, cell));
        orders.push(order.iter().map(kind).collect::<Result<Vec<_>, _>>()?);
    }
    let (mut urn, mut rng) = (
        Urn::new(all.iter().map(|tallied| tallied.count)),
        Xoshiro256PlusPlus::seed_from_u64(options.seed),
    );
    while let Some(index) = urn.draw(&mut rng) {
        decks.reading.record(&orders[index], all[index].line)?;
    }
    decks.reading.header_lines =
        items(text).iter().map(|item| item.0).filter(|&line| line < all[0].line).dedup().collect();
    decks
        .reading
        .cautions
        .push("Counts keep no sequence, so the tests of successive decks say nothing.".to_owned());
    decks.finish()
}
