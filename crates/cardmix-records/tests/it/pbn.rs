use crate::*;
use itertools::Itertools;

const FILE: &str = include_str!("inputs/club.pbn");
const FIRST: &str = "N:K93.Q943.J953.AK .A8.AT742.QJ7642 QJ7652.KJ.Q86.T3 AT84.T7652.K.985";

#[test]
fn deals_are_read_as_the_standard_allows() {
    let hidden = format!("[Deal \"{FIRST}\"]").replace("N:", "E:");
    let variants = [
        FILE.replace(
            FIRST,
            "w:at84.t7652.k.985 39k.q943.j953.ak .a8.at742.qj7642 qj7652.kj.q86.t3",
        ),
        FILE.replace(".A8.AT742.QJ7642", "-"),
        FILE.replace(
            "{a comment}",
            &format!("{{a comment;\n\n{hidden}\n# }} ; {hidden}\n%{hidden}"),
        ),
        FILE.replace("Club night", "a { \\\" ; ]").replace("[Deal ", "[ Deal\n"),
        FILE.lines().filter(|line| line.starts_with("[Deal ")).join("\r\n"),
    ];
    assert_read_alike(&Reader::new(), FILE, &variants);
    assert!(read(&Reader::new(), FILE).audit.report().unwrap().is_fair());
}

#[test]
fn a_board_that_is_played_again_counts_once() {
    let incomplete = "\n[Deal \"?\"]\n\n[Deal \"N:K93.Q943.J953.AK - - -\"]\n\n[Deal \"N:A... K... Q... J...\"]\n";
    let reading = read(&Reader::new(), &format!("{FILE}\n{FILE}{incomplete}"));
    assert_eq!((reading.rows, reading.replayed_deals, reading.incomplete_deals), (8, 8, 3));

    let on_another_board = format!("{FILE}\n[Board \"9\"]\n[Deal \"{FIRST}\"]");
    assert!(!read(&Reader::new(), &on_another_board).audit.report().unwrap().is_fair());
}

#[test]
fn a_damaged_deal_is_named() {
    assert_refused(&Reader::new(), &FILE.replace("N:K93", "N:K94"), "line 5: card `4S` is doubled");
    assert_refused(&Reader::new(), &FILE.replace("N:K93.", "N:K93"), "line 5: the hand");
    assert_refused(&Reader::new(), &format!("{FILE}{{"), "never closed");
    assert_refused(&Reader::new().chained(), FILE, "PBN");
}

/// The deals that are audited and those passed over as played again, where `@` is one deal's tag.
#[track_caller]
fn counted(games: &str) -> (u64, u64) {
    let reading = read(&Reader::new(), &games.replace('@', &format!("[Deal \"{FIRST}\"]")));
    (reading.rows, reading.replayed_deals)
}

#[test]
fn two_rooms_play_each_deal_once() {
    for file in [
        include_str!("inputs/two-rooms-inherited.pbn"),
        include_str!("inputs/two-rooms-one-date.pbn"),
    ] {
        for file in [file.to_owned(), file.replace("\n\n", "\n")] {
            let reading = read(&Reader::new(), &file);
            assert_eq!((reading.rows, reading.replayed_deals), (6, 6));
            assert!(reading.audit.report().unwrap().is_fair() && reading.cautions.is_empty());
        }
    }
}

#[test]
fn a_deal_is_a_repeat_only_on_what_is_plainly_another_board_or_date() {
    let may_be_the_same = [
        ("Board", "7", "07"),
        ("Board", "7", "7 closed"),
        ("Board", "7", "?"),
        ("Board", "7", ""),
        ("Board", "7", "#"),
        ("Date", "2025.03.01", "2025.??.??"),
        ("Date", "2025.03.01", "????.??.??"),
        ("Date", "2025.03.01", "2025-3-1"),
        ("Date", "2025.03.01", "01/03/2025"),
    ];
    let differ = [
        ("Board", "7", "17"),
        ("Board", "A", "B"),
        ("Date", "2025.03.01", "2025.01.03"),
        ("Date", "2025.03.01", "2024.??.??"),
        ("Date", "01/03/2025", "08/03/2025"),
    ];
    for (pairs, wanted) in [(&may_be_the_same[..], (1, 1)), (&differ[..], (2, 0))] {
        for (tag, one, other) in pairs {
            for (first, second) in [(one, other), (other, one)] {
                for games in [
                    format!("[{tag} \"{first}\"]@\n\n[{tag} \"{second}\"]@"),
                    format!("@[{tag} \"{first}\"]\n\n[{tag} \"{second}\"]@"),
                    format!("[{tag} \"{first}\"]@\n[{tag} \"{second}\"]@"),
                    format!("@[{tag} \"{first}\"]\n@[{tag} \"{second}\"]"),
                ] {
                    assert_eq!(counted(&games), wanted, "{games}");
                }
            }
        }
    }
    for games in ["@", "@[Date \"2025.03.01\"]", "@[Date \"2025.03.08\"]"].iter().permutations(3) {
        assert_eq!(counted(&games.iter().join("\n\n")), (2, 1), "{games:?}");
    }
}

#[test]
fn values_pass_to_later_games_only_as_the_standard_says() {
    for (games, wanted) in [
        ("[Date '##2025.03.01']\n\n@\n\n[Date '2025.03.08']@", (2, 0)),
        ("[Date '##2025.03.01']@\n\n[Date '2025.03.08']\n\n@", (2, 0)),
        ("[Date '##2025.03.01']@\n\n[Date '##']\n\n@", (1, 1)),
        ("[Board '1']@\n\n[Board '2']\n\n[Board '#']@", (2, 0)),
        ("[Board '1']@\n\n[Board '2']\n\n@", (1, 1)),
        ("[Board '1']@\n\n[Board '2'\n\n@", (1, 1)),
        ("[Date '2025.03.01']@\n\n[Date '2025.03.08']\n\n@", (1, 1)),
        ("[Board '1']@\n\n[Board '1'][Board '2']@", (1, 1)),
        ("[Board '1']@\n\n[Board '2']{\n\n}@", (2, 0)),
        ("[Date '2025.03.01'][Board '1']@[Board '1']@[Date '2025.03.08'][Board '2']", (1, 1)),
        ("@\n\n[Deal '#']\n\n[Deal '?']\n\n[Deal '#']", (1, 1)),
    ] {
        assert_eq!(counted(&games.replace('\'', "\"")), wanted, "{games}");
    }
}

#[test]
fn no_deal_is_passed_over_in_silence() {
    let bare = FILE.lines().filter(|line| line.starts_with("[Deal ")).join("\n");
    let twice = read(&Reader::new(), &format!("{bare}\n{bare}"));
    assert_eq!((twice.rows, twice.replayed_deals), (8, 8));
    assert!(twice.cautions[0].contains("no board number, as on line 9"));

    let open_comment = read(&Reader::new(), &format!("{{ oops\n{bare}\n{{fine}}\n{FILE}"));
    assert!(open_comment.cautions[0].contains("opens on line 1 holds a deal"));
    for damaged in [FIRST.to_owned(), format!("\"{}\"", FIRST.replacen(' ', "\n", 1))] {
        let file = FILE.replace(&format!("\"{FIRST}\""), &damaged);
        assert_refused(&Reader::new(), &file, "line 5: this Deal tag needs a value");
    }
}
