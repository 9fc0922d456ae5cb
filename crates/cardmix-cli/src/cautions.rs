//! What was read from each deck list, and warnings about decks and deals that follow the notation but
//! are unlikely to be what was meant.

use crate::cards::Cards;
use cardmix::perm::Deal;
use cardmix::records::ListFormat;
use cardmix_report::internal as given;
use clap::ArgMatches;

/// A line for each, whichever command it was given to.
pub(crate) fn of(matches: &ArgMatches) -> Vec<String> {
    let Some((_, arguments)) = matches.subcommand() else {
        return Vec::new();
    };
    let mut lines = Vec::new();
    for flag in arguments.ids().map(clap::Id::as_str) {
        let warning = |words: &String| format!("warning: in --{flag}, {words}");
        if let Ok(Some(Cards(given::Cards::Listed(list, _)))) = arguments.try_get_one(flag) {
            match list.format {
                ListFormat::Notation => lines.extend(list.cautions.iter().map(warning)),
                _ => lines.push(format!("note: --{flag} is a list. {list}")),
            }
        } else if flag == "deal" {
            let texts =
                arguments.get_raw(flag).into_iter().flatten().filter_map(|text| text.to_str());
            lines.extend(texts.filter_map(Deal::caution).map(|words| warning(&words)));
        }
    }
    lines
}
