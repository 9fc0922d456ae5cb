//! The statistics that a witness chooses from. Each sees only what the view shows.

use crate::View;
use cardmix_core::counting::counts_of;
use cardmix_engine::Error;
use cardmix_engine::internal::{Counts, wave};

/// Kinds, hands and gaps are pooled into at most this many, so that small samples fill the tables.
const GROUPS: usize = 64;

/// An outcome can be read as a list in two ways: the hand of each card, if the cards are distinct,
/// and the kind at each position, if the positions are.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Listing {
    ByCard,
    ByPosition,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Statistic {
    Cosine,
    Positions,
    /// Only distinct cards in distinct positions have one.
    Parity,
    /// The cards that are where they began.
    Unmoved,
    Descents(Listing),
    CyclicDescents(Listing),
    Neighbours(Listing),
    Steps(Listing),
}

impl Statistic {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Cosine => "cosine",
            Self::Positions => "card positions",
            Self::Parity => "parity",
            Self::Unmoved => "cards in place",
            Self::Descents(Listing::ByCard) => "rising sequences",
            Self::Descents(Listing::ByPosition) => "descents",
            Self::CyclicDescents(Listing::ByCard) => "winding number",
            Self::CyclicDescents(Listing::ByPosition) => "cyclic descents",
            Self::Neighbours(_) => "neighbours kept",
            Self::Steps(_) => "gaps between neighbours",
        }
    }
}

/// The kinds of the cards, or the hands of the positions.
struct Labels {
    of: Vec<u32>,
    count: usize,
    /// Each label's group, and its mean of the cosine.
    groups: Vec<usize>,
    waves: Vec<f64>,
}

impl Labels {
    fn new(labels: &[usize]) -> Self {
        let sizes = counts_of(labels);
        let mut waves = vec![0.0; sizes.len()];
        labels.iter().enumerate().for_each(|(index, &label)| {
            waves[label] += wave(index, labels.len()) / sizes[label] as f64
        });
        let groups =
            (0..sizes.len()).map(|label| label * GROUPS.min(sizes.len()) / sizes.len()).collect();
        Self {
            of: labels.iter().map(|&label| label as u32).collect(),
            count: sizes.len(),
            groups,
            waves,
        }
    }

    /// A cell for each pair of a few labels, or for each gap round the circle of many.
    #[inline]
    fn step_cell(&self, from: u32, to: u32) -> usize {
        let (from, to) = (from as usize, to as usize);
        if self.count <= 16 {
            return from * 16 + to;
        }
        match if to >= from { to - from } else { to + self.count - from } {
            gap if gap < GROUPS => gap,
            gap if self.count - gap <= GROUPS => GROUPS - 1 + self.count - gap,
            gap => 2 * GROUPS + self.groups[gap],
        }
    }
}

const STEP_CELLS: usize = 256;

pub(super) struct Scorer {
    kinds: Labels,
    hands: Labels,
    statistics: Vec<Statistic>,
    /// For each cell of the three tables, how much it speaks for the shuffle. They are whole numbers,
    /// so that a sum does not depend on the order, which the view may hide.
    weights: Vec<i64>,
}

/// Working space: the two listings.
pub(super) type Lists = [Vec<u32>; 2];

impl Scorer {
    pub(super) fn new(view: &View) -> Result<Self, Error> {
        let [kinds, hands] = view.labels()?.map(|labels| Labels::new(&labels));
        let listings = [
            view.deck().is_none().then_some(Listing::ByCard),
            view.deal().is_none().then_some(Listing::ByPosition),
        ];
        let of_lists = listings.into_iter().flatten().flat_map(|listing| {
            [
                Statistic::Descents,
                Statistic::CyclicDescents,
                Statistic::Neighbours,
                Statistic::Steps,
            ]
            .map(|of| of(listing))
        });
        let mut statistics: Vec<_> =
            of_lists.chain([Statistic::Cosine, Statistic::Positions]).collect();
        if view.deck().is_none() {
            statistics.push(Statistic::Unmoved);
        }
        if view.deck().is_none() && view.deal().is_none() {
            statistics.push(Statistic::Parity);
        }
        Ok(Self { kinds, hands, statistics, weights: Vec::new() })
    }

    pub(super) fn statistics(&self) -> &[Statistic] {
        &self.statistics
    }

    pub(super) fn lists(&self) -> Lists {
        [self.hands.of.clone(), self.kinds.of.clone()]
    }

    pub(super) fn blank_table(&self) -> Counts {
        Counts(vec![0; 2 * STEP_CELLS + GROUPS * GROUPS])
    }

