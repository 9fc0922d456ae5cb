use crate::support::*;
use cardmix_events::{Error, Event, Statistic};
use proptest::prelude::*;
use proptest::sample::select;

#[test]
fn loose_writing_prints_in_one_form() {
    for (text, printed) in [
        ("Count( a,b IN 1 ..= 7 )==0", "count(a b in 1..7) = 0"),
        ("most(a in 3)≥1", "most(a in 3..3) >= 1"),
        ("count(in a in in 1..2) ≠ 1", "count(in a in in 1..2) != 1"),
        (
            "count(a in 1, 3..=4,N)*2−1+fixed>-1 GIVEN turned(2)=1",
            "2*count(a in 1,3..4,N) - 1 + fixed > -1 given turned(2..2) = 1",
        ),
        ("gap(and or,not)<2", "gap(and or, not) < 2"),
        ("run(<= ♠ e\u{301})≤2", "run(<= ♠ é) <= 2"),
        (
            "((neighbors>1))or(1<run(a)<4 and run(a)>2)",
            "neighbours > 1 or 1 < run(a) < 4 and run(a) > 2",
        ),
        (
            "not(run(a)=1 or run(b)=1)and not not run(c)=1",
            "not (run(a) = 1 or run(b) = 1) and not not run(c) = 1",
        ),
    ] {
        let event: Event = text.parse().unwrap();
        assert_eq!(event.to_string(), printed);
        assert_eq!(printed.parse(), Ok(event));
    }
    assert_eq!(" GAP(a,b) ".parse::<Statistic>().unwrap().to_string(), "gap(a, b)");
    assert!("run(a) = 1".parse::<Statistic>().is_err());
}

#[test]
fn labels_are_quoted_as_in_decks() {
    for (deck, kinds, share) in [
        (r#""Ace of Spades" "7"" (in)"^2 x^4"#, r#""Ace of Spades", "7"" (in)""#, "3/7"),
        (r#""Ace of Spades" "Ace"^2 x^4"#, r#""Ace" “x”"#, "6/7"),
        (r#""Ace" Ace^2 x^4"#, r#""Ace""#, "1/7"),
    ] {
        let text = format!("count({kinds} in 1..1) = 1");
        assert_eq!(exact(&chances(deck, "()", &text).fair).to_string(), share);
        let event: Event = text.parse().unwrap();
        assert_eq!(event.to_string().parse(), Ok(event));
    }
}

#[test]
fn each_fault_has_its_column_and_cause() {
    let deep = "(".repeat(100_000);
    let long = ["neighbours=1"; 257].join(" or ");
    for (text, wanted, cause) in [
        ("", 1, "a statistic"),
        ("cuont(land in 1..7) = 0", 1, "`cuont` is not a statistic"),
        ("count(land) = 0", 11, "`in`"),
        ("count(land in) = 0", 14, "positions"),
        ("count(land in 1-7) = 0", 16, "`..`"),
        ("count(land in 0..7) = 0", 15, "from 1"),
        ("count(land in 7..1) = 0", 15, "backwards"),
        ("count(land in 1..61) = 0", 15, "1..60"),
        ("count(é lands in 1..7) = 0", 9, "no card `lands`; its labels are `land`, `é`, `bolt`"),
        ("count(land in 1..7)", 20, "a comparison"),
        ("count(land in 1..7) => 2", 21, "`=>`"),
        ("run(land) > 2.5", 13, "whole"),
        ("0.5*run(land) > 1", 1, "whole"),
        ("run(land) + 1000001 > 1", 13, "at most 1000000"),
        ("run(land) > 1 given", 20, "the text ends"),
        ("count(land in N) = 1", 15, "give a deal"),
        ("run(lnad) = 1", 5, "Did you mean `land`?"),
        ("run(land) > 99999999999999999999", 13, "too large"),
        ("run() > 2", 5, "a label"),
        ("run(land) > 2 run(é) > 2", 15, "`and`"),
        ("run(land) > 2 and", 18, "the text ends"),
        ("(run(land) > 2", 15, "`)`"),
        ("run(land) > 2)", 14, "no `(`"),
        ("1 < 2", 5, "two numbers"),
        ("gap(land) = 1", 9, "`,`"),
        ("gap(land, é, bolt) = 1", 12, "`)`"),
        ("gap(bolt, bolt) = 1", 11, "only one `bolt`"),
        (&deep, 34, "32 deep"),
        (&long, 256 * 16 + 1, "256"),
    ] {
        let found =
            text.parse().and_then(|event| experiment("land^24 é^35 bolt", "()").chance(&event));
        let Err(Error::Parse { column, problem, .. }) = found else { panic!("{text}: {found:?}") };
        assert!(column == wanted && problem.contains(cause), "{text}: {column}: {problem}");
    }
}

#[cfg(feature = "serde")]
#[test]
fn the_stored_form_is_the_notation() {
    let stored = r#"["count(land in 1..7) = 0","run(R)"]"#;
    let both: (Event, Statistic) = serde_json::from_str(stored).unwrap();
    assert_eq!(serde_json::to_string(&both).unwrap(), stored);
    assert!(serde_json::from_str::<Event>(r#""run(R)""#).is_err());
}

fn well_formed() -> impl Strategy<Value = String> {
    let simple = select(
        &[
            "run(a) > 1",
            "2 <= count(a b in 1..3) < gap(a, b)",
            "neighbours != 0",
            "-2*fixed + turned(1,N) < 3",
        ][..],
    );
    simple.prop_map(str::to_owned).prop_recursive(5, 20, 2, |inner| {
        let forms = select(&["not X", "(X)", "X and Y", "X or Y", "not (X)"][..]);
        (forms, inner.clone(), inner)
            .prop_map(|(form, x, y)| form.replace('X', &x).replace('Y', &y))
    })
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn whatever_parses_prints_as_itself(text in well_formed(), at: prop::sample::Index, damage in "[ in,.()\"<=1aé]{0,3}") {
        prop_assert!(text.parse::<Event>().is_ok());
        let mut damaged = text;
        damaged.insert_str(at.index(damaged.len()), &damage);
        match damaged.parse::<Event>() {
            Ok(event) => prop_assert_eq!(event.to_string().parse(), Ok(event)),
            Err(Error::Parse { column, .. }) => prop_assert!(column <= damaged.chars().count() + 1),
            Err(other) => prop_assert!(false, "{}", other),
        }
    }
}
