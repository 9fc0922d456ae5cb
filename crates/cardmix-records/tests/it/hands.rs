use crate::*;
use itertools::Itertools;

const FILE: &str = include_str!("inputs/hands.txt");

#[test]
fn the_lesser_symbol_is_the_top_packet() {
    assert_eq!(
        statistics(&Reader::new().hands(), "RLLRL\nLRRRL"),
        statistics(&Reader::new(), "4 1 2 5 3\n1 3 4 5 2")
    );
}

#[test]
fn strings_of_hands_are_read_in_any_dress() {
    let reader = Reader::new().hands();
    let report = read(&reader, FILE).audit.report().unwrap();
    assert!((report.decks, report.cards) == (20, 40) && report.fit.unwrap().neatness.contains(0.7));

    let digits = FILE.replace('L', "1").replace('R', "2");
    let variants = [
        format!("My riffles\nhands\n{FILE}"),
        each_line(
            FILE,
            |index, line| if index == 3 { line.to_lowercase() } else { line.to_owned() },
        ),
        each_line(FILE, |_, line| line.chars().join(" ")),
        each_line(FILE, |_, line| format!("{} {}", &line[..20], &line[20..])),
        each_line(&digits, |index, line| format!("{},{line},fine", index + 1)),
        each_line(&digits, |_, line| format!("[{}]", line.chars().join(","))),
        format!("{:?}", FILE.lines().collect_vec()),
    ];
    assert_read_alike(&reader, FILE, &variants);
}

#[test]
fn a_damaged_string_is_named() {
    let reader = Reader::new().hands();
    assert_refused(&reader, &FILE[1..], "line 1: this riffle has 39 cards, not 40");
    assert_refused(&reader, &FILE.replacen('L', "X", 1), "line 1: `X` is neither");
    assert_refused(&reader, "LLLL", "two symbols");
    assert_refused(&Reader::new(), FILE, "--hands");
}