    fn read(&self, cards: &[u32], [by_card, by_position]: &mut Lists) {
        for ((&card, &hand), kind) in cards.iter().zip(&self.hands.of).zip(by_position) {
            (by_card[card as usize], *kind) = (hand, self.kinds.of[card as usize]);
        }
    }

    fn list<'a>(&'a self, listing: Listing, lists: &'a Lists) -> (&'a [u32], &'a Labels) {
        (
            &lists[listing as usize],
            if listing == Listing::ByCard { &self.hands } else { &self.kinds },
        )
    }

    fn cells(&self, statistic: Statistic, lists: &Lists, mut visit: impl FnMut(usize)) {
        if let Statistic::Steps(listing) = statistic {
            let (list, labels) = self.list(listing, lists);
            list.windows(2).for_each(|pair| {
                visit(listing as usize * STEP_CELLS + labels.step_cell(pair[0], pair[1]))
            });
        } else if statistic == Statistic::Positions {
            self.placings(lists).for_each(|(kind, hand)| {
                visit(2 * STEP_CELLS + self.kinds.groups[kind] * GROUPS + self.hands.groups[hand])
            });
        }
    }

    /// The kind and the hand of each card.
    fn placings<'a>(&'a self, lists: &'a Lists) -> impl Iterator<Item = (usize, usize)> {
        lists[Listing::ByPosition as usize]
            .iter()
            .zip(&self.hands.of)
            .map(|(&kind, &hand)| (kind as usize, hand as usize))
    }

    pub(super) fn count_cells(&self, cards: &[u32], lists: &mut Lists, table: &mut Counts) {
        self.read(cards, lists);
        self.statistics
            .iter()
            .for_each(|&statistic| self.cells(statistic, lists, |cell| table.0[cell] += 1));
    }

    pub(super) fn learn(&mut self, [shuffled, fair]: &[Counts; 2]) {
        let weight = |(&shuffled, &fair): (&u64, &u64)| {
            // Two more in each count keep a rare cell from getting a huge weight.
            fixed_point(libm::log((shuffled as f64 + 2.0) / (fair as f64 + 2.0)))
        };
        self.weights = shuffled.0.iter().zip(&fair.0).map(weight).collect();
    }

    pub(super) fn score(
        &self,
        cards: &[u32],
        statistics: &[Statistic],
        lists: &mut Lists,
        mut give: impl FnMut(f64),
    ) {
        self.read(cards, lists);
        let falls = |list: &[u32]| list.windows(2).filter(|pair| pair[0] > pair[1]).count() as i64;
        for &statistic in statistics {
            let mut score = 0;
            match statistic {
                Statistic::Cosine => {
                    score = self
                        .placings(lists)
                        .map(|(kind, hand)| {
                            fixed_point(self.kinds.waves[kind] * self.hands.waves[hand])
                        })
                        .sum()
                }
                Statistic::Positions | Statistic::Steps(_) => {
                    self.cells(statistic, lists, |cell| score += self.weights[cell])
                }
                Statistic::Parity => score = swaps_to_sort(cards) % 2,
                Statistic::Unmoved => {
                    let hands = lists[Listing::ByCard as usize].iter().zip(&self.hands.of);
                    score = hands.filter(|(now, at_first)| now == at_first).count() as i64;
                }
                Statistic::Descents(listing) => score = falls(self.list(listing, lists).0),
                Statistic::CyclicDescents(listing) => {
                    let (list, _) = self.list(listing, lists);
                    score = falls(list) + i64::from(list.last() > list.first());
                }
                Statistic::Neighbours(listing) => {
                    let (list, labels) = self.list(listing, lists);
                    // Distinct neighbours began one apart, and alike ones began with the same
                    // label.
                    let gap = u32::from(labels.count == list.len());
                    score = list.windows(2).filter(|pair| pair[0].abs_diff(pair[1]) == gap).count()
                        as i64;
                }
            }
            give(score as f64);
        }
    }
}

fn swaps_to_sort(cards: &[u32]) -> i64 {
    let mut cards = cards.to_vec();
    let mut swaps = 0;
    for position in 0..cards.len() {
        while cards[position] as usize != position {
            let home = cards[position] as usize;
            cards.swap(position, home);
            swaps += 1;
        }
    }
    swaps
}

/// A whole number of 2⁻²⁴ths, so that sums do not depend on their order.
#[inline]
fn fixed_point(value: f64) -> i64 {
    (value * 16_777_216.0) as i64
}
