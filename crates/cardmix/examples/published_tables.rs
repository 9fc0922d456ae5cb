//! Bayer and Diaconis's tables 2 and 5 and Conger and Howald's table 1, beside the printed figures.
//! It takes some minutes.

use cardmix::prelude::*;
use cardmix::sim::{Error, Estimate, Game, estimate_variation};

/// Thousandths, after 2 to 12 riffles, for each number of guesses.
const PREMO: [(usize, [u16; 11]); 5] = [
    (1, [997, 839, 288, 88, 42, 28, 23, 21, 20, 20, 19]),
    (2, [1000, 943, 471, 168, 83, 57, 47, 42, 40, 39, 39]),
    (3, [1000, 965, 590, 238, 123, 85, 70, 63, 61, 59, 58]),
    (13, [1000, 998, 884, 617, 427, 334, 290, 270, 260, 254, 252]),
    (26, [1000, 999, 975, 835, 688, 596, 548, 524, 513, 505, 503]),
];

/// After 1 to 10 riffles.
const GUESSING: [(Game, [f64; 10]); 2] = [
    (Game::Guess, [31.17, 19.69, 12.92, 8.80, 6.56, 5.51, 5.01, 4.76, 4.65, 4.60]),
    (Game::GuessAfterCut, [29.45, 19.09, 12.69, 8.70, 6.50, 5.46, 4.97, 4.73, 4.63, 4.57]),
];

/// Each deal, the trials that it needs for ±5%, and its distances after 4 to 10 riffles.
const BRIDGE: [(&str, u64, [f64; 7]); 3] = [
    ("bridge-ordered", 200_000, [0.9902, 0.7477, 0.4230, 0.2183, 0.1104, 0.0550, 0.0274]),
    ("bridge", 4_000, [0.2349, 0.0735, 0.0346, 0.0169, 0.0084, 0.0042, 0.0021]),
    ("bridge-back-and-forth", 4_000, [0.3118, 0.0260, 0.0073, 0.0022, 0.0008, 0.0003, 0.0002]),
];

fn compare(
    title: &str,
    printed: impl Iterator<Item = (u64, f64)>,
    estimate: impl Fn(u64) -> Result<Estimate, Error>,
) -> Result<(), Error> {
    println!("\n{title}\nriffles  printed  ours");
    for (riffles, figure) in printed {
        println!("{riffles:7}  {figure:7}  {:.5}", estimate(riffles)?);
    }
    Ok(())
}

fn main() -> Result<(), Error> {
    let play =
        |game: Game, riffles| game.play(52, Riffle::new().times(riffles), &Trials::new(200_000));
    for (guesses, row) in PREMO {
        let printed = (2..).zip(row.map(|thousandths| f64::from(thousandths) / 1000.0));
        compare(&format!("Table 2: Premo, guessing {guesses}"), printed, |riffles| {
            play(Game::Premo { guesses }, riffles)
        })?;
    }
    for (game, row) in GUESSING {
        compare(&format!("Table 5: {game:?}"), (1..).zip(row), |riffles| play(game, riffles))?;
    }
    for (deal, trials, row) in BRIDGE {
        let view = View::of_deal(&deal.parse()?);
        compare(&format!("Table 1: {deal}"), (4..).zip(row), |riffles| {
            estimate_variation(&view, &Packets::from_riffles(riffles)?, &Trials::new(trials))
        })?;
    }
    Ok(())
}
