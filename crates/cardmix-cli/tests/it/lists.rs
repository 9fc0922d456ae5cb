//! Players' own lists, questions and logs. The files in `inputs` are made up.

use crate::support::{assert_refused, csv, json, json_with, run, scratch, text};
use serde_json::Value;

const PLAIN: &str = include_str!("inputs/deck-plain.txt");

/// The JSON, and what was said on standard error.
fn noted(line: &str, input: &str) -> (Value, String) {
    let output = run(&format!("{line} --format json"), input.as_bytes());
    let note = String::from_utf8(output.stderr).unwrap();
    (serde_json::from_slice(&output.stdout).expect(&note), note)
}

#[test]
fn a_list_is_read_from_a_file_from_input_or_pasted() {
    std::fs::write(scratch().join("arena deck.txt"), include_str!("inputs/deck-arena.txt"))
        .unwrap();
    for (from, left_out) in
        [("@-", false), ("'@arena deck.txt'", true), (&format!("'{PLAIN}'"), false)]
    {
        let (found, note) =
            noted(&format!("chance --from {from} --event 'count(Meadow in 1..7) = 0'"), PLAIN);
        assert_eq!(found["fair_fraction"], "2108/97527");
        assert!(
            note.contains("Read 60 cards with 3 names") && note.contains("sideboard") == left_out,
            "{note}"
        );
    }
    assert_eq!(
        noted("mix --deck @- --times 0 --quick --trials 10", include_str!("inputs/deck.ydk")).0["cards"],
        40
    );
    assert_refused("shuffle --deck @missing.txt", b"", "cannot read the list");
    assert_eq!(text("shuffle --deck '@a @b' --times 0"), "@a @b\n");
}

#[test]
fn kinds_group_the_cards_of_any_command() {
    let kinds = "--kind land=Meadow --kind 'spell=*'";
    for line in [
        "mix --deal 'h^7 r^53' --deck",
        "shuffle --seed 1 --deck",
        "kappa --deck",
        "play guess --no-feedback --times 2 --deck",
    ] {
        assert_eq!(
            noted(&format!("{line} @- {kinds}"), PLAIN).0,
            json(&format!("{line} 'land^24 spell^36'")),
            "{line}"
        );
    }
    assert_refused(
        "mix --deck @- --kind 'x=ember'",
        PLAIN.as_bytes(),
        "Did you mean `\"Ember Fox\"`?",
    );
    assert_refused(
        "chance --from @- --event 'run(Medow)'",
        PLAIN.as_bytes(),
        "Did you mean `Meadow`?",
    );
    assert_refused("mix --deck 'a b' --kind x=a --kind y=a", b"", "cannot be both");
    assert_refused("mix --kind x=1", b"", "give the deck too");
}

#[test]
fn a_chance_is_followed_over_counts_and_routines() {
    let question = "chance --from 'S^2 x^6' --deal '(NESW)^2' --event 'count(S in N) = 0'";
    let several = format!("{question} --times 1..3 --shuffle riffle --shuffle cut");
    let found = json(&format!("{several} --plot settling.svg"));
    let (row, alone) = (&found["rows"][4], json(&format!("{question} --times 2 --shuffle cut")));
    assert_eq!(
        (&row["shuffle"], &row["times"], &row["fraction"]),
        (&"cut".into(), &2.into(), &alone["fraction"])
    );
    assert_eq!((found["fair_fraction"].as_str(), csv(&several).len()), (Some("15/28"), 7));
    assert!(std::fs::read_to_string(scratch().join("settling.svg")).unwrap().contains("fair deck"));
    assert_eq!(
        json("chance --from 4 --event fixed --times 0,1")["rows"][0]["law"][3]["fraction"],
        "1"
    );
    assert_refused("chance --from 2 --to 2,1 --times 1..2", b"", "--to takes one");
}

#[test]
fn each_log_gets_its_right_reading() {
    let log = include_bytes!("inputs/play-log.csv");
    for (flags, file, decks, cards, cause) in [
        ("--column track --group run", &log[..], 12, 20, None),
        ("--counts", include_bytes!("inputs/order-counts.txt"), 60_000, 3, Some("naive-swap")),
        ("", include_bytes!("inputs/python-tuples.txt"), 20, 6, None),
    ] {
        let report = json_with(&format!("audit - {flags}"), file);
        assert_eq!((&report["decks"], &report["cards"]), (&decks.into(), &cards.into()));
        assert_eq!(
            (report["fair"].as_bool(), report["suspects"][0]["cause"].as_str()),
            (Some(cause.is_none()), cause)
        );
    }
    assert_refused("audit - --column track", log, "--group run");
}
