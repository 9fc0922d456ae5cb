//! The cards on the table: how a trial's deck starts, is shuffled, and is read as an outcome.

use crate::View;
use cardmix_core::counting::counts_of;
use cardmix_engine::Error;
use cardmix_engine::internal::TrialRng;
use cardmix_perm::Facing;
use cardmix_shuffles::{FisherYates, Shuffle};
use rand::RngExt;

/// A card's kind, with the top bit set if it lies turned.
pub(super) type Card = u16;
const TURNED: Card = 1 << 15;

/// A deck with more kinds or hands than this has neighbouring ones taken as alike. A view that tells
/// less apart is no further from fair, so a lower end for it still holds.
const MOST_LABELS: usize = TURNED as usize;

/// Any shuffle, for the two types of card that trials use. So the samplers are compiled twice, and
/// the rest of this module once.
pub trait Sampler: Sync {
    /// Repeats the shuffle on cards of one byte, for which the riffle is fastest.
    fn shuffle_bytes(&self, times: u64, cards: &mut [u8], rng: &mut TrialRng);

    /// Repeats it on cards of more kinds, or whose facings count.
    fn shuffle_faces(&self, times: u64, cards: &mut [(u16, Facing)], rng: &mut TrialRng);
}

impl<S: Shuffle + Sync> Sampler for S {
    fn shuffle_bytes(&self, times: u64, cards: &mut [u8], rng: &mut TrialRng) {
        self.shuffle_times(times, cards, rng);
    }

    fn shuffle_faces(&self, times: u64, cards: &mut [(u16, Facing)], rng: &mut TrialRng) {
        (0..times).for_each(|_| self.shuffle_facing(cards, rng));
    }
}

/// Whether the way that each card faces is part of an outcome.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Facings {
    /// Only the order counts.
    Ignored,
    /// They count too. The cards must be distinct, and not dealt.
    Counted,
}

/// The two ways to write an outcome as a list of labels.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Listing {
    /// The kind in each position. With a deal, the kinds that each hand holds, sorted.
    ByPosition,
    /// The place of each card: its position, or with a deal its hand. Alike cards are sorted.
    ByCard,
}

/// A view, in the form that trials use.
#[derive(Debug, Clone)]
pub(super) struct Table {
    /// The kind of each card, from the top.
    pub(super) start: Vec<Card>,
    /// The hand of each position, which is the position itself if there is no deal.
    pub(super) hands: Vec<u16>,
    pub(super) kind_sizes: Vec<usize>,
    pub(super) hand_sizes: Vec<usize>,
    pub(super) has_deal: bool,
    pub(super) facings: Facings,
    /// The positions, sorted by their hands.
    positions_by_hand: Vec<u32>,
}

/// All that the view shows of one deck, with room to work in.
#[derive(Default)]
pub(super) struct Outcome {
    pub(super) by_position: Vec<u16>,
    pub(super) by_card: Vec<u16>,
    /// Whether the card in each position is turned, if facings count.
    pub(super) turned: Vec<bool>,
    next_free: Vec<usize>,
}

impl Outcome {
    pub(super) fn list(&self, listing: Listing) -> &[u16] {
        match listing {
            Listing::ByPosition => &self.by_position,
            Listing::ByCard => &self.by_card,
        }
    }
}

/// Copies of a deck in the types that a [`Sampler`] takes.
#[derive(Default)]
pub(super) struct Hands {
    bytes: Vec<u8>,
    faces: Vec<(u16, Facing)>,
}

/// The labels, with neighbouring ones merged if they are too many.
fn narrowed(labels: &[usize]) -> (Vec<u16>, Vec<usize>) {
    let count = labels.iter().max().map_or(1, |last| last + 1) as u64;
    let merged = |&label: &usize| (label as u64 * count.min(MOST_LABELS as u64) / count) as usize;
    let labels: Vec<usize> = labels.iter().map(merged).collect();
    (labels.iter().map(|&label| label as u16).collect(), counts_of(&labels))
}

/// Sets `next_free` to where each group starts, if groups of these sizes lie end to end.
fn set_starts(next_free: &mut Vec<usize>, sizes: &[usize]) {
    next_free.clear();
    next_free.extend(sizes.iter().scan(0, |end, size| Some(std::mem::replace(end, *end + size))));
}

