//! The families of features. Each is a table of cells, of which an outcome hits some.
//!
//! A family's cells are as fine as is cheap to tally. [`pooling`](super::pooling) joins them into the
//! coarser groups that fewer trials can weigh.

use super::classes::{BANDS, Bands, EXACT_AT_EACH_END, FEW_LABELS, Pairs, add_cells};
use super::table::{Facings, Listing, Outcome, Table};
use cardmix_engine::internal::TrialRng;
use rand::SeedableRng;

/// Neighbours are told apart by so many zones of the list. The pair that wraps round has one more.
pub(super) const ZONES: usize = 8;

/// The distances at which pairs are near, beyond neighbours.
pub(super) const NEAR: std::ops::RangeInclusive<usize> = 2..=6;

/// Words of few labels are as long as gives at most so many, which allows three of 13 ranks.
const MOST_WORDS: usize = 2_200;

/// The classes of a difference in a run of two: 0, and six sizes of each sign.
const RUN_CLASSES: usize = 13;

/// All pairs cost n² an outcome, which is too much beyond this.
const ALL_PAIRS_CARDS: usize = 128;

/// θ falls into so many bins, which span four standard deviations on each side.
const THETA_BINS: usize = 32;
const THETA_SPAN: f32 = 8.0;

/// The cells for a kind's sorted split among the hands, and for how often a hand holds it.
const SPLIT_CELLS: usize = 1_024;
pub(super) const MOST_COPIES: usize = 64;

/// The zones of the deck, and the bands of its cards, by which facings are told apart.
pub(super) const FACING_BANDS: usize = 16;

/// Two neighbours' facings, and which comes first in the other listing.
pub(super) const FACING_PAIRS: usize = 8;

/// One family, with what it needs to find its cells.
#[derive(Debug, Clone)]
pub(super) enum Family {
    /// Where an item lies × what it is.
    Positions { listing: Listing, places: Bands, labels: Bands },
    /// Which of the four end places × what lies there.
    Ends { listing: Listing, labels: Bands },
    /// The zone of two neighbours × their class.
    Neighbours { listing: Listing, pairs: Pairs, zone_offsets: Vec<u16> },
    /// How far apart two near items lie × their class.
    Near { listing: Listing, pairs: Pairs },
    /// A word of few labels.
    Words { listing: Listing, labels: usize, length: u32 },
    /// Two successive differences of many labels, each by its sign and the limits that its size passes.
    Runs { listing: Listing, limits: [i16; RUN_CLASSES / 2] },
    /// How far a distinct card is from where it began, and from where it would be in a reversed deck.
    Displacements { pairs: Pairs, places: Vec<u16>, reversed_places: Vec<u16> },
    /// The gap between two distinct cards before × their gap after.
    AllPairs { cards: usize },
    /// Whether an order of distinct cards is odd.
    Parity,
    /// The first-order effect of riffles on a deck: the pairs that lie as neighbours did at the start.
    Theta { pulls: Vec<Vec<(u16, f32)>>, deviation: f32 },
    /// A kind × a hand × the copies that it holds.
    Holdings { sizes: Vec<usize>, kinds: Bands, hands: Bands, copies: usize },
    /// How a kind is split among the hands, whichever hand has which share.
    Splits { sizes: Vec<usize> },
    /// A card's facing × its zone × its band; and the facings of neighbours, now or at the start, × their
    /// order then or now.
    Facings { cards: usize },
}

