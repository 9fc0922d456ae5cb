use crate::error::{Error, check_cards};
use cardmix_perm::{Deal, Deck};

/// The hands to be dealt, and the usual ways to deal them.
///
/// Players are labelled from 1, and the undealt rest, which comes last, is labelled `rest`.
///
/// # Examples
/// ```
/// let table = cardmix_repeated::Table::new([2, 2, 2], 46)?;
/// assert_eq!(table.ordered().to_string(), "1 1 2 2 3 3 rest^46");
/// assert_eq!(table.cyclic().to_string(), "(1 2 3)^2 rest^46");
/// assert_eq!(table.back_and_forth().to_string(), "1 2 3 3 2 1 rest^46");
/// # Ok::<(), cardmix_repeated::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Table {
    hands: Vec<usize>,
    rest: usize,
}

impl Table {
    /// Players with hands of these sizes, and `rest` cards left undealt.
    ///
    /// # Errors
    /// If a hand is empty, or beyond [`MAX_CARDS`](crate::limits::MAX_CARDS).
    pub fn new(hands: impl Into<Vec<usize>>, rest: usize) -> Result<Self, Error> {
        let hands = hands.into();
        check_cards(hands.iter().fold(rest, |total, &hand| total.saturating_add(hand)))?;
        if hands.contains(&0) {
            return Err(Error::invalid("each hand needs at least 1 card, not 0"));
        }
        Ok(Self { hands, rest })
    }

    /// Each player in turn takes a whole hand.
    pub fn ordered(&self) -> Deal {
        let mut players = rounds(&self.hands, |_| false);
        players.sort_unstable();
        self.deal(players)
    }

    /// One card at a time round the table, passing over hands that are full.
    pub fn cyclic(&self) -> Deal {
        self.deal(rounds(&self.hands, |_| false))
    }

    /// As [`cyclic`](Self::cyclic), but every second round goes the other way.
    pub fn back_and_forth(&self) -> Deal {
        self.deal(back_and_forth(&self.hands))
    }

    fn deal(&self, players: Vec<usize>) -> Deal {
        let labels = players
            .into_iter()
            .map(|player| (player + 1).to_string())
            .chain(std::iter::repeat_n("rest".to_owned(), self.rest));
        Deck::from_labels(labels).expect("these are valid labels, and few").into()
    }
}

fn rounds(hands: &[usize], goes_back: impl Fn(usize) -> bool) -> Vec<usize> {
    let mut players = Vec::new();
    for round in 0..hands.iter().copied().max().unwrap_or(0) {
        let start = players.len();
        players.extend((0..hands.len()).filter(|&player| hands[player] > round));
        if goes_back(round) {
            players[start..].reverse();
        }
    }
    players
}

fn back_and_forth(hands: &[usize]) -> Vec<usize> {
    rounds(hands, |round| round % 2 == 1)
}

/// Back and forth, but a hand that is larger than all the others gets its cards last.
pub(super) fn back_and_forth_before_rest(hands: &[usize]) -> Vec<usize> {
    let is_rest =
        |hand: usize| (0..hands.len()).all(|other| other == hand || hands[other] < hands[hand]);
    let (mut players, rest) = (back_and_forth(hands), (0..hands.len()).find(|&hand| is_rest(hand)));
    players.sort_by_key(|&player| Some(player) == rest);
    players
}

/// A pattern that reads the same backwards, but for one card of each odd hand in the middle. Every
/// pair of hands is then as balanced as its sizes allow.
pub(super) fn mirrored(hands: &[usize]) -> Vec<usize> {
    let halves: Vec<usize> = hands.iter().map(|hand| hand / 2).collect();
    let half = back_and_forth_before_rest(&halves);
    let odd = (0..hands.len()).filter(|&hand| hands[hand] % 2 == 1);
    half.iter().rev().copied().chain(odd).chain(half.iter().copied()).collect()
}
