use cardmix_perm::{Deal, Deck};
use proptest::prelude::*;

#[track_caller]
fn assert_advised(text: &str, meant: &str) {
    let cards = meant.parse::<Deck>().unwrap().len();
    let caution = Deck::caution(text).unwrap_or_else(|| panic!("no caution for {text}"));
    assert!(caution.ends_with(&format!("For {cards} cards, write `{meant}`.")), "{caution}");
    assert_eq!(Deck::caution(meant), None);
}

#[test]
fn a_caution_says_what_was_read_and_what_to_write() {
    assert_eq!(
        Deck::caution("land^1,000 x^2").unwrap(),
        "`land^1,000 x^2` is read as 4 cards: `land` `000` `x` `x`. For 1002 cards, write `land^1000 x^2`."
    );
    let caution = Deal::caution("7 hand, 53 rest").unwrap();
    assert!(caution.ends_with("write `hand^7 rest^53`."), "{caution}");
}

#[test]
fn counts_are_known_however_they_are_written() {
    for text in [
        "24 land, 36 spell",
        "24 land 36 spell",
        "24 land\n36 spell\n",
        "24 land; 36 spell",
        "24 land and 36 spell",
        "24x land 36x spell",
        "24 x land, 36 x spell",
        "24× land 36× spell",
        "24*land + 36*spell",
        "24land 36spell",
        "land*24 spell*36",
        "land*24; spell*36",
        "land**24 spell**36",
        "land * 24, spell * 36",
        "land x24 spell x36",
        "land 24 spell 36",
        "land24 spell36",
        "land:24 spell:36",
        "land: 24, spell: 36",
        "land=24,spell=36",
        "land(24) spell(36)",
        "land[24] spell{36}",
        "land^24 36 spell",
        "land^24 spell*36",
        "land^24 + spell^36",
        "land^24; spell^36",
    ] {
        assert_advised(text, "land^24 spell^36");
    }
    for (text, meant) in [
        ("(R B)*26", "(R B)^26"),
        ("26(R B)", "(R B)^26"),
        ("(NESW) x13", "(NESW)^13"),
        ("26R 26B", "R^26 B^26"),
        ("2 ace 2 king", "ace^2 king^2"),
        ("24 land 36 x", "land^24 x^36"),
        ("4 Lightning Bolt, 56 Mountain", "\"Lightning Bolt\"^4 Mountain^56"),
        ("blackjack x8", "blackjack^8"),
        ("52 cards", "52"),
    ] {
        assert_advised(text, meant);
    }
}

#[test]
fn marks_between_thousands_are_known() {
    for (text, meant) in [
        ("1,000", "1000"),
        ("1,500", "1500"),
        ("1 000", "1000"),
        ("100,000", "100000"),
        ("1,000,000", "1000000"),
        ("a^1,200,b^1_000", "a^1200,b^1000"),
        ("1,000 land, 2,500 spell", "land^1000 spell^2500"),
    ] {
        assert_advised(text, meant);
    }
    assert!(Deck::caution("1,000,000,000").unwrap().ends_with("You may mean `1000000000`."));
}

#[test]
fn other_slips_name_the_odd_label() {
    for (text, advice) in [
        ("standard joker^2", "`standard` is the label of a card"),
        ("52^2", "`52` is the label of a card"),
        ("52 joker^2", "`52` is the label of a card"),
        ("land^1e3 x", "`e3` is the label of a card"),
        ("land^4*6", "`*6` is the label of a card"),
        ("(1..13)^4", "`1..13` is no range"),
        ("2-10 J Q K A", "`2-10` is no range"),
        ("1, 2, ..., 52", "`...` is no range"),
    ] {
        assert!(Deck::caution(text).is_some_and(|words| words.contains(advice)), "{text}");
    }
}

#[test]
fn ordinary_decks_get_no_caution() {
    for text in [
        "52",
        "1 2 3 4",
        "1,2,3",
        "10,20,50",
        "100,200,300",
        "98,99,100,101",
        "001,002,003",
        "1^4,100^4",
        "standard",
        "blackjack^8",
        "land^24 spell^36",
        "R^26B^26",
        "a^2b",
        "(1234)^5 5^32",
        "(12)(34)",
        "A 2 3 4 5 6 7 8 9 10 J Q K",
        "10 J Q K A",
        "K 10 Q 9",
        "a 1 b 2",
        "10h 2s AS",
        "x1 x2 x3",
        "x1 y1 x2 y2",
        "card1 card2 card3",
        "1-2 3-6 4-4",
        "3* 1 2*",
        "+ - * /",
        "+^4 -^4",
        "\"24 land\" \"Ace of Spades\"^4",
    ] {
        text.parse::<Deck>().unwrap();
        assert_eq!(Deck::caution(text), None, "{text}");
    }
}

#[test]
fn a_long_slip_gets_a_short_caution() {
    let text = "land*24 spell*36 ".repeat(10_000);
    assert!(Deck::caution(&text).unwrap().len() < 1000);
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn only_a_deck_gets_a_caution(text in r#"([ ,;x*×:()\[\]"]|land|é|\^2|1|24|000){0,9}"#) {
        prop_assert!(Deck::caution(&text).is_none() || text.parse::<Deck>().is_ok());
    }
}
