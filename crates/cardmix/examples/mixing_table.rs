//! How many repeats of the common routines bring the total variation down to 1/2, as a Markdown table.
//!
//! ```sh
//! cargo run --release --package cardmix --features parallel --example mixing_table
//! ```
//!
//! Routines given as arguments replace the usual rows. A cell with no formula takes up to a
//! minute on two cores, so each row is printed as soon as it is found.

use cardmix::prelude::*;
use std::process::ExitCode;

const SIZES: [usize; 5] = [40, 52, 60, 78, 100];

const COMMON_ROUTINES: [&str; 9] = [
    "riffle",
    "riffle(neatness=0.7)",
    "riffle(neatness=0.35)",
    "riffle(bias=0.4)",
    "mash",
    "riffle riffle strip riffle cut",
    "overhand",
    "hindu",
    "shelf",
];

fn cell(cards: usize, routine: &Routine) -> cardmix::Result<String> {
    if routine.check(cards).is_err() {
        return Ok("does not fit".to_owned());
    }
    // Asking for one cheap row leaves the budget to the search for the count.
    let answer = Question::new(View::distinct(cards), routine.clone()).with_times([1]).answer()?;
    Ok(match answer.enough {
        Some(enough) if enough <= answer.at_least => enough.to_string(),
        Some(enough) => format!("{} to {enough}", answer.at_least),
        None if answer.obstacle.is_some() => "never".to_owned(),
        None => format!("at least {}", answer.at_least),
    })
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
