//! How many repeats of the common routines bring the total variation down to 0.5 and to 0.01, as a
//! Markdown table.
//!
//! ```sh
//! cargo run --release --package cardmix --features parallel --example mixing_table
//! ```
//!
//! Routines given as arguments replace the usual rows. A cell with no formula takes a second
//! or two on two cores, so each row is printed as soon as it is found.

use cardmix::prelude::*;
use std::process::ExitCode;

const SIZES: [usize; 5] = [40, 52, 60, 78, 100];

const COMMON_ROUTINES: [&str; 11] = [
    "riffle",
    "riffle(neatness=0.7)",
    "riffle(neatness=0.35)",
    "riffle(bias=0.4)",
    "mash",
    "riffle riffle strip riffle cut",
    "overhand",
    "hindu",
    "strip",
    "box",
    "shelf",
];

fn cell(cards: usize, routine: &Routine) -> cardmix::Result<String> {
    if routine.check(cards).is_err() {
        return Ok("does not fit".to_owned());
    }
    let answer = Question::new(View::distinct(cards), routine.clone()).quick().answer()?;
    if answer.obstacle.is_some() {
        return Ok("never".to_owned());
    }
    let count = |threshold: f64| {
        let milestone = answer.milestones.iter().find(|milestone| milestone.threshold == threshold);
        milestone
            .and_then(|milestone| milestone.about)
            .map_or("?".to_owned(), |about| about.to_string())
    };
    Ok(format!("{} / {}", count(0.5), count(0.01)))
}

fn print_table(texts: &[String]) -> cardmix::Result<()> {
    // A mistyped routine should fail before any long work.
    let routines: Vec<Routine> = texts.iter().map(|text| text.parse()).collect::<Result<_, _>>()?;

    println!("| Routine | {} |", SIZES.map(|cards| format!("{cards} cards")).join(" | "));
    println!("|---|{}", "---|".repeat(SIZES.len()));
    for (text, routine) in texts.iter().zip(&routines) {
        let mut row = format!("| `{text}` |");
        for cards in SIZES {
            row += &format!(" {} |", cell(cards, routine)?);
        }
        println!("{row}");
    }
    Ok(())
}

fn main() -> ExitCode {
    let mut texts: Vec<String> = std::env::args().skip(1).collect();
    if texts.is_empty() {
        texts = COMMON_ROUTINES.map(String::from).into();
    }
    match print_table(&texts) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}
