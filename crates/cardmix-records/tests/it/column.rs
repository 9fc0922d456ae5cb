use crate::*;
use itertools::Itertools;

const FILE: &str = include_str!("inputs/raffle.csv");

#[test]
fn one_column_is_one_order() {
    let reader = Reader::new().column("Drawn");
    let drawn = FILE.lines().skip(1).map(|line| line.split(',').nth(1).unwrap()).collect_vec();
    assert_eq!(statistics(&reader, FILE), statistics(&Reader::new(), &drawn.join(" ")));
    assert!(!read(&reader, FILE).audit.report().unwrap().is_fair());

    let variants = [
        format!("Drawn\nSummer raffle, 2024\n\n{}", FILE.replace(',', ";")),
        FILE.replace("\"Ticket\"", "").replace(',', "\t"),
        FILE.replace(',', "   "),
        FILE.replace("stall 2", "stall 2, \"\"north\"\"\ngate").replace("Drawn", " DRAWN "),
        format!("Drawn\r{}", drawn.join("\r")),
        format!(
            "Drawn\n{}",
            drawn.iter().map(|number| format!("Song (no. {number}), live")).join("\n")
        ),
    ];
    assert_read_alike(&reader, FILE, &variants);
}

#[test]
fn a_damaged_table_is_named() {
    let reader = Reader::new().column("Drawn");
    assert_refused(&Reader::new(), FILE, "--column (here `Ticket`, `Drawn`, `Seller`)");
    assert_refused(&Reader::new().column("Rank"), FILE, "`Ticket`, `Drawn`, `Seller`");
    assert_refused(&reader, &FILE.replace("\n2,133", "\n\n2,"), "line 4: this row has nothing");
    assert_refused(&reader, &FILE.replace("\n2,133", "\n2,101"), "line 3: card `101` is doubled");
    assert_refused(&reader, &format!("{FILE},total,\n"), "line 202: `total`");
}
