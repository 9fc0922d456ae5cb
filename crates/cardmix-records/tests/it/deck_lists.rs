use cardmix_records::{DeckList, ListFormat};

const SIXTY: &str = r#"Meadow^24 "Ember Fox, the Swift"^4 "Stone Golem"^32"#;

#[track_caller]
fn list(text: &str) -> DeckList {
    DeckList::read(text.as_bytes()).unwrap_or_else(|error| panic!("{error}\n{text}"))
}

#[test]
fn each_format_gives_the_same_deck() {
    for (text, left_out) in [
        ("24 Meadow\n4 Ember Fox, the Swift\n32 Stone Golem", 0),
        ("\u{feff}24x Meadow\r\n4 x Ember Fox, the Swift\r\n\r\nStone Golem x32\r\n", 0),
        (
            "My deck\n\n// Lands\n20 Meadow\n4 MEADOW\nCreatures (36)\n4\tEmber Fox, the Swift\n- 32× Stone Golem\n60 Cards",
            0,
        ),
        (
            "24 LANDS\n20 Meadow\n4 Meadow\n36 CREATURES\n4 Ember Fox, the Swift\n32 Stone Golem\n2 SIDEBOARD\n2 Pond",
            2,
        ),
        (
            "About\nName Foxes\n\nCommander\n1 Old Fox (ABC) 1\n\nDeck\n24 Meadow (ABC) 270\n4 Ember Fox, the Swift (ABC) 12\n32 Stone Golem (XYZ) 101\n\nSideboard\n3 Pond (XYZ) 55",
            4,
        ),
        (
            "23 Meadow (2X2) 5 *F*\n1 Meadow (PLST) ABC-12★\n4 Ember Fox, the Swift (abc) 1 #Ramp\n1 Old Fox *CMDR*\n32x Stone Golem (xyz) 3 [Creature]\n\nSIDEBOARD:\n1 Pond",
            2,
        ),
        ("24 [ABC] Meadow\n4 Ember Fox, the Swift\n32 Stone Golem\nSB: 2 Pond", 2),
        ("24 Meadow\n4 Ember Fox, the Swift\n32 Stone Golem\n\n15 Pond", 15),
        (
            "Pokémon: 2\n20 Meadow PAL 185\n4 Meadow PR-SV 47 PH\n\nTrainer: 1\n4 Ember Fox, the Swift OBF 186\n\nEnergy: 1\n32 Stone Golem SVE 2\n\nTotal Cards: 60",
            0,
        ),
        (
            "Count,Tradelist Count,Name,Board\n24,0,Meadow,main\n4,0,\"Ember Fox, the Swift\",main\n32,1,Stone Golem,main\n2,0,Pond,sideboard",
            2,
        ),
        (
            "Foxes;;\nCard Name;Set;Qty\nMeadow;ABC;24.0\nEmber Fox, the Swift;ABC;4\n;;\nStone Golem;XYZ;32\nTotal;;60",
            0,
        ),
        ("Meadow,24\n\"Ember Fox, the Swift\",4\nStone Golem,32", 0),
        (
            "<?xml version=\"1.0\"?>\n<Deck><NetDeckID>0</NetDeckID>\n<Cards CatID=\"1\" Quantity=\"24\" Sideboard=\"false\" Name=\"Meadow\" />\n<Cards Quantity=\"4\" Name=\"Ember Fox&#44; the Swift\"/>\n<Cards Quantity=\"3\" Sideboard=\"true\" Name=\"Pond\"/>\n<Cards Quantity=\"32\" Name=\"Stone Golem\"/></Deck>",
            3,
        ),
        ("[Main]\n20 Meadow|M21|1\n4 Meadow|ZNR|2\n4xEmber Fox, the Swift\n32xStone Golem", 0),
        (
            "### Foxes\n# Class: Mage\n# 24x (0) Meadow\n# 4x (1) Ember Fox, the Swift\n# 32x (7) Stone Golem\n#\nAAEBAf0EAA==",
            0,
        ),
        (
            "NAME:Foxes\n24 [ABC:1] Meadow\n4 [ABC:2] Ember Fox, the Swift\n32 Stone Golem\nLAYOUT MAIN:(1,1)",
            0,
        ),
        (SIXTY, 0),
    ] {
        let found = list(text);
        assert_eq!(found.deck.to_string(), SIXTY, "{text}");
        assert_eq!(found.left_out.iter().map(|part| part.cards).sum::<usize>(), left_out, "{text}");
        assert_eq!(DeckList::typed(text).unwrap(), found);
    }
}

