use crate::commands::{audit, chance, deal, kappa, mix, play, shuffle};
use cardmix::mixing::limits::{MAX_ROWS, MAX_SHUFFLE_WORK};
use cardmix::shuffles::{Chance, Routine};
use clap::{Parser, Subcommand, ValueEnum};
use std::{path::PathBuf, str::FromStr};

const NOTATION: &str = "\
Decks are listed from the top: 52, \"land^24 spell^36\", \"(R B)^26\", or the presets standard,
blackjack, red-black and suits. A deal names the hand of each card: \"(NESW)^13\", or the presets
bridge, bridge-ordered, bridge-back-and-forth and poker.

A routine is steps from left to right: \"riffle riffle strip riffle cut\", \"(riffle cut)^3\".
The steps are riffle, unriffle, flip-riffle, overhand, strip, top-in, random-to-top, gilbreath,
fisher-yates, cut, faro(out), faro(in), pile, transposition, swap, naive-swap, thorp and shelf.
Some take settings, as in riffle(bias=0.4), overhand(p=1/4) and cut(at=16).

Examples:
  cardmix mix --deck 60
  cardmix shuffle --times 7 --count 3
  cardmix chance --from 1,1,2,2 --to 1,2,2,1
  cardmix kappa --deal bridge
  cardmix deal --deal poker
  cardmix play premo --times 2..5
  cardmix audit decks.csv";

/// How well does a way of shuffling mix your deck, for your game?
#[derive(Parser)]
#[command(name = "cardmix", version, after_help = NOTATION)]
pub(crate) struct Cli {
    /// How to print the results
    #[arg(long, global = true, value_enum, ignore_case = true, default_value_t = Format::Table)]
    pub(crate) format: Format,
    #[command(subcommand)]
    pub(crate) command: Option<Command>,
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// How many shuffles are enough (what `cardmix` alone prints)
    Mix(mix::Arguments),
    /// Print shuffled decks, one a line
    Shuffle(shuffle::Arguments),
    /// The chance that shuffling turns one deck into another
    Chance(chance::Arguments),
    /// The constant κ₁: after k riffles, the distance tends to κ₁/2^k
    Kappa(kappa::Arguments),
    /// Where to cut, and how to deal these hands more fairly
    Deal(deal::Arguments),
    /// Play a game that shows the order a shuffle leaves
    Play(play::Arguments),
    /// Test recorded decks for fairness
    Audit(audit::Arguments),
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(crate) enum Format {
    Table,
    Csv,
    Json,
}

/// A value, with the words that it was given in.
#[derive(Clone)]
pub(crate) struct Named<T> {
    pub(crate) name: String,
    pub(crate) value: T,
}

impl<T: FromStr> FromStr for Named<T> {
    type Err = T::Err;

    fn from_str(text: &str) -> Result<Self, T::Err> {
        Ok(Self {
            value: text.parse()?,
            name: text.split_whitespace().collect::<Vec<_>>().join(" "),
        })
    }
}

/// Counts such as `7`, `1..12` or `5,7,9`, in rising order.
#[derive(Clone)]
pub(crate) struct Counts(pub(crate) Vec<u64>);

impl FromStr for Counts {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let number = |text: &str| {
            text.trim().parse::<u64>().map_err(|_| {
                format!(
                    "`{}` is not a count: write whole numbers below 2^64, as in 7, 1..12 or 5,7,9",
                    text.trim()
                )
            })
        };
        let mut counts = Vec::new();
        for part in text.split(',') {
            let (first, last) = part.split_once("..").unwrap_or((part, part));
            let (first, last) = (number(first)?, number(last.strip_prefix('=').unwrap_or(last))?);
            if first > last {
                return Err(format!(
                    "the range {first}..{last} runs backwards; write {last}..{first}"
                ));
            }
            counts.extend((first..=last).take(MAX_ROWS + 1));
            if counts.len() > MAX_ROWS {
                return Err(format!("these are more counts than the limit of {MAX_ROWS}"));
            }
        }
        counts.sort_unstable();
        counts.dedup();
        Ok(Self(counts))
    }
}

/// A number, or a chance such as `5%` or `1/4`.
pub(crate) fn level(text: &str) -> Result<f64, String> {
    let of_chance = |chance: Chance| chance.numerator() as f64 / chance.denominator() as f64;
    let number = text.trim().parse().ok().or_else(|| text.parse().ok().map(of_chance));
    number.ok_or_else(|| "write a number, such as 0.05, 5% or 1/20".to_owned())
}

pub(crate) fn svg_path(text: &str) -> Result<PathBuf, String> {
    let path = PathBuf::from(text);
    let is_svg = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("svg"));
    if is_svg {
        Ok(path)
    } else {
        Err("plots are SVG files, so the name must end in .svg".to_owned())
    }
}

/// The cards that one shuffle moves, if the routine fits and they are within the limit.
pub(crate) fn shuffle_work(
    cards: usize,
    routine: &Routine,
    times: u64,
) -> Result<u64, crate::Failure> {
    routine.check(cards)?;
    let work =
        routine.step_count().max(1).saturating_mul(times).saturating_mul(cards.max(16) as u64);
    if work > MAX_SHUFFLE_WORK {
        return Err(crate::Failure::Input(format!(
            "{times} repeats would move more cards than the limit of {MAX_SHUFFLE_WORK}; use fewer"
        )));
    }
    Ok(work)
}
