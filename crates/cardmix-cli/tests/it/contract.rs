//! The commands, flags and fields that programs rely on.

use crate::support::*;
use serde_json::{Value, json};
use std::io::Read;
use std::process::{Command, Stdio};

#[track_caller]
fn assert_has(found: &Value, wanted: Value) {
    for (name, value) in wanted.as_object().unwrap() {
        assert_eq!(found.get(name), Some(value), "{name} in {found}");
    }
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

#[test]
fn mix_answers_for_52_cards_by_default() {
    assert_eq!(text(""), text("mix --deck 52 --shuffle riffle"));
    assert!(text("mix").lines().last().unwrap().starts_with("7 riffles are enough"));
    let answer = json("mix --times 7");
    assert_has(
        &answer,
        json!({"cards": 52, "metric": "tv", "threshold": 0.5, "enough": 7, "at_least": 7}),
    );
    let row = &answer["rows"][0];
    assert_has(row, json!({"times": 7, "kind": "float", "method": "Bayer-Diaconis"}));
    assert!((number(&row["low"])..=number(&row["high"])).contains(&0.334_060_999_468_151_54));
    assert!(number(&row["high"]) - number(&row["low"]) < 1e-13);
    assert_eq!(csv("mix --times 5,7,9")[0], ["times", "kind", "value", "low", "high", "method"]);
}

#[test]
fn csv_gives_an_estimate_beside_bounds() {
    let table = csv("mix --deck 20 --shuffle mash --times 4 --quick --trials 500");
    let cell = |name: &str| &table[1][table[0].iter().position(|column| column == name).unwrap()];
    let [low, estimate, high] =
        ["low", "estimate", "high"].map(|name| cell(name).parse::<f64>().unwrap());
    assert!(cell("value").is_empty() && low <= estimate && estimate <= high, "{table:?}");
}

#[test]
fn rows_come_in_four_kinds() {
    let row = |line: &str| json(&format!("mix {line}"))["rows"][0].clone();
    assert_has(
        &row("--deck 4 --times 1 --exact"),
        json!({"kind": "exact", "fraction": "1/2", "value": 0.5}),
    );
    assert_has(
        &row("--deck '(112233)' --times 2 --exact --metric separation"),
        json!({"fraction": "799/1024"}),
    );
    assert_has(&row("--deal '(121212)' --times 2 --exact"), json!({"fraction": "199/2048"}));
    assert_has(
        &row("--deck 5 --shuffle overhand --times 3 --exact"),
        json!({"fraction": "5623/30720"}),
    );
    assert_has(
        &row("--deck red-black --times 3 --trials 999 --seed 4"),
        json!({"kind": "estimate", "trials": 999, "seed": 4}),
    );
    assert_has(
        &row("--shuffle 'strip riffle^7' --times 1 --trials 100"),
        json!({"kind": "bounds", "value": null}),
    );
}

#[test]
fn edge_cases_have_right_answers() {
    for (line, value) in [
        ("--deck 0 --times 3", 0.0),
        ("--deck 1 --times 0", 0.0),
        ("--deck 3 --times 0", 5.0 / 6.0),
        ("--deck 3 --shuffle 'riffle(packets=1)' --times 9", 5.0 / 6.0),
        ("--times 200", 3.821_344_714_122_032e-17 * 0.5f64.powi(140)),
        ("--deck 1000000 --times 30", 0.106_933_444_098),
    ] {
        let found = number(&json(&format!("mix {line}"))["rows"][0]["value"]);
        assert!((found - value).abs() <= 1e-10 * value, "{line}: {found}");
    }
}

#[test]
fn a_routine_without_chance_is_given_its_order() {
    assert!(text("mix --shuffle 'faro(out)'").ends_with("every 8 repeats restore the deck.\n"));
    let piled = text("shuffle --deck '(spell spell land)^20' --shuffle 'pile(piles=3)'");
    assert!(piled.contains(&["land"; 20].join(" ")));
}

#[test]
fn cases_are_compared_in_one_table_and_one_plot() {
    let line = "mix --deck 6 --shuffle riffle --shuffle overhand --times 1..4";
    assert_eq!(
        json(line)["answers"][1]["rows"],
        json("mix --deck 6 --shuffle overhand --times 1..4")["rows"]
    );
    assert_eq!(csv(line).len(), 9);
    assert_eq!(csv("deal --deal '(ab)^3' --deal 'a^3 b^3'")[5][..2], ["a^3 b^3", "current"]);
    text(&format!("{line} --plot compared.svg"));
    text("deal --deal '(123)^2 0^4' --plot cuts.svg");
    for (file, words) in
        [("compared.svg", ["overhand", "threshold 0.5"]), ("cuts.svg", ["κ₁", "cut"])]
    {
        let svg = std::fs::read_to_string(scratch().join(file)).unwrap();
        assert!(words.iter().all(|word| svg.contains(word)), "{file}");
    }
}

#[test]
fn seeded_shuffles_are_pinned_in_each_format() {
    let line = "shuffle --deck 8 --times 3 --count 2 --seed 1";
    assert_eq!(text(line), "1 8 5 7 2 3 6 4\n2 8 4 3 7 5 1 6\n");
    let decks: Vec<Vec<String>> =
        text(line).lines().map(|deck| deck.split(' ').map(String::from).collect()).collect();
    assert_eq!(csv(line), decks);
    assert_eq!(json(line), json!({"decks": decks}));
    assert_ne!(text("shuffle --times 9"), text("shuffle --times 9"));
    assert!(text("shuffle --shuffle flip-riffle --facings --seed 1").contains('*'));
}

#[test]
fn chance_kappa_deal_and_play_have_their_fields() {
    let chance = json("chance --from '(112233)' --to '(321321)' --times 2");
    assert_has(
        &chance,
        json!({"kind": "exact", "fraction": "13/4096", "descent_polynomial": ["0", "0", "1", "6", "1"]}),
    );
    assert!(["value", "low", "high"].iter().all(|&name| chance[name] == 13.0 / 4096.0));
    let estimated = json("chance --from '(NESW)^13' --to '(WSEN)^13' --times 9 --trials 20");
    assert_has(
        &estimated,
        json!({"kind": "estimate", "fraction": null, "descent_polynomial": null}),
    );

    let kappa = json("kappa --deal '5^7 (1234)^5 5^25'");
    assert_eq!(kappa["fraction"], "341821927644147334195037/58314116113437633926400");
    assert!((number(&json("kappa --deck 52")["value"]) - 44.057).abs() < 0.001);

    let advice = json("deal --deal poker");
    assert_eq!(advice["best_cut"]["cut"], 16);
    for way in ["current", "best_cut", "best"].map(|way| &advice[way]) {
        let again = json(&format!("kappa --deal '{}'", way["deal"].as_str().unwrap()));
        assert_has(way, json!({"value": again["value"], "fraction": again["fraction"]}));
    }

    for (game, score) in [
        ("premo --guesses 2 --times 3", 0.943),
        ("guess --times 2", 19.69),
        ("new-age --times 7", 0.81),
        ("gilbreath --times 1", 1.0),
    ] {
        let row = &json(&format!("play {game} --trials 4000"))["rows"][0];
        assert!((number(&row["low"])..=number(&row["high"])).contains(&score), "{game}: {row}");
    }
}

#[test]
fn each_command_shows_an_example() {
    for command in ["mix", "shuffle", "chance", "kappa", "deal", "play", "audit"] {
        let example = format!("  cardmix {command} ");
        assert!(
            text("--help").contains(&example)
                && text(&format!("{command} --help")).contains(&example)
        );
    }
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_cardmix"));
    command
        .args(["shuffle", "--count", "1000000000000"])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 100]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}