impl Family {
    /// Every family that suits the view.
    pub(super) fn all(table: &Table) -> Vec<Self> {
        let cards = table.cards();
        let mut families = Vec::new();
        for &listing in table.listings() {
            let count = table.labels(listing);
            let (labels, pairs) = (Bands::new(count), Pairs::new(count));
            // For distinct cards the second listing's table would be the first's, transposed.
            if !(table.is_distinct() && listing == Listing::ByCard) {
                families.push(Self::Positions {
                    listing,
                    places: Bands::new(cards),
                    labels: labels.clone(),
                });
            }
            // Sorted lists of few labels say nothing that the holdings do not.
            if table.has_alike_cards()
                && table.has_deal
                && table.kind_sizes.len().max(table.hand_sizes.len()) <= FEW_LABELS
            {
                continue;
            }
            let zone_offsets =
                (0..cards).map(|place| (place * ZONES / cards * pairs.count()) as u16).collect();
            families.push(Self::Ends { listing, labels });
            families.push(Self::Neighbours { listing, pairs: pairs.clone(), zone_offsets });
            families.push(Self::Near { listing, pairs });
            families.push(Self::of_runs(listing, count, cards));
        }
        if table.is_distinct() {
            let places = (0..cards).map(|place| place as u16);
            families.push(Self::Displacements {
                pairs: Pairs::new(cards),
                places: places.clone().collect(),
                reversed_places: places.rev().collect(),
            });
            families.push(Self::Parity);
            families.extend((cards <= ALL_PAIRS_CARDS).then_some(Self::AllPairs { cards }));
        }
        if table.has_alike_cards() && table.has_deal {
            let largest = |sizes: &[usize]| sizes.iter().copied().max().unwrap_or(0);
            let copies = 1 + largest(&table.kind_sizes).min(largest(&table.hand_sizes));
            let (kinds, hands) =
                (Bands::new(table.kind_sizes.len()), Bands::new(table.hand_sizes.len()));
            if kinds.count * hands.count * copies.min(MOST_COPIES) <= usize::from(u16::MAX) {
                families.push(Self::Holdings {
                    sizes: table.kind_sizes.clone(),
                    kinds,
                    hands,
                    copies,
                });
            }
            families.push(Self::Splits { sizes: table.kind_sizes.clone() });
        } else if table.has_alike_cards() && table.kind_sizes.len() <= BANDS {
            families.extend(Self::of_theta(table));
        }
        families.extend((table.facings == Facings::Counted).then_some(Self::Facings { cards }));
        families
    }

    fn of_runs(listing: Listing, labels: usize, cards: usize) -> Self {
        if labels <= FEW_LABELS {
            let length = MOST_WORDS.ilog(labels.max(2)).max(3).min(cards.max(1) as u32);
            return Self::Words { listing, labels, length };
        }
        let top = (labels - 1) as i16;
        Self::Runs { listing, limits: [0, 1, 2, 5.min(top / 4), top / 4, top / 2] }
    }

    /// `None` if neighbours of each two kinds came as often in one order as in the other.
    fn of_theta(table: &Table) -> Option<Self> {
        let kinds = table.kind_sizes.len();
        let mut balance = vec![vec![0f32; kinds]; kinds];
        for pair in table.start.windows(2) {
            balance[usize::from(pair[0])][usize::from(pair[1])] += 1.0;
            balance[usize::from(pair[1])][usize::from(pair[0])] -= 1.0;
        }
        let sparse = |row: Vec<f32>| (0..).zip(row).filter(|&(_, pull)| pull != 0.0).collect();
        let pulls: Vec<_> = balance.into_iter().map(sparse).collect();
        // The width of the bins needs only a rough spread, and is the same for every seed.
        const SAMPLES: usize = 32;
        let (mut deck, mut rng) = (table.start.clone(), TrialRng::seed_from_u64(0));
        let mut squares = 0.0;
        for _ in 0..SAMPLES {
            table.shuffle_fairly(&mut deck, &mut rng);
            squares += theta(&pulls, &deck).powi(2);
        }
        (squares > 0.0).then(|| Self::Theta { pulls, deviation: (squares / SAMPLES as f32).sqrt() })
    }

