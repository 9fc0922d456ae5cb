//! The kinds of argument that several commands take.

use crate::failure::Failure;
use cardmix::mixing::limits::{MAX_ROWS, MAX_SHUFFLE_WORK};
use cardmix::report;
use cardmix::shuffles::Routine;
use cardmix_core::words::on_one_line;
use clap::ValueEnum;
use itertools::Itertools;
use std::{fmt, path::PathBuf, str::FromStr};

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(crate) enum Format {
    Table,
    Csv,
    Json,
}

impl From<Format> for report::Format {
    fn from(format: Format) -> Self {
        match format {
            Format::Table => Self::Table,
            Format::Csv => Self::Csv,
            Format::Json => Self::Json,
        }
    }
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
        Ok(Self { value: text.parse()?, name: on_one_line(text) })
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

/// As they would be typed.
impl fmt::Display for Counts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0[..] {
            [first, .., last] if last - first == self.0.len() as u64 - 1 => {
                write!(f, "{first}..{last}")
            }
            _ => write!(f, "{}", self.0.iter().format(",")),
        }
    }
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

/// Fails unless the routine fits, and the cards that its repeats move are within the limit.
pub(crate) fn check_repeats(cards: usize, routine: &Routine, times: u64) -> Result<(), Failure> {
    routine.check(cards)?;
    let work =
        routine.step_count().max(1).saturating_mul(times).saturating_mul(cards.max(16) as u64);
    if work > MAX_SHUFFLE_WORK {
        return Err(Failure::Input(format!(
            "{times} repeats would move more cards than the limit of {MAX_SHUFFLE_WORK}; use fewer"
        )));
    }
    Ok(())
}
