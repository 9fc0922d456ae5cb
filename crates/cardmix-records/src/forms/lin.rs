//! Bridge deals in LIN, the format of Bridge Base Online: keys and values, each ended by `|`.
//!
//! `md` has the dealer's number, and then the hands from South clockwise, each as `S…H…D…C…`. The last may
//! be left out. The board is named before it by `qx`, or after it by `ah`. A link holds the same, escaped.

use super::pbn::Deals;
use crate::error::excerpt;
use crate::options::Options;
use crate::text::Lines;
use crate::{Error, Form, Reading};
use itertools::Itertools;
use std::io::Read;

const SUITS: [char; 4] = ['S', 'H', 'D', 'C'];

fn unescaped(text: &str) -> String {
    let escapes = [("%7c", "|"), ("%2c", ","), ("%20", " "), ("%3d", "=")];
    escapes
        .iter()
        .fold(text.to_ascii_lowercase(), |text, (escape, mark)| text.replace(escape, mark))
}

/// Each key with its value, in lower case. A line may begin with other text, such as an address.
fn fields(text: &str) -> impl Iterator<Item = (&str, &str)> {
    text.split('|').tuple_windows().map(|(key, value)| {
        (key.rsplit(['=', ' ', '\n', '\r', '"']).next().unwrap_or(key), value.trim())
    })
}

/// The hands of an `md`, if it has any.
fn hands<'a>((key, value): (&str, &'a str)) -> Option<&'a str> {
    Some(value.trim_start_matches(|dealer: char| dealer.is_ascii_digit())).filter(|hands| {
        key == "md" && hands.contains(',') && hands.starts_with(['s', 'h', 'd', 'c', ','])
    })
}

pub(crate) fn begins(head: &str) -> bool {
    fields(&unescaped(head)).any(|field| hands(field).is_some())
}

/// The same deal, as PBN writes it.
fn in_pbn(hands: &str) -> Result<String, String> {
    let of_hand = |hand: &str| {
        let (mut suits, mut suit) = (SUITS.map(|_| String::new()), None);
        for mark in hand.trim().to_ascii_uppercase().chars() {
            match (SUITS.iter().position(|&letter| letter == mark), suit) {
                (Some(next), _) => suit = Some(next),
                (None, Some(suit)) if mark.is_ascii_alphanumeric() => suits[suit].push(mark),
                _ => {
                    return Err(format!(
                        "`{}` is not a hand, such as SAK2HQJ3DT98C7654",
                        excerpt(hand)
                    ));
                }
            }
        }
        Ok(suits.join("."))
    };
    let hands: Vec<String> = hands.trim_end_matches(',').split(',').map(of_hand).try_collect()?;
    Ok(format!("S:{}", hands.join(" ")))
}

/// A deal that waits for its board's name.
struct Dealt {
    line: u64,
    deal: String,
    board: String,
}

pub(crate) fn read(mut lines: Lines<impl Read>, options: &Options) -> Result<Reading, Error> {
    lines.forget();
    let (mut deals, mut waiting, mut next_board) =
        (Deals::new(Form::Lin, options)?, None::<Dealt>, String::new());
    let mut add = |dealt: Option<Dealt>| {
        dealt.map_or(Ok(()), |dealt| deals.add_deal(dealt.line, &dealt.deal, &dealt.board, ""))
    };
    while let Some(line) = lines.next()? {
        for field in fields(&unescaped(&line.text)) {
            match (field, hands(field), &mut waiting) {
                (_, Some(hands), _) => {
                    let deal = in_pbn(hands).map_err(|problem| Error::at(line.number, problem))?;
                    add(waiting.replace(Dealt {
                        line: line.number,
                        deal,
                        board: std::mem::take(&mut next_board),
                    }))?;
                }
                (("qx", board), ..) => {
                    board.split(',').next().unwrap_or(board).clone_into(&mut next_board)
                }
                (("ah", board), _, Some(dealt))
                    if dealt.board.is_empty() && next_board.is_empty() =>
                {
                    board.clone_into(&mut dealt.board)
                }
                _ => {}
            }
        }
    }
    add(waiting)?;
    deals.finish()
}