    /// What the family looks at, in a few words.
    pub(super) fn name(&self) -> &'static str {
        match self {
            Self::Positions { .. } => "card positions",
            Self::Ends { .. } => "end cards",
            Self::Neighbours { .. } => "neighbours",
            Self::Near { .. } => "near pairs",
            Self::Words { .. } | Self::Runs { .. } => "short runs",
            Self::Displacements { .. } => "cards in place",
            Self::AllPairs { .. } => "gaps between pairs",
            Self::Parity => "parity",
            Self::Theta { .. } => "the order of kinds",
            Self::Holdings { .. } | Self::Splits { .. } => "what hands hold",
            Self::Facings { .. } => "facings",
        }
    }

    /// The number of cells.
    pub(super) fn size(&self) -> usize {
        match self {
            Self::Positions { places, labels, .. } => places.count * labels.count,
            Self::Ends { labels, .. } => 2 * EXACT_AT_EACH_END * labels.count,
            Self::Neighbours { pairs, .. } => (ZONES + 1) * pairs.count(),
            Self::Near { pairs, .. } => NEAR.count() * pairs.count(),
            Self::Words { labels, length, .. } => labels.pow(*length),
            Self::Runs { .. } => RUN_CLASSES * RUN_CLASSES,
            Self::Displacements { pairs, .. } => 2 * pairs.count(),
            Self::AllPairs { cards } => 2 * cards * cards,
            Self::Parity => 2,
            Self::Theta { .. } => THETA_BINS,
            Self::Holdings { kinds, hands, copies, .. } => {
                kinds.count * hands.count * (*copies).min(MOST_COPIES)
            }
            Self::Splits { .. } => SPLIT_CELLS,
            Self::Facings { .. } => 2 * FACING_BANDS * FACING_BANDS + 2 * FACING_PAIRS,
        }
    }

    /// The work of finding and adding up one outcome's cells, in nanoseconds.
    pub(super) fn cost(&self, cards: usize) -> f64 {
        let per_card = match self {
            Self::Ends { .. } => 0.0,
            Self::Positions { .. } | Self::Neighbours { .. } => 1.0,
            Self::Words { .. }
            | Self::Runs { .. }
            | Self::Displacements { .. }
            | Self::Facings { .. } => 2.0,
            Self::Near { .. }
            | Self::Parity
            | Self::Theta { .. }
            | Self::Holdings { .. }
            | Self::Splits { .. } => 4.0,
            Self::AllPairs { .. } => 4.0 + 0.25 * cards as f64,
        };
        10.0 + per_card * cards as f64
    }

    /// Fills `cells` with those that `outcome` hits.
    pub(super) fn find(&self, outcome: &Outcome, cells: &mut Vec<u16>) {
        cells.clear();
        match self {
            Self::Positions { listing, places, labels } => {
                labels.add_in_rows(cells, &places.of, outcome.list(*listing));
            }
            Self::Ends { listing, labels } => {
                let list = outcome.list(*listing);
                let ends = list
                    .iter()
                    .take(EXACT_AT_EACH_END)
                    .chain(list.iter().rev().take(EXACT_AT_EACH_END));
                cells.extend((0..).zip(ends).map(|(end, &label)| {
                    end * labels.count as u16 + labels.of[usize::from(label)]
                }));
            }
            Self::Neighbours { listing, pairs, zone_offsets } => {
                let list = outcome.list(*listing);
                pairs.add_classes(cells, list, after(list, 1), 0);
                cells.iter_mut().zip(zone_offsets).for_each(|(cell, offset)| *cell += offset);
                if let [first, .., last] = *list {
                    cells.push((ZONES * pairs.count()) as u16 + pairs.class(last, first));
                }
            }
            Self::Near { listing, pairs } => {
                let list = outcome.list(*listing);
                for (index, distance) in NEAR.enumerate() {
                    pairs.add_classes(cells, list, after(list, distance), index * pairs.count());
                }
            }
            Self::Words { listing, labels, length } => {
                // A word is a number whose last digit is its last label.
                let (list, length) = (outcome.list(*listing), *length as usize);
                cells.resize((list.len() + 1).saturating_sub(length), 0);
                for digits in (0..length).map(|digit| after(list, digit)) {
                    cells
                        .iter_mut()
                        .zip(digits)
                        .for_each(|(word, label)| *word = *word * *labels as u16 + label);
                }
            }
            Self::Runs { listing, limits } => {
                let list = outcome.list(*listing);
                let class = |first: u16, second: u16| {
                    let difference = second.wrapping_sub(first) as i16;
                    let size =
                        |limit: i16| i16::from(difference > limit) - i16::from(difference < -limit);
                    limits
                        .iter()
                        .fold(RUN_CLASSES as i16 / 2, |sum, &limit| sum.wrapping_add(size(limit)))
                        as u16
                };
                add_cells(cells, list, after(list, 1), class);
                // Each class but the last is joined with the next.
                for index in 1..cells.len() {
                    cells[index - 1] = cells[index - 1] * RUN_CLASSES as u16 + cells[index];
                }
                cells.pop();
            }
            Self::Displacements { pairs, places, reversed_places } => {
                pairs.add_classes(cells, places, &outcome.by_position, 0);
                pairs.add_classes(cells, reversed_places, &outcome.by_position, pairs.count());
            }
            Self::AllPairs { cards } => {
                let places = &outcome.by_card;
                for gap in 1..*cards {
                    let centre = (2 * gap * cards + cards) as u16;
                    add_cells(cells, places, &places[gap..], |first, second| {
                        centre.wrapping_add(second).wrapping_sub(first)
                    });
                }
            }
            Self::Parity => {
                let parity = is_odd(&outcome.by_position, cells);
                cells.clear();
                cells.push(parity.into());
            }
            Self::Theta { pulls, deviation } => {
                let share = theta(pulls, &outcome.by_position) / (deviation * THETA_SPAN) + 0.5;
                cells.push(((share * THETA_BINS as f32) as usize).min(THETA_BINS - 1) as u16);
            }
            Self::Holdings { sizes, kinds, hands, copies } => {
                let levels = (*copies).min(MOST_COPIES);
                for (kind, places) in by_kind(&outcome.by_card, sizes).enumerate() {
                    // A hand that holds none hits no cell, which the others' weights allow for.
                    for held in places.chunk_by(|a, b| a == b) {
                        let pair = usize::from(kinds.of[kind]) * hands.count
                            + usize::from(hands.of[usize::from(held[0])]);
                        cells.push((pair * levels + held.len() * levels / copies) as u16);
                    }
                }
            }
            Self::Splits { sizes } => {
                // A sum of scrambled shares is the same in any order.
                let scrambled =
                    |held: &[u16]| cardmix_engine::internal::scramble(held.len() as u64) as u16;
                let split = |places: &[u16]| {
                    places.chunk_by(|a, b| a == b).map(scrambled).fold(0, u16::wrapping_add)
                };
                cells.extend(
                    by_kind(&outcome.by_card, sizes)
                        .map(|places| split(places) % SPLIT_CELLS as u16),
                );
            }
            Self::Facings { cards } => {
                let (list, turned) = (&outcome.by_position, &outcome.turned);
                let band = |index: usize| index * FACING_BANDS / cards;
                for (place, (&card, &is_turned)) in list.iter().zip(turned).enumerate() {
                    cells.push(
                        (2 * (band(place) * FACING_BANDS + band(card.into()))
                            + usize::from(is_turned)) as u16,
                    );
                }
                let cell = |listing: usize, is_rising: bool, faces: [bool; 2]| {
                    let class = 4 * usize::from(is_rising)
                        + 2 * usize::from(faces[0])
                        + usize::from(faces[1]);
                    (2 * FACING_BANDS * FACING_BANDS + listing * FACING_PAIRS + class) as u16
                };
                for (pair, faces) in list.windows(2).zip(turned.windows(2)) {
                    cells.push(cell(0, pair[0] < pair[1], [faces[0], faces[1]]));
                }
                // A deck so large that its cards are merged has no list by card, and gets all zeros.
                for pair in outcome.by_card.windows(2) {
                    cells.push(cell(
                        1,
                        pair[0] < pair[1],
                        [pair[0], pair[1]].map(|place| turned[usize::from(place)]),
                    ));
                }
            }
        }
    }
}

