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
