use crate::*;
use itertools::Itertools;

const FILE: &str = include_str!("inputs/opening-hands.csv");

fn reader(start: &str) -> Reader {
    Reader::new().partial().start(start.parse().unwrap())
}

#[test]
fn first_cards_are_read_between_an_index_and_notes() {
    let reader = reader("land^24 spell^36");
    let report = read(&reader, FILE).audit.report().unwrap();
    assert!(report.decks == 60 && report.is_fair());

    let variants = [
        each_line(FILE, |index, line| {
            format!("{line},{}", if index % 4 == 0 { "checked" } else { "" })
        }),
        format!("My games\n{}", FILE.replace("land,", "Land,")),
        each_line(FILE, |index, line| format!("{index},2024-01-01,{line},won")),
        each_line(FILE, |_, line| format!("{:?}", line.split(',').collect_vec())),
    ];
    assert_read_alike(&reader, FILE, &variants);
    assert_refused(&reader, &FILE.replacen("spell\n", "spel\n", 1), "line 1: `spel`");
}

#[test]
fn a_numbered_start_stands_for_the_playing_cards() {
    let numbers = "1 14 52\n2 3\n40 13 5\n7 1\n";
    let variants = [
        "AS AH KC\n2S 3S\nAC KS 5S\n7S AS".to_owned(),
        each_line(numbers, |index, line| format!("{} {line}", index + 1)),
    ];
    assert_read_alike(&reader("52"), numbers, &variants);
    assert_refused(&reader("52"), "AS\nKD\n\n2H\n3H", "put each hand in a row");
    assert_refused(&reader("52"), "AS AS", "card `AS` is doubled");
}

#[test]
fn the_flag_is_named_where_it_is_needed() {
    assert_refused(&Reader::new(), FILE, "--partial and --start");
    assert_refused(&Reader::new(), &FILE.lines().take(3).join("\n"), "--partial");
    assert_refused(&Reader::new().start("land^24 spell^36".parse().unwrap()), FILE, "--partial");
}

#[test]
fn rows_with_no_card_name_what_they_hold() {
    let reader = Reader::new().partial().start("land^24 spell^36".parse().unwrap());
    assert_refused(&reader, "3\n2\n2\n4\n", "line 1: `3`");
}

#[test]
fn an_empty_cell_among_the_cards_is_named() {
    let reader = reader("20");
    assert_refused(&reader, include_str!("inputs/hole-in-row.csv"), "line 8: cell 3 is empty");
    for (file, cause) in [
        ("5,9,2\n7,\"\",3\n", "line 2: cell 2"),
        ("5,9,2\n7,\" \",3\n", "line 2: cell 2"),
        ("5;9;2\n7; ;3\n", "line 2: cell 2"),
        ("5,9,2\n,7,3\n", "line 2: cell 1"),
        ("5\t9\t2\n\t7\t3\n", "line 2: cell 1"),
        ("7,,3\n", "line 1: cell 2"),
        ("Mon,5,9\nTue,2,8\n,7,3\n", "line 3: cell 1"),
        ("[5,9,2]\n[7,null,3]\n", "line 2: this JSON cannot be read: an array holds null"),
        ("[5,9,2]\n[7,\"\",3]\n", "line 2"),
        ("5,9,2\n7,3,\"see\n4,8\"\n", "line 2: a quote opens"),
    ] {
        assert_refused(&reader, file, cause);
    }
    let padded = ["5,9,2\n7,3,\n", ",5,9,2\n,7,3,\n", "5,,9,2\n7,,3,\n", "\t5 9 2\n7 3\n"];
    assert_read_alike(&reader, "5,9,2\n7,3\n", &padded.map(String::from));
}

#[test]
fn a_comment_that_may_be_a_numbered_row_is_pointed_out() {
    let reading = read(&reader("20"), "# hands\n5,9,2\n#12,7,3\n");
    assert!(reading.cautions[0].starts_with("Line 3 is passed over as a comment"));
}