impl Table {
    pub(super) fn new(view: &View, facings: Facings) -> Result<Self, Error> {
        let [kinds, hands] = view.labels()?;
        let (start, kind_sizes) = narrowed(&kinds);
        let (hands, hand_sizes) = narrowed(&hands);
        let mut positions_by_hand: Vec<u32> = (0..start.len() as u32).collect();
        positions_by_hand.sort_by_key(|&position| hands[position as usize]);
        let has_deal = view.deal().is_some();
        Ok(Self { start, hands, kind_sizes, hand_sizes, has_deal, facings, positions_by_hand })
    }

    pub(super) fn cards(&self) -> usize {
        self.start.len()
    }

    pub(super) fn has_alike_cards(&self) -> bool {
        self.kind_sizes.len() < self.cards()
    }

    pub(super) fn is_distinct(&self) -> bool {
        !self.has_alike_cards() && !self.has_deal
    }

    /// The number of different labels in a listing.
    pub(super) fn labels(&self, listing: Listing) -> usize {
        match listing {
            Listing::ByPosition => self.kind_sizes.len(),
            Listing::ByCard => self.hand_sizes.len(),
        }
    }

    /// The listings that [`read`](Self::read) fills.
    pub(super) fn listings(&self) -> &'static [Listing] {
        match (self.has_alike_cards(), self.has_deal) {
            (true, false) => &[Listing::ByPosition],
            (false, true) => &[Listing::ByCard],
            _ => &[Listing::ByPosition, Listing::ByCard],
        }
    }

    /// Shuffles `deck` so many more times.
    pub(super) fn shuffle(
        &self,
        sampler: &dyn Sampler,
        times: u64,
        deck: &mut [Card],
        hands: &mut Hands,
        rng: &mut TrialRng,
    ) {
        if self.kind_sizes.len() <= 1 << u8::BITS && self.facings == Facings::Ignored {
            hands.bytes.clear();
            hands.bytes.extend(deck.iter().map(|&card| card as u8));
            sampler.shuffle_bytes(times, &mut hands.bytes, rng);
            deck.iter_mut().zip(&hands.bytes).for_each(|(card, &kind)| *card = kind.into());
            return;
        }
        let face =
            |&card: &Card| (card & !TURNED, if card < TURNED { Facing::Down } else { Facing::Up });
        hands.faces.clear();
        hands.faces.extend(deck.iter().map(face));
        sampler.shuffle_faces(times, &mut hands.faces, rng);
        for (card, &(kind, facing)) in deck.iter_mut().zip(&hands.faces) {
            let is_turned = facing == Facing::Up && self.facings == Facings::Counted;
            *card = kind | if is_turned { TURNED } else { 0 };
        }
    }

    /// Makes `deck` a fair one, whatever it was.
    pub(super) fn shuffle_fairly(&self, deck: &mut [Card], rng: &mut TrialRng) {
        FisherYates::new().shuffle(deck, rng);
        if self.facings == Facings::Counted {
            deck.iter_mut().for_each(|card| *card ^= rng.random::<Card>() & TURNED);
        }
    }

    /// Writes down what the view shows of `deck`, and nothing that it does not.
    pub(super) fn read(&self, deck: &[Card], outcome: &mut Outcome) {
        let Outcome { by_position, by_card, turned, next_free } = outcome;
        by_position.clear();
        by_position.extend(deck.iter().map(|card| card & !TURNED));
        by_card.resize(deck.len(), 0);
        if self.facings == Facings::Counted {
            turned.clear();
            turned.extend(deck.iter().map(|&card| card >= TURNED));
        }
        if !self.has_alike_cards() {
            for (&card, &hand) in by_position.iter().zip(&self.hands) {
                by_card[usize::from(card)] = hand;
            }
        } else if self.has_deal {
            // Two counting sorts forget which copy of a kind went where, and the order in a hand.
            set_starts(next_free, &self.kind_sizes);
            for &position in &self.positions_by_hand {
                let slot = &mut next_free[usize::from(by_position[position as usize])];
                by_card[*slot] = self.hands[position as usize];
                *slot += 1;
            }
            set_starts(next_free, &self.hand_sizes);
            let mut places = by_card.iter();
            for (kind, &size) in self.kind_sizes.iter().enumerate() {
                for &hand in places.by_ref().take(size) {
                    let slot = &mut next_free[usize::from(hand)];
                    by_position[*slot] = kind as u16;
                    *slot += 1;
                }
            }
        }
    }
}
