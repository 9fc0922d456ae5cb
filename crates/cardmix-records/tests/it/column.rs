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
    assert_refused(&reader, &format!("{FILE}Total,20100,\n"), "line 202: `20100` is the sum");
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

#[test]
fn a_row_that_begins_with_a_hash_is_a_row() {
    let reader = Reader::new().column("Drawn");
    let file = include_str!("inputs/hash-rows.csv");
    let reading = read(&reader, file);
    assert!(reading.audit.start().len() == 100 && reading.cautions.is_empty());
    let variants = [
        file.to_owned(),
        file.replace(",\n", "\n"),
        file.replace('#', "# "),
        file.replace('#', "#T"),
        file.replace('#', "//host/"),
        file.replace("#2,", "#N/A,"),
        file.replace("#2,", "#checked\n# he said,\"wait\n#2,"),
        format!("```\n{file}```"),
    ];
    assert_read_alike(&reader, &file.replace('#', ""), &variants);
    assert_refused(&reader, &file.replace("#2,12,", "#2"), "line 3: this row has nothing");

    let doubtful = read(&reader, &file.replace("#2,", "# Ann,"));
    assert!(doubtful.cautions[0].starts_with("Line 3 is passed over as a comment"));
    assert_eq!(read(&reader, &file.replace("#2,", "\"# Ann\",")).audit.start().len(), 100);
}

#[test]
fn an_open_quote_swallows_no_rows() {
    let reader = Reader::new().column("Drawn");
    let file = include_str!("inputs/open-quote.csv");
    assert_refused(&reader, file, "line 31: a quote opens");
    assert_refused(
        &reader,
        &file.replace("31,46,none", "31,46,\"none\""),
        "line 31: a quote opens",
    );
    assert_refused(&reader, "Ticket,\"Drawn\n1,2\n2,1\n", "line 1: a quote opens");

    let ditto_marks = read(&reader, "Drawn,Prize\n3,wine\n1,\"\n4,\"\n2,cake\n");
    assert!(ditto_marks.cautions[0].starts_with("Line 3 has a cell in quotes"));
    let lined_up = read(&reader, "Ticket Drawn Seat\n1 3 7\n1 8\n3 2 9\n");
    assert!(lined_up.cautions[0].starts_with("Line 3 has fewer cells"));
}

#[test]
fn a_heading_may_hold_a_line_break() {
    let wanted = statistics(&Reader::new().column("Drawn"), FILE);
    for (heading, broken, name) in [
        ("Ticket", "Ticket\nnumber", "Drawn"),
        ("Ticket", "Ticket\nDrawn\nby", "Drawn"),
        ("Seller", "Sold\nby", "Drawn"),
        ("Drawn", "Order\r\ndrawn", "Order drawn"),
        ("Drawn", "Order\ndrawn", "Order\ndrawn"),
    ] {
        let reader = Reader::new().column(name);
        let file = format!("\"Summer raffle\n{}", FILE.replace(heading, broken));
        assert_eq!(statistics(&reader, &file), wanted, "{broken}");
        let line = 4 + broken.matches('\n').count();
        assert_refused(
            &reader,
            &file.replace("\n2,133", "\n2,"),
            &format!("line {line}: this row"),
        );
    }
}
