//! `chance --event` and `play`.

use crate::support::*;
use serde_json::Value;

const LANDS: &str = "chance --from 'land^24 spell^36'";

#[track_caller]
fn assert_near(found: &Value, figure: f64, slack: f64) {
    assert!((found.as_f64().unwrap() - figure).abs() <= slack, "{found} is not {figure}");
}

#[test]
fn an_event_has_its_chance_beside_the_fair_one() {
    let found = json("chance --from 52 --event 'position(1)=52' --times 7");
    assert_eq!(found["event"], "position(1) = 52");
    assert_eq!(
        [&found["kind"], &found["fair_kind"], &found["fair_fraction"]],
        ["exact", "exact", "1/52"]
    );
    assert!(found["fraction"].is_string());
    for name in ["value", "low", "high"] {
        assert_near(&found[name], 0.015_583, 5e-7);
    }
    assert_near(&found["fair"], 1.0 / 52.0, 1e-15);

    let line = "chance --from 52 --event 'gap(20, 21) <= 5' --shuffle 'riffle riffle strip riffle'";
    let simulated = json(&format!("{line} --trials 50000 --seed 3"));
    assert_eq!(simulated["kind"], "estimate");
    assert_eq!([&simulated["trials"], &simulated["seed"]], [50_000, 3]);
    assert!(simulated["fraction"].is_null());
    assert_near(&simulated["value"], 0.452, 0.008);
    assert_eq!(simulated["fair_fraction"], "245/1326");
}

#[test]
fn what_was_never_seen_is_not_given_as_zero() {
    let line =
        "chance --from red-black --event 'run(R) > 24 and run(B) > 9' --times 9 --trials 999";
    let found = json(line);
    assert!(
        found["value"].is_null() && found["fair"].is_null() && found["fair_fraction"].is_null()
    );
    assert_eq!([&found["kind"], &found["fair_kind"]], ["bounds"; 2]);
    assert_near(&found["high"], 0.003_686, 1e-6);
    assert_near(&found["confidence"], 0.95, 0.0);
    assert!(text(line).contains("not seen in 999 trials"));
}

#[test]
fn a_statistic_alone_has_a_law_and_a_plot() {
    let line = "chance --from '<b>&^24 =x^36' --event 'count(<b>& in 1..7)' --times 3";
    let found = json(&format!("{line} --plot law.svg"));
    let law = found["law"].as_array().unwrap();
    assert!(law.iter().enumerate().all(|(count, row)| row["outcome"] == count) && law.len() == 8);
    for name in ["value", "fair"] {
        assert_near(
            &law.iter().map(|row| row[name].as_f64().unwrap()).sum::<f64>().into(),
            1.0,
            1e-12,
        );
    }
    assert_eq!(csv(line).len(), 9);

    let svg = std::fs::read_to_string(scratch().join("law.svg")).unwrap();
    let page = roxmltree::Document::parse(&svg).unwrap();
    let texts: Vec<&str> =
        page.descendants().filter_map(|node| node.text()).map(str::trim).collect();
    assert!(
        ["count(<b>& in 1..7)", "fair deck", "shuffle riffle, 3 times"]
            .iter()
            .all(|text| texts.contains(text))
    );
    // The page, and two bars for each count.
    assert_eq!(page.descendants().filter(|node| node.has_tag_name("rect")).count(), 17);
}

#[test]
fn a_tally_gets_a_p_value_and_a_warning() {
    let line = "chance --from 2 --event 'position(1) = 1' --seen 9/10";
    assert_near(&json(line)["p_value"], 22.0 / 1024.0, 1e-14);
    assert!(text(line).contains("after the fact"));
    let simulated =
        json("chance --from red-black --event 'run(R) > run(B)' --seen 90/100 --trials 999");
    assert_eq!(simulated["p_value_kind"], "bounds");
    assert_near(&simulated["p_value"], 0.0, 1e-12);
}

#[test]
fn bad_events_are_refused_with_their_column() {
    for (rest, cause) in [
        ("--event 'count(lands in 1..7) = 0'", "column 7: the deck has no card `lands`"),
        ("--event 'count(land in 1..70)'", "column 15: the range 1..70"),
        ("--event 'count(land in 1..7) ='", "column 22"),
        ("--event 'run(land)' --seen 1/2", "--seen"),
        ("--event 'run(land) > 2' --seen 3/2", "3/2"),
        ("--event 'run(land) > 2' --plot run.svg", "statistic alone"),
        ("--event 'run(land) > 2' --to 'land^24 spell^36'", "--to"),
        ("--to 'land^24 spell^36' --seen 1/2", "--seen"),
        ("", "--event"),
    ] {
        assert_refused(&format!("{LANDS} {rest}"), b"", cause);
    }
}

#[test]
fn only_a_table_shortens_a_polynomial() {
    let line = "chance --from red-black --to '(R B)^26' --times 7";
    let table = text(line);
    let last = table.lines().last().unwrap();
    assert!(last.contains("3x + … + x^50 (50 terms") && last.len() < 120, "{last}");
    assert_eq!(json(line)["descent_polynomial"].as_array().unwrap().len(), 51);
    assert!(text("chance --from 1,1,2,2 --to 1,2,2,1").ends_with("2x + 2x^2\n"));
}

#[test]
fn guessing_names_its_strategy_and_says_what_a_score_means() {
    let line = "play guess --shuffle shelf --times 1 --trials 1000";
    let row = &json(line)["rows"][0];
    assert_eq!(row["strategy"], "same direction");
    assert_near(&row["value"], 9.25, 0.3);
    assert!(text(line).contains("lower bound"));

    let blind = json("play guess --no-feedback --times 0,1");
    assert_near(&blind["rows"][0]["value"], 52.0, 0.0);
    assert_near(&blind["rows"][1]["value"], 7.2140, 5e-5);
    assert_eq!(blind["fair_fraction"], "1");
    // After one cut of two cards they are as likely to have changed places as not.
    assert_near(
        &json("play guess --no-feedback --cut --cards 2 --times 0")["rows"][0]["value"],
        1.0,
        1e-12,
    );
    assert_refused("play premo --no-feedback", b"", "only for guess");
}
