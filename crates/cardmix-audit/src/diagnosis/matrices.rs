//! Where faulty shuffling programs leave one card: its exact chance of each position, in O(n²).
//!
//! Every program here makes its choices without looking at the cards. So one card's position is a Markov
//! chain, and each swap or insertion updates that card's row of chances by itself. The diagnosis compares
//! the resulting matrices with the records' table of card by position.

/// The order in which a loop visits the positions.
#[derive(Clone, Copy)]
pub(super) enum Direction {
    TopDown,
    BottomUp,
}

/// A faulty shuffle.
#[derive(Clone, Copy)]
pub(super) enum Program {
    /// Each position swaps with a uniform one.
    NaiveSwap(Direction),
    /// Fisher–Yates that never leaves a card in place.
    Sattolo,
    /// Fisher–Yates whose index is a random number below `range`, modulo the positions left.
    Modulo { range: usize, direction: Direction },
    /// Insertion sort with coin tosses, as many libraries sort short lists.
    InsertionSort,
    /// Timsort's way with short lists, with coin tosses: take the first run, then insert the rest by
    /// bisection. JavaScript in V8, Python and Java sort so.
    BinaryInsertionSort,
    /// Top-down merge sort with coin tosses.
    MergeSort,
}

impl Program {
    /// For each card of the start, its chance of each position.
    pub(super) fn matrix(self, cards: usize) -> Vec<Vec<f64>> {
        match self {
            Self::NaiveSwap(direction) => {
                swaps(cards, direction, |_| vec![1.0 / cards as f64; cards])
            }
            Self::Sattolo => {
                let elsewhere =
                    |card| (0..cards).map(move |to| f64::from(to != card) / (cards - 1) as f64);
                (0..cards).map(|card| elsewhere(card).collect()).collect()
            }
            Self::Modulo { range, direction } => swaps(cards, direction, |position| {
                let open = match direction {
                    Direction::TopDown => position..cards,
                    Direction::BottomUp => 0..position + 1,
                };
                let mut partners = vec![0.0; cards];
                (0..range).for_each(|draw| {
                    partners[open.start + draw % open.len()] += 1.0 / range as f64
                });
                partners
            }),
            Self::InsertionSort => insertion_sort(cards),
            Self::BinaryInsertionSort => binary_insertion_sort(cards),
            Self::MergeSort => merge_sort(cards),
        }
    }
}

fn identity(cards: usize) -> Vec<Vec<f64>> {
    (0..cards)
        .map(|card| (0..cards).map(|position| f64::from(position == card)).collect())
        .collect()
}

/// Each position in turn swaps with a partner, whose law `partners` gives.
fn swaps(
    cards: usize,
    direction: Direction,
    partners: impl Fn(usize) -> Vec<f64>,
) -> Vec<Vec<f64>> {
    let mut matrix = identity(cards);
    for step in 0..cards {
        let position = match direction {
            Direction::TopDown => step,
            Direction::BottomUp => cards - 1 - step,
        };
        let partners = partners(position);
        for chances in &mut matrix {
            // A card at `position` goes to the partner, and a card at the partner comes to `position`.
            let leaving = chances[position];
            let mut arriving = 0.0;
            for (chance, partner) in chances.iter_mut().zip(&partners) {
                arriving += *chance * partner;
                *chance += (leaving - *chance) * partner;
            }
            chances[position] = arriving;
        }
    }
    matrix
}

/// Puts one more card among those of `matrix`, in a place whose law is `places`. The matrix may
/// stand for only some of the cases, whose total chance is `weight`.
fn insert(matrix: &mut Vec<Vec<f64>>, places: &[f64], weight: f64) {
    for chances in matrix.iter_mut() {
        chances.push(0.0);
        let (mut at_or_above, mut pushed_down) = (0.0, 0.0);
        for (chance, place) in chances.iter_mut().zip(places) {
            // A card moves down one place just when the new one goes in at or above it.
            at_or_above += place;
            let leaving = *chance * at_or_above;
            *chance += pushed_down - leaving;
            pushed_down = leaving;
        }
    }
    matrix.push(places.iter().map(|place| place * weight).collect());
}

fn insertion_sort(cards: usize) -> Vec<Vec<f64>> {
    let mut matrix = Vec::new();
    for sorted in 0..cards {
        // The new card passes each card above it on a coin toss, until it stops or reaches the top.
        let place = |place: usize| 0.5_f64.powi((sorted - place + usize::from(place > 0)) as i32);
        insert(&mut matrix, &(0..=sorted).map(place).collect::<Vec<_>>(), 1.0);
    }
    matrix
}

fn binary_insertion_sort(cards: usize) -> Vec<Vec<f64>> {
    fn bisect(places: &mut [f64], chance: f64) {
        if let [place] = places {
            *place = chance;
            return;
        }
        let (upper, lower) = places.split_at_mut(places.len().div_ceil(2));
        bisect(upper, chance / 2.0);
        bisect(lower, chance / 2.0);
    }

    // The matrix holds the cases in which the first run has ended, whose chance is `ended`.
    let mut matrix = vec![vec![0.0]];
    let mut ended = 0.0;
    for sorted in 1..cards {
        let mut places = vec![0.0; sorted + 1];
        bisect(&mut places, 1.0);
        insert(&mut matrix, &places, ended);

        // The run ends here on a coin toss, or at the last card. A falling run is reversed.
        let ending = if sorted + 1 == cards { 1.0 - ended } else { (1.0 - ended) / 2.0 };
        for (card, chances) in matrix.iter_mut().enumerate() {
            chances[card] += ending / 2.0;
            chances[sorted - card] += ending / 2.0;
        }
        ended += ending;
    }
    matrix
}

fn merge_sort(cards: usize) -> Vec<Vec<f64>> {
    if cards == 1 {
        return identity(1);
    }
    let mut matrix = Vec::new();
    for half in [cards / 2, cards.div_ceil(2)] {
        let merged = merge(half, cards - half);
        for ranks in merge_sort(half) {
            let mut chances = vec![0.0; cards];
            for (rank_chance, positions) in ranks.iter().zip(&merged) {
                chances
                    .iter_mut()
                    .zip(positions)
                    .for_each(|(sum, chance)| *sum += rank_chance * chance);
            }
            matrix.push(chances);
        }
    }
    matrix
}

/// For each of `own` cards that are merged with `others` by coin tosses, its chance of each position.
fn merge(own: usize, others: usize) -> Vec<Vec<f64>> {
    // The law of the number of other cards that are out when one of our own goes.
    let mut gone = vec![0.0; others + 1];
    gone[0] = 1.0;
    let mut matrix = vec![vec![0.0; own + others]; own];
    for (rank, chances) in matrix.iter_mut().enumerate() {
        // Each toss lets our card out, or else one more of the others, until those run out.
        for count in 0..others {
            gone[count] /= 2.0;
            gone[count + 1] += gone[count];
        }
        chances[rank..=rank + others].copy_from_slice(&gone);
    }
    matrix
}
