use cardmix_perm::{Deal, Deck};
use itertools::Itertools;
use proptest::prelude::*;

fn deck(text: &str) -> Deck {
    text.parse().unwrap()
}

fn spelled(text: &str) -> String {
    deck(text).labels().join(" ")
}

#[test]
fn the_notation() {
    for (text, cards) in [
        ("3", "1 2 3"),
        ("0", ""),
        ("land^2 spell", "land land spell"),
        ("1,2,2,1", "1 2 2 1"),
        ("(R B)^2", "R B R B"),
        ("(12)^2 5^3", "1 2 1 2 5 5 5"),
        ("((ab)^2 cd)^2", "a b a b cd a b a b cd"),
        ("(land^2)^2", "land land land land"),
        ("7^1", "7"),
        ("a^0 b c", "b c"),
        ("()^18446744073709551615 a", "a"),
        ("<b>& =1+1", "<b>& =1+1"),
    ] {
        assert_eq!(spelled(text), cards, "{text}");
    }
    assert_eq!(deck("1 2 3"), deck("3"));
}

#[test]
fn pasted_forms() {
    for text in ["(NESW)¹³", "(NESW)^{13}", "  ( NESW ) ^ 13 ", "\u{feff}(N,\u{a0}E, S, W)^13\r\n"]
    {
        assert_eq!(deck(text), deck("(NESW)^13"), "{text}");
    }
    assert_eq!(deck("N^{2}E²S^2W^2"), deck("(NNEESSWW)"));
    assert_eq!(spelled("(東南)² 西，北"), "東 南 東 南 西 北");
    assert_eq!(deck("(♠\u{fe0f}♥\u{fe0f})").len(), 2);
    assert_eq!(deck("é e\u{301}").kind_count(), 1);
    assert_eq!(deck(" BlackJack ").counts(), [4; 13]);
}

