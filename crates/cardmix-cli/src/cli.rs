//! The commands, and the help that introduces them.

use crate::arguments::Format;
use crate::commands::{audit, chance, deal, kappa, methods, mix, plan, play, shuffle};
use clap::{Parser, Subcommand};

const NOTATION: &str = "\
Decks are listed from the top: 52, \"land^24 spell^36\", \"(R B)^26\", or the presets standard,
playing-cards, blackjack, red-black and suits, which may repeat: blackjack^8. A deck may also be a
pasted list (4 Ember Fox, and so on), or @FILE. A deal names the hand of each
card: \"(NESW)^13\", or the presets bridge, bridge-ordered, bridge-back-and-forth and poker.

A routine is steps from left to right: \"riffle riffle strip riffle cut\", \"(riffle cut)^3\".
  By hand:        riffle, human-riffle, mash, overhand, hindu, strip, box, cut, flip-riffle,
                  gilbreath, top-in, random-to-top, unriffle
  No randomness:  faro(out), faro(in), pile, reverse, monge, milk, down-under, turn
  By machine:     fisher-yates, sattolo, naive-swap, swap, transposition, thorp, shelf
  In parts:       part(1..30: riffle^3), parts(2: riffle^3), restack(1 3 2 4)
Some take settings, as in riffle(spread=2, bottom=0.8), overhand(p=1/4) and cut(at=16).

Examples:
  cardmix mix --deck 60
  cardmix plan --deck 60 --seconds 30
  cardmix shuffle --times 7 --count 3
  cardmix chance --from 1,1,2,2 --to 1,2,2,1
  cardmix chance --from red-black --event \"run(R) >= 7\" --times 4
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
    /// The best way to shuffle in the time that you have
    Plan(plan::Arguments),
    /// Run every method on one question: value, error and time, side by side
    Methods(methods::Arguments),
    /// Print shuffled decks, one a line
    Shuffle(shuffle::Arguments),
    /// The chance of an event, or that shuffling turns one deck into another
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
