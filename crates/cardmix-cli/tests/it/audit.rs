//! Recorded decks, as people save them.

use crate::support::*;
use itertools::Itertools;
use serde_json::Value;

const NAMES: [&str; 12] =
    ["AS", "2S", "10S", "KS", "AH", "10H", "QH", "3D", "JD", "AC", "9C", "KC"];

fn clean() -> String {
    text("shuffle --deck 12 --times 3 --count 70 --seed 1")
}

fn findings(options: &str, file: &[u8]) -> [Value; 6] {
    let report = json_with(&format!("audit - {options}"), file);
    ["decks", "cards", "fair", "p_value", "tests", "riffles"].map(|name| report[name].clone())
}

/// The clean file, with each row rewritten.
fn rows(row: impl Fn(usize, &str) -> String) -> String {
    clean().lines().enumerate().map(|(index, line)| row(index, line) + "\n").collect()
}

fn renamed(name: impl Fn(usize) -> String) -> String {
    rows(|_, line| line.split(' ').map(|card| name(card.parse::<usize>().unwrap() - 1)).join(","))
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn every_form_gives_the_clean_result() {
    let (clean, commas) = (clean(), clean().replace(' ', ","));
    let lists = rows(|_, line| format!("[{}]", line.replace(' ', ", ")));
    let header = (1..=12).map(|column| format!("card {column}")).join(",");
    let texts = [
        commas.clone(),
        clean.replace(' ', ";"),
        clean.replace(' ', "\t"),
        clean.replace(' ', " ,  "),
        clean.replace('\n', "\r\n"),
        clean.replace('\n', "\r"),
        clean.replace('\n', "\n\n"),
        clean.replace('\n', "  # noted\n# a comment\n"),
        clean.trim_end().to_owned(),
        clean.replace('\n', " checked\n"),
        clean.replace('\n', "\n\n").replace(' ', "\n"),
        format!("\u{feff}{commas}"),
        format!("```\n{clean}```"),
        format!("Friday's games\n\n{header}\n{commas}"),
        rows(|index, line| format!("{},{}", index + 1, line.replace(' ', ","))),
        format!("game,{header}\n")
            + &rows(|index, line| format!("{index},{}", line.replace(' ', ","))),
        format!(",{}\n", (0..12).join(","))
            + &rows(|index, line| format!("{index},{}", line.replace(' ', ","))),
        rows(|index, line| {
            format!("{},{}", if index == 0 { "#N/A" } else { "a" }, line.replace(' ', ","))
        }),
        format!("// a comment\n[{}]", lists.lines().join(",")),
        rows(|index, line| format!(r#"{{"game": {index}, "deck": [{}]}}"#, line.replace(' ', ","))),
        lists.replace('[', "{").replace(']', "},"),
        lists,
        text("shuffle --deck 12 --times 3 --count 70 --seed 1 --format json"),
        renamed(|card| card.to_string()),
        renamed(|card| format!("\"{}.0\"", card + 1)),
        renamed(|card| NAMES[card].to_owned()),
        renamed(|card| NAMES[card].to_lowercase()),
        renamed(|card| NAMES[card].replace("10", "T").replace('H', "h")),
        renamed(|card| {
            NAMES[card].replace('S', "♠").replace('H', "♥").replace('D', "♦").replace('C', "♣")
        }),
    ];
    let accented = renamed(|card| format!("é{card}"));
    let encoded = [
        utf16(&format!("\u{feff}{accented}"), u16::to_le_bytes),
        utf16(&format!("\u{feff}{accented}"), u16::to_be_bytes),
        utf16(&commas, u16::to_le_bytes),
        encoding_rs::WINDOWS_1252.encode(&accented).0.into_owned(),
    ];
    let wanted = findings("", clean.as_bytes());
    assert_eq!((&wanted[0], &wanted[1]), (&70.into(), &12.into()));
    assert_eq!(findings("--start 12", renamed(|card| NAMES[card].to_owned()).as_bytes()), wanted);
    for file in texts.map(String::into_bytes).into_iter().chain(encoded) {
        assert_eq!(findings("", &file), wanted, "{:.90}", String::from_utf8_lossy(&file));
    }
}

#[test]
fn a_damaged_row_is_reported_by_line_and_card() {
    for at in [0, 30, 69] {
        for (row, cause) in [
            ("1 2 3 4 5 6 7 8 9 10 12", "card `11` is missing"),
            ("1 2 3 4 5 6 7 8 9 10 12 12", "card `12` is doubled"),
            ("1 2 3 4 5 6 7 8 9 10 11 13", "`13` is not one"),
            ("#REF! 2 3 4 5 6 7 8 9 10 11 12", "`#REF!` is not one"),
            ("1 2 3 4 5 6 7 8 and then the rest fell on the floor", "`and` is not one"),
        ] {
            let file = rows(|index, line| if index == at { row } else { line }.to_owned());
            assert_refused("audit -", file.as_bytes(), &format!("line {}: ", at + 1));
            assert_refused("audit -", file.as_bytes(), cause);
        }
    }
}

#[test]
fn an_ambiguous_file_is_an_error() {
    let numbered = (1..=12).join(" ") + "\n" + &clean();
    assert_refused("audit -", numbered.as_bytes(), "--header-rows");
    assert_eq!(findings("--header-rows 1", numbered.as_bytes()), findings("", clean().as_bytes()));
    let words = renamed(|card| format!("w{card}")).replace('\n', ",checked\n");
    assert_refused("audit -", words.as_bytes(), "`checked` never moves");
    assert_refused("audit -", rows(|_, line| format!("7 {line}")).as_bytes(), "`7` never moves");
    assert_refused(
        "audit -",
        format!("{}\n{}", NAMES.join(" "), clean()).as_bytes(),
        "line 1: `AS`",
    );
    assert_refused("audit - --start 'x y'", clean().as_bytes(), "line 1: ");
    assert_refused(
        "audit -",
        clean().replacen('\n', " slow, neat, even\n", 1).as_bytes(),
        "line 1: ",
    );
    assert_refused("audit -", b"a,b,c", "--header-rows");
    assert_refused("audit -", clean().replace(' ', "\n").as_bytes(), "whole deck");
    assert_refused("audit -", b"", "no decks");
    assert_refused("audit -", b"PK\x03\x04", "spreadsheet");
    assert_refused("audit -", b"[[1,2],[2,1", "JSON");
}

#[test]
fn our_own_output_is_read_in_each_format() {
    let deck = r#"'=1+1 <b>& a;b "q 漢 -2^2'"#;
    let saved =
        |format| text(&format!("shuffle --deck {deck} --count 20 --seed 1 --format {format}"));
    let [table, csv, json] = ["table", "csv", "json"]
        .map(|format| findings(&format!("--start {deck}"), saved(format).as_bytes()));
    assert!(table == csv && csv == json && json[1] == 7);
}

#[test]
fn the_report_names_the_order_and_the_number_of_riffles() {
    let file = text("shuffle --times 7 --count 200 --seed 2");
    let report = json_with("audit -", file.as_bytes());
    let riffles = ["low", "high"].map(|end| report["riffles"][end].as_f64().unwrap());
    assert!(report["fair"] == false && riffles[0] < 7.0 && 7.0 < riffles[1]);
    let fair = text_with(
        "audit -",
        text("shuffle --shuffle fisher-yates --count 200 --seed 1").as_bytes(),
    );
    assert!(fair.contains("assumed") && fair.contains("1 2 3 4") && fair.contains("not proof"));
}

#[test]
fn chained_rows_are_each_shuffled_from_the_last() {
    let mut decks = vec![(1..=52).join(" ")];
    for seed in 0..20 {
        decks.push(
            text(&format!("shuffle --deck '{}' --seed {seed}", decks[seed])).trim().to_owned(),
        );
    }
    let report = json_with("audit - --chained", decks.join("\n").as_bytes());
    assert_eq!(report["riffles"]["value"], 1.0);
    text(&format!("mix --deck 5 --shuffle '{}'", report["fit"]["routine"].as_str().unwrap()));
}

#[test]
fn each_flag_reads_its_form_and_is_named_where_it_is_needed() {
    let raffle = (1..=40).map(|ticket| format!("{ticket},{}\n", 41 - ticket)).join("");
    let openings = text("shuffle --deck 'a^24 b^36' --shuffle fisher-yates --count 30 --seed 1");
    for (file, flags, form, decks) in [
        ("LRRLRLLRLR\nRLLRLRRLLR\n".to_owned(), "--hands", "hands", 2),
        (format!("Ticket,Drawn\n{raffle}"), "--column Drawn", "column", 1),
        (
            openings.lines().map(|line| &line[..13]).join("\n"),
            "--partial --start 'a^24 b^36'",
            "partial",
            30,
        ),
    ] {
        assert_refused("audit -", file.as_bytes(), flags.split(' ').next().unwrap());
        let report = json_with(&format!("audit - {flags}"), file.as_bytes());
        assert!(report["form"] == form && report["decks"] == decks, "{report}");
    }
    assert_refused("audit - --partial", b"a b", "--start");
    assert_refused("audit - --partial --hands", b"a b", "cannot be used with");
}

#[test]
fn suspects_and_odd_rows_are_named() {
    let report =
        json_with("audit -", text("shuffle --shuffle sattolo --count 30 --seed 1").as_bytes());
    assert_eq!(report["suspects"][0]["cause"], "sattolo");
    let riffles = text("shuffle --count 32 --seed 1") + "\n" + &text("shuffle --times 2 --seed 2");
    assert!(text_with("audit -", riffles.as_bytes()).contains("shuffle 33 (line 34,"));
}

#[test]
fn deals_that_favour_a_side_are_not_fair() {
    let report = json_with("audit -", include_bytes!("inputs/lopsided.pbn"));
    assert!(report["fair"] == false && report["decks"] == 96, "{report}");
    assert_eq!(report["suspects"][0]["cause"], "selection");
    assert!(report["summary"].as_str().unwrap().contains("North-South average 23.1"), "{report}");
}

#[test]
fn sorted_lottery_draws_are_fair() {
    let (line, file) =
        ("audit - --partial --start 49", include_bytes!("inputs/lottery-sorted.csv"));
    let report = json_with(line, file);
    assert!(report["fair"] == true && report["decks"] == 150, "{report}");
    assert_eq!(report["sorted_columns"], serde_json::json!([{"first": 1, "last": 6}]));
    assert!(text_with(line, file).contains("Cards 1 to 6 are sorted in every record"));
}
