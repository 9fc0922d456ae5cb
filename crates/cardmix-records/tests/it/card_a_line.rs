use crate::*;
use cardmix_records::Form;
use itertools::Itertools;

const FILE: &str = include_str!("inputs/card-a-line.txt");

fn decks() -> Vec<Vec<&'static str>> {
    let cards = FILE.lines().filter(|line| line.ends_with(['c', 'd'])).collect_vec();
    cards.chunks(26).map(<[_]>::to_vec).collect()
}

fn with_headings(heading: impl Fn(usize) -> String) -> String {
    decks()
        .iter()
        .enumerate()
        .map(|(index, deck)| heading(index) + &deck.join("\n") + "\n")
        .collect()
}

fn as_numbered_list(deck: &[&str]) -> String {
    each_line(&deck.join("\n"), |index, card| format!("{}. {card}", index + 1))
}

#[test]
fn blank_lines_and_headings_set_decks_apart() {
    let chained = Reader::new().chained();
    let reading = read(&chained, FILE);
    assert_eq!((reading.form, reading.rows), (Form::CardALine, 6));
    assert_eq!(reading.audit.report().unwrap().riffles.value, Some(1.0));

    let numbered = with_headings(|index| format!("Deck {index}\n"));
    let variants = [
        FILE.to_owned(),
        with_headings(|_| "\n".to_owned()),
        with_headings(|_| "---\n".to_owned()),
        with_headings(|_| "Tuesday\n".to_owned()),
        with_headings(|index| format!("# photo {index}\n")),
        numbered.replace('\n', "\n\n"),
        numbered.replace('\n', ",,\r\n"),
        numbered.replace("c\n", " of clubs (old)\n").replace("d\n", " of diamonds\n"),
        numbered.replacen("2c", "2c\n# smudged", 2),
        with_headings(|_| "\n".to_owned()).replace("c\n", ", of clubs\n").replace("d\n", ", red\n"),
        decks().iter().map(|deck| as_numbered_list(deck)).join("\n"),
        numbered,
    ];
    assert_read_alike(&chained, &decks().iter().map(|deck| deck.join(" ")).join("\n"), &variants);
}

#[test]
fn a_start_sets_decks_apart_by_itself() {
    let unbroken = with_headings(|_| String::new());
    assert_refused(&Reader::new(), &unbroken, "--start");
    let reader = Reader::new().start(decks()[0].join(" ").parse().unwrap());
    assert_eq!(read(&reader, &unbroken).rows, 6);
}

#[test]
fn a_damaged_deck_is_named() {
    assert_refused(
        &Reader::new(),
        &FILE.replacen("\n5c\n", "\n", 1),
        "line 3: card `5C` is missing",
    );
    assert_refused(&Reader::new(), &FILE.replacen("\n5c\n", "\n5x\n", 1), "line 7: `5x`");
}

#[test]
fn a_title_that_reads_as_a_comment_is_pointed_out() {
    let reading =
        read(&Reader::new(), "Help\n#9 Dream\nRain\nGirl\n\nGirl\nRain\n#9 Dream\nHelp\n");
    assert!(reading.cautions.iter().any(|caution| caution.contains("above line 3")));
}

#[test]
fn one_list_of_titles_is_told_its_flag() {
    let titles = [3, 1, 2, 5, 4, 7, 6].map(|track| format!("Track {track}\n")).concat();
    assert_refused(&Reader::new(), &titles, "name it with --column");
    assert_eq!(read(&Reader::new().column("Song"), &format!("Song\n{titles}")).rows, 1);
}
