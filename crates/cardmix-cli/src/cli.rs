//! The commands, and the help that introduces them.

use crate::arguments::Format;
use crate::commands::{audit, chance, deal, kappa, mix, play, shuffle};
use clap::{Parser, Subcommand};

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
