//! Decks that are probably mistyped keep their meaning, and get a warning.

use crate::support::*;

fn warnings(line: &str, input: &[u8]) -> String {
    let output = run(line, input);
    let errors = String::from_utf8(output.stderr).unwrap();
    assert!(output.status.success(), "{line}: {errors}");
    errors
}

#[test]
fn every_flag_for_a_deck_or_a_deal_warns() {
    for (command, flag) in [
        ("mix --times 1", "deck"),
        ("mix --times 1 --deal 'a b'", "deal"),
        ("shuffle", "deck"),
        ("chance --event neighbours", "from"),
        ("chance --from 'land*24 spell*36'", "to"),
        ("kappa", "deck"),
        ("kappa", "deal"),
        ("deal", "deal"),
        ("audit -", "start"),
    ] {
        let line = format!("{command} --{flag} 'land*24 spell*36'");
        let wanted = format!(
            "warning: in --{flag}, `land*24 spell*36` is read as 2 cards: `land*24` `spell*36`. For 60 cards, write `land^24 spell^36`.\n"
        );
        let found = warnings(&line, b"land*24,spell*36\nspell*36,land*24\n");
        assert!(found.contains(&wanted), "{line}: {found}");
    }
}

#[test]
fn a_warning_leaves_the_result_as_it_was() {
    let output = run("shuffle --deck 1,000 --times 0 --format json", b"");
    assert_eq!(output.stdout, b"{\"decks\": [\n[\"1\",\"000\"]\n]}\n");
    assert!(String::from_utf8_lossy(&output.stderr).contains("write `1000`"));
}

#[test]
fn ordinary_decks_get_no_warning() {
    for deck in ["1 2 3 4", "1,2,3", "10,20,30", "A 2 3 K", "a^2 b"] {
        assert_eq!(warnings(&format!("mix --deck '{deck}' --times 1"), b""), "");
    }
}
