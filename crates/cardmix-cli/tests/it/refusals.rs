use crate::support::*;

#[test]
fn bad_input_is_refused_with_its_cause() {
    for (line, cause) in [
        ("mix --deck 99999999999999999999", "limit"),
        ("mix --deck 1^99999999999", "limit"),
        ("mix --times 5..2", "backwards"),
        ("mix --times 0..18446744073709551615", "limit"),
        ("mix --deck 1000000 --exact", "limit of 20000"),
        ("mix --exact --metric entropy", "fraction"),
        ("mix --deck blakjack", "blackjack"),
        ("mix --shuffle rifle", "riffle"),
        ("mix --shuffle 'cut(at=60)'", "cut(at=60)"),
        ("mix --shuffle 'riffle x7'", "`riffle^7`"),
        ("mix --shuffle 'riffle*7'", "`riffle^7`"),
        ("mix --shuffle '7 riffles'", "`riffle^7`"),
        ("mix --shuffle 'restack(1324)'", "spaces"),
        ("chance --from 1,2 --to 2,1 --times 1..7", "one whole number"),
        ("mix --deck 60 --deal bridge", "60"),
        ("mix --threshold -1", "threshold"),
        ("mix --threshold NaN", "threshold"),
        ("mix --trials 0", "trials"),
        ("mix --plot plot.png", ".svg"),
        ("shuffle --times 18446744073709551615", "limit"),
        ("chance --from 1,2 --to 1,3", "3"),
        ("kappa", "--deal"),
        ("kappa --deck blackjack", "--trials"),
        ("deal --deal '(abcdefghijklm)^8'", "limit"),
        ("play premo --trials 0", "1 trial"),
        ("play guess --cards 100000", "limit"),
        ("play guess --guesses 2", "premo"),
        ("audit missing.csv", "missing.csv"),
    ] {
        assert_refused(line, b"", cause);
    }
}

#[test]
fn a_long_argument_is_not_repeated_whole() {
    let word = "é".repeat(50_000);
    let routine = "riffle cut\n".repeat(9000);
    for (line, cause) in [
        (format!("mix --deck {word}"), "neither a number"),
        (format!("mix --deck={word}"), "neither a number"),
        (format!("mix --deal '{routine})'"), "has no `(`"),
        (format!("mix --shuffle '{routine} rifle'"), "`riffle`"),
        (format!("mix --times 1,{word}"), "is not a count"),
        (format!("mix --metric {word}"), "separation"),
        (format!("mix --seed {word}"), "invalid digit"),
        (format!("mix --format {word}"), "csv"),
        (format!("mix --plot {word}"), ".svg"),
        (format!("mix --plot {word}.svg"), "cannot write"),
        (format!("mix --{word}"), "unexpected argument"),
        (format!("mix --deck 4 --shuffle 'part(1..9: {routine})'"), "the deck has 4"),
        (format!("chance --from 4 --event {word}"), "--event"),
        (format!("play {word}"), "premo"),
        (format!("audit --{word}"), "unexpected argument"),
        (format!("audit {word}"), "éé…éé"),
        (format!("audit - --column {word}"), "column"),
        (word.clone(), "unrecognized subcommand"),
    ] {
        let output = run(&line, b"a,b\n1,2\n");
        let message = String::from_utf8(output.stderr).unwrap();
        let shown: String = message.chars().take(2000).collect();
        assert!(!output.status.success() && message.contains(cause), "{cause}: {shown}");
        assert!(message.chars().count() < 1100, "{shown}");
    }
}

#[test]
fn advice_names_nothing_that_only_a_rust_program_has() {
    for line in [
        "chance --from 'a^9000000 b' --event 'run(a) > 1'",
        "kappa --deck blackjack",
        "kappa --deck 'a^3000 b^3000' --trials 1",
        "deal --deal '(abcdefghijklm)^8'",
        "mix --deck blackjack --times 3 --exact",
        "mix --deal bridge --times 3 --exact",
    ] {
        assert_refused(line, b"", "limit");
        let message = String::from_utf8(run(line, b"").stderr).unwrap();
        let mut quoted = message.split('`').skip(1).step_by(2);
        assert!(quoted.all(|words| words.starts_with("cardmix ")), "{message}");
    }
}
