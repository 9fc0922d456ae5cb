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

#[test]
fn a_cell_of_data_is_no_heading() {
    for name in ["1", "2", "stall 2"] {
        assert_refused(&Reader::new().column(name), FILE, "`Ticket`, `Drawn`, `Seller`");
    }
    let by_year = FILE.replace("Drawn", "1970");
    assert_eq!(read(&Reader::new().column("1970"), &format!("Draws,,\n{by_year}")).rows, 1);
}

#[test]
fn days_start_in_the_order_of_the_year() {
    let reader = Reader::new().column("Day");
    let variants = ["Apr 1\nJan 10\nDec 3\nJan 9\nAug 20", "1-April\n10-Jan\n3-Dec\n9-Jan\n20-Aug"];
    assert_read_alike(&reader, "Day\n3\n2\n5\n1\n4", &variants.map(|days| format!("Day\n{days}")));
}