#[test]
fn quoted_labels() {
    for (text, labels) in [
        (r#""Ace of Spades""#, vec!["Ace of Spades"]),
        (
            r#"("Ace of Spades")^2, "Joker" Joker"#,
            vec!["Ace of Spades", "Ace of Spades", "Joker", "Joker"],
        ),
        (r#""Fire, Ice (2^2)"² ("ab")"#, vec!["Fire, Ice (2^2)", "Fire, Ice (2^2)", "ab"]),
        (r#"“a b” "say ""hi""" 12""#, vec!["a b", r#"say "hi""#, r#"12""#]),
        // No label here needs quotes, so the marks are characters like any other.
        (r#""a" a "b"#, vec![r#""a""#, "a", r#""b"#]),
    ] {
        assert_eq!(deck(text).labels().collect_vec(), labels, "{text}");
    }
    assert_eq!(deck(r#""a b" "a b" "a b" "c""#).to_string(), r#""a b"^3 c"#);
    assert_eq!(deck(r#""a" a "b"#).to_string(), r#""a" a "b"#);
}

#[test]
fn presets() {
    assert_eq!(deck("standard"), Deck::distinct(52).unwrap());
    assert_eq!(deck("red-black").counts(), [26; 2]);
    assert!(deck("suits").is_sorted() && deck("suits").counts() == [13; 4]);
    let printed = |name: &str| name.parse::<Deal>().unwrap().to_string();
    assert_eq!(printed("Bridge"), "(N E S W)^13");
    assert_eq!(printed("bridge-ordered"), "N^13 E^13 S^13 W^13");
    assert_eq!(printed("bridge-back-and-forth"), "(N E S W W S E N)^6 N E S W");
    assert_eq!(printed("poker"), "(1 2 3 4)^5 5^32");
}

#[test]
fn faults_name_their_cause_and_column() {
    let nested = format!("{}a b{}", "(".repeat(33), ")".repeat(33));
    for (text, expected) in [
        ("", "column 1: the deck is blank"),
        ("blakjack", "column 1: `blakjack` is neither a number of cards nor a deck preset"),
        ("-3", "neither a number"),
        ("bridge", "a preset for a deal"),
        ("99999999999999999999", "too many for a deck"),
        ("1^99999999999", "at least 99999999999 cards"),
        ("a^99999999999999999999999", "repeats are too many"),
        ("(a^9999999)^0 (a^9999999)^0", "the limit is 10000000"),
        ("a (b c", "column 7: expected `)`"),
        ("a b)", "column 4: this `)`"),
        ("a^", "column 3: expected a whole number"),
        ("a^1.5", "column 4: expected a whole number"),
        ("a^2^3", "column 4: expected a label"),
        ("a^{2", "expected `}`"),
        ("a \u{1b}b", "found `\\u{1b}`"),
        ("(NESWWSEN)^6 NESW", "column 14: `NESW` would be one card"),
        (r#""a b" "c d"#, "column 7: this quote mark has no partner"),
        (r#""a b" """#, "column 7: `` cannot be a label"),
        (r#""a b " c"#, "no space at either end"),
        (&nested, "column 33: brackets may nest at most 32"),
    ] {
        let message = text.parse::<Deck>().unwrap_err().to_string();
        assert!(message.contains(expected), "{text}: {message}");
    }
    assert!(Deck::from_labels(["a "]).is_err());
    assert!(Deck::from_labels(std::iter::repeat("a")).is_err());
    assert!(deck("a a b").kinds_of(&deck("a b b")).unwrap_err().to_string().contains("2 of `a`"));
    assert!(deck("a a b").with_kinds([0, 1, 1]).is_err());
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn printing_round_trips(labels in prop::collection::vec("1|2|a|b|ab|52|standard|\\{", 0..40)) {
        let original = Deck::from_labels(&labels)?;
        prop_assert_eq!(original.labels().collect_vec(), labels);
        prop_assert_eq!(original.to_string().parse::<Deck>()?, original);
    }

    #[test]
    fn quoted_labels_round_trip(labels in prop::collection::vec("[a\"”]{1,3}|[a\"“(^][ ,\"]?[a\"”)]", 1..5)) {
        let original = Deck::from_labels(&labels)?;
        prop_assert_eq!(original.to_string().parse::<Deck>()?, original);
    }

    #[test]
    fn reorderings_are_the_different_orders(labels in prop::collection::vec(1u8..4, 0..7)) {
        let original = Deck::from_labels(&labels)?;
        let expected: std::collections::HashSet<Deck> =
            labels.iter().permutations(labels.len()).map(|order| Deck::from_labels(order).unwrap()).collect();
        let found = original.reorderings().collect_vec();
        prop_assert_eq!(original.reordering_count()?, expected.len().into());
        prop_assert_eq!(found.len(), expected.len());
        for order in &found {
            prop_assert_eq!(&original.with_kinds(original.kinds_of(order)?)?, order);
        }
        prop_assert_eq!(expected, found.into_iter().collect());
    }

    #[test]
    fn a_cut_deal_gives_the_hands_of_cutting_then_dealing(labels in prop::collection::vec(1u8..4, 1..12), cut in 0usize..30) {
        let mut cards = (0..labels.len()).collect_vec();
        cards.rotate_left(cut % labels.len());
        let hands = Deal::from(Deck::from_labels(&labels)?).after_cut(cut).pattern().labels().map(String::from).collect_vec();
        for (card, hand) in cards.into_iter().zip(&labels) {
            prop_assert_eq!(&hands[card], &hand.to_string());
        }
    }
}

#[test]
fn presets_repeat() {
    assert_eq!(deck("blackjack^8").counts(), [32; 13]);
    assert_eq!(deck(" Red-Black ³ "), deck("(R^26 B^26)^3"));
    assert_eq!(deck("standard^{2}"), Deck::from_labels((1..=52).chain(1..=52)).unwrap());
    assert_eq!("bridge^2".parse::<Deal>().unwrap().to_string(), "(N E S W)^26");
    assert!("bridge^2".parse::<Deck>().unwrap_err().to_string().contains("a preset for a deal"));
    assert!("suits^999999".parse::<Deck>().unwrap_err().to_string().contains("the limit is"));
}

#[test]
fn a_card_may_have_the_name_of_a_preset() {
    for (text, cards) in [("blackjack^1", 1), ("blackjack blackjack^7", 8)] {
        let meant = Deck::from_labels(vec!["blackjack"; cards]).unwrap();
        assert_eq!((meant.to_string(), deck(text)), (text.to_owned(), meant));
    }
}
