use crate::*;
use itertools::Itertools;

const FILE: &str = include_str!("inputs/notes-and-case.csv");

fn bare_rows() -> String {
    FILE.lines()
        .skip(1)
        .map(|line| line.to_lowercase().split(',').take(8).join(",") + "\n")
        .collect()
}

fn full_width(text: &str) -> String {
    let widen =
        |narrow: char| char::from_u32(narrow as u32 + 0xfee0).filter(|_| narrow.is_ascii_graphic());
    text.chars().map(|narrow| widen(narrow).unwrap_or(narrow)).collect()
}

#[test]
fn notes_case_and_width_are_passed_over() {
    let reading = read(&Reader::new(), FILE);
    assert_eq!((reading.rows, reading.audit.start().len(), reading.note_columns), (12, 8, 2));

    let bare = bare_rows();
    let spellings = [str::to_owned, str::to_uppercase, full_width];
    let variants = [
        FILE.to_owned(),
        FILE.replace(",note", "").replace(",checked", ""),
        each_line(FILE, |index, line| {
            if index == 0 {
                line.replace(",game", "")
            } else {
                line.replace(&format!(",{index},"), ",")
            }
        }),
        each_line(&bare, |index, line| {
            format!("{index},a{index},b{index},c{index},d{index},{line},game {index}")
        }),
        each_line(&bare, |index, line| spellings[index % 3](line)),
    ];
    assert_read_alike(&Reader::new(), &bare, &variants);
}

#[test]
fn numbers_keep_their_order_beside_notes_and_in_full_width() {
    let bare = (1..=20)
        .map(|step| (1..=10).map(|card| card * (step % 9 + 2) % 11).join(" ") + "\n")
        .join("");
    let variants = [
        full_width(&bare),
        each_line(&bare, |index, line| format!("{line} {}", index + 1)),
        each_line(&bare, |_, line| format!("{line} 2024 looks fine")),
        each_line(&bare, |index, line| {
            format!("{line} {}", if index == 4 { "dropped one" } else { "" })
        }),
    ];
    assert_read_alike(&Reader::new(), &bare, &variants);
}

#[test]
fn cards_that_differ_in_case_stay_apart() {
    let file = "a A b B\nA b B a\nB a A b\nb B a A\n";
    assert_eq!(read(&Reader::new(), file).audit.start().kind_count(), 4);
    assert_refused(&Reader::new(), &format!("{file}a a b B"), "line 5: card `A` is missing");
}

#[test]
fn a_damaged_row_among_notes_is_named() {
    assert_refused(
        &Reader::new(),
        &FILE.replace("Café,1,", "Café,Sun,1,"),
        "line 2: card `Sun` is doubled",
    );
    assert_refused(
        &Reader::new(),
        &FILE.replace("Sun,Star,Moon", "Sun,Stra,Moon"),
        "line 12: `Stra`",
    );
}

#[test]
fn long_playlists_are_read() {
    let playlist =
        |step: usize| (0..10_007).map(|track| format!("track{}", track * step % 10_007)).join(",");
    let report =
        read(&Reader::new(), &[3, 700, 41].map(playlist).join("\n")).audit.report().unwrap();
    assert!(report.cards == 10_007 && !report.is_fair());
}

#[test]
fn quotes_hold_a_label_together_but_not_a_deck() {
    let bare = "e b a d c f\nb c d a f e\nd a f e c b\nf c e b d a\n";
    let titled = |delimiter: &str| {
        let rows = bare.replace(' ', delimiter).replace('a', "\"A, the Ace (of Spades)\"");
        rows.replace("b\n", "\"B \"\"x\"\"\"\n")
            .replace(&format!("b{delimiter}"), &format!("\"B \"\"x\"\"\"{delimiter}"))
    };
    let variants = [
        titled(" "),
        titled(","),
        titled(";"),
        each_line(bare, |_, line| format!("\"{line}\"")),
        each_line(bare, |index, line| format!("\"{index}\",\"{}\"", line.replace(' ', ","))),
    ];
    assert_read_alike(&Reader::new(), bare, &variants);

    let start = r#""A, the Ace (of Spades)" "B ""x""" c d e f"#.parse().unwrap();
    let started = Reader::new().start(start);
    for delimiter in [" ", ",", ";"] {
        assert_eq!(statistics(&started, &titled(delimiter)), statistics(&Reader::new(), bare));
    }
}

#[test]
fn a_word_that_is_taken_for_a_card_is_pointed_out() {
    let reading = read(&Reader::new(), "3,1,2,4,ok\n2,4,1,3,ok\n4,3,2,1,ok\n");
    assert!(reading.cautions[0].starts_with("`ok` is taken for a card"), "{reading:?}");
    assert!(read(&Reader::new(), "3,1,2,4\n2,4,1,3\n").cautions.is_empty());
}

#[test]
fn an_empty_cell_in_a_lone_record_is_named() {
    assert_refused(&Reader::new(), "3,1,,4,5\n", "line 1: cell 3 is empty");
    assert_refused(&Reader::new().hands(), "L,R,,R,L,L\n", "line 1: cell 3 is empty");
}

#[test]
fn json_fields_that_hold_no_deck_are_passed_over() {
    let decks = "[[3,1,2],[2,3,1]]";
    let variants = ["null", "true", "7", "\"riffle\"", "[]", "{\"cards\": null}"]
        .map(|value| format!(r#"{{"shuffle": {value}, "decks": {decks}, "order": {value}}}"#));
    assert_read_alike(&Reader::new(), decks, &variants);
    assert_refused(&Reader::new(), r#"{"decks": null}"#, "holds no deck");
    assert_refused(&Reader::new(), "[[3,1,2],null]", "holds null");
    assert_refused(&Reader::new(), "[[3,1,2],[]]", "empty array");
}

#[test]
fn a_first_deck_in_another_case_is_no_header() {
    let bare = bare_rows();
    let first_in_capitals = |file: &str| {
        each_line(file, |index, line| if index == 0 { line.to_uppercase() } else { line.into() })
    };
    assert_read_alike(&Reader::new(), &bare, &[first_in_capitals(&bare)]);
    let damaged = first_in_capitals(&bare.replacen("rook", "ruok", 1));
    assert_refused(&Reader::new(), &damaged, "line 1: `RUOK`");

    let lettered = read(&Reader::new(), "A,B,C,D\nb,d,a,c\nc,a,d,b\nd,b,c,a\n");
    assert_eq!((lettered.rows, lettered.header_lines), (3, vec![1]));
    assert!(lettered.cautions.iter().any(|caution| caution.starts_with("Line 1 holds the cards")));
}

#[test]
fn columns_that_are_numbered_in_another_order_are_pointed_out() {
    for reader in [Reader::new(), Reader::new().partial().start("3".parse().unwrap())] {
        let cautions = |header| read(&reader, &format!("{header}\n3,1,2\n2,3,1\n")).cautions;
        assert!(cautions("pos3,pos2,pos1")[0].starts_with("Line 1 numbers the columns"));
        assert!(cautions("pos1,pos2,pos3").is_empty());
    }
}