#[test]
fn a_ydk_has_its_main_deck() {
    let found = list("#created by me\n#main\n1001\n01001\n2000\n#extra\n3001\n!side\n4001\n4001\n");
    assert_eq!((found.format, found.deck.counts()), (ListFormat::Ydk, vec![2, 1]));
    assert!(found.to_string().ends_with("Left out: 1 card (extra deck), 2 cards (sideboard)."));
}

#[test]
fn a_blank_line_is_judged_by_the_sizes() {
    for (text, cards, cautions) in [
        ("45 Golem\n\n15 Meadow", 60, 0),
        ("99 Golem\n\n1 Old Fox", 99, 1),
        ("24 Lands\n36 Spells", 60, 0),
    ] {
        assert_eq!((list(text).deck.len(), list(text).cautions.len()), (cards, cautions), "{text}");
    }
}

#[test]
fn notation_on_several_lines_keeps_its_meaning() {
    for text in [
        "land^24\nspell^36",
        "1 2 3\n4 5 6",
        "2 A\n3 K",
        "10 J Q\n2 3 4",
        "AS KD\n10h 2c",
        "land land spell\nspell land land",
        "sun\nmoon",
        "a,1\nb,2",
    ] {
        let found = DeckList::typed(text).unwrap();
        assert_eq!(
            (found.format, &found.deck),
            (ListFormat::Notation, &text.parse().unwrap()),
            "{text}"
        );
        assert_eq!(list(text), found);
    }
    assert!(DeckList::typed("Sol Ring\nOld Fox").unwrap().cautions[0].contains("read as 4 cards"));
}

#[test]
fn what_could_be_read_in_two_ways_is_refused() {
    let deep = format!("<Deck>{}<Cards/>", "<a>".repeat(100_000));
    for (text, cause) in [
        ("Sol Ring\nOld Fox", "each line may be one card"),
        ("24 Meadow\nOld Fox\n4 Golem", "line 2: `Old Fox` may be a card or a heading"),
        ("24 land, 36 spell", "several counts"),
        ("61 Meadow\n\n15 Pond", "may be a sideboard"),
        ("1 Ant\n2 Bee\n3 Cat\n4 Dog\n5 Eel", "number the lines"),
        ("Commander\n1 Ant\n1 Bee\n1 Cat", "still under `commander`"),
        ("Sideboard\n3 Pond", "no cards in its main deck"),
        ("count,name\n4,Ember Fox, the Swift", "in quotes"),
        ("count,name\n#DIV/0!,Fox\n4,Owl", "line 2"),
        ("Count,Set\n24,abc", "headed `Name`"),
        ("count,name\nfour,Fox", "whole count"),
        ("#main\n1001\nfox", "not a card's number"),
        ("<Deck><Cards Name=\"Fox\"/></Deck>", "`Quantity`"),
        ("<cockatrice_deck/>", "export the deck as text"),
        (&deep, "export the deck as text"),
        ("99999999999999999999999 Meadow", "limit of 100000"),
        (&"1 Meadow\n".repeat(200_000), "limit of 1048576 bytes"),
        (" \n", "empty"),
    ] {
        let message = DeckList::read(text.as_bytes()).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}\n{text:.200}");
    }
}