/// A list without its first items, which may be all of them.
fn after(list: &[u16], skipped: usize) -> &[u16] {
    list.get(skipped..).unwrap_or_default()
}

/// The stretch of a list by card that belongs to each kind.
pub(super) fn by_kind<'a>(
    mut list: &'a [u16],
    sizes: &'a [usize],
) -> impl Iterator<Item = &'a [u16]> {
    sizes.iter().map(move |&size| {
        let (own, rest) = list.split_at(size);
        list = rest;
        own
    })
}

/// Whether sorting an order of distinct cards takes an odd number of swaps.
pub(super) fn is_odd(order: &[u16], room: &mut Vec<u16>) -> bool {
    room.clear();
    room.extend(order);
    let mut is_odd = false;
    for place in 0..room.len() {
        while usize::from(room[place]) != place {
            let home = usize::from(room[place]);
            room.swap(place, home);
            is_odd = !is_odd;
        }
    }
    is_odd
}

/// The sum, over every two cards, of the pull of the upper one's kind on the lower one's.
fn theta(pulls: &[Vec<(u16, f32)>], kinds: &[u16]) -> f32 {
    let mut pulled = [0f32; BANDS];
    let mut sum = 0.0;
    for &kind in kinds {
        sum += pulled[usize::from(kind)];
        pulls[usize::from(kind)]
            .iter()
            .for_each(|&(other, pull)| pulled[usize::from(other)] += pull);
    }
    sum
}
