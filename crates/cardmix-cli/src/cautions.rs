//! Warnings about decks and deals that follow the notation, but are unlikely to be what was meant.

use cardmix::perm::{Deal, Deck};
use clap::ArgMatches;

/// One for each such value, whichever command it was given to.
pub(crate) fn of(matches: &ArgMatches) -> Vec<String> {
    let Some((_, arguments)) = matches.subcommand() else {
        return Vec::new();
    };
    let mut cautions = Vec::new();
    for flag in arguments.ids().map(clap::Id::as_str) {
        let caution = match flag {
            "deck" | "from" | "to" | "start" => Deck::caution,
            "deal" => Deal::caution,
            _ => continue,
        };
        let texts = arguments.get_raw(flag).into_iter().flatten().filter_map(|text| text.to_str());
        cautions.extend(texts.filter_map(caution).map(|words| format!("in --{flag}, {words}")));
    }
    cautions
}
