//! One step of a history, as seen by a card that is taken out of it and put back.
//!
//! Without the card, the others still make a riffle or a restacking of their own: the *reduced*
//! choice. The card lies in one of the n *gaps* between them, and each way for it to go through the
//! step takes it to another gap and completes the choice. So where it can go is a chain on n states.
//!
//! A way's weight is the chance of the completed choice. `advance` sums the weights forwards, for
//! step 3 of [reinsertion](super), and `insert` draws one way backwards, for step 4.

use super::uniform::ReusedUniform;
use crate::likelihood::cuts::{Choice, CutChances, Edges, places};
use crate::likelihood::hands::{HandsTable, Pattern, Shape, first_bits};
use cardmix_engine::internal::TrialRng;
use cardmix_shuffles::Step;

/// Gaps that are copied at once. A copy may run on by this many, into room that is rewritten later.
const CHUNK: usize = 16;

/// The weight of all the card's paths to each gap.
pub(super) type Layer = [f32; 128 + CHUNK];

/// A riffle's pattern of hands, or a restacking's edges.
pub(super) type Bits = u128;

/// The law of one step.
pub(super) enum Stage {
    Riffle(HandsTable),
    Restack(CutChances),
}

/// A step with the card taken out.
#[derive(Clone, Copy, Default)]
pub(super) struct Reduced {
    choice: Bits,
    /// One over the chance of the choice as it was. Weights are held times this, to stay near 1.
    unit: f64,
}

impl Stage {
    pub(super) fn of(step: &Step, cards: usize) -> Option<Self> {
        HandsTable::of(step, cards)
            .map(Self::Riffle)
            .or_else(|| CutChances::of(step, cards).map(Self::Restack))
    }

    /// Whether taking a card out leaves a flaw that only its old path mends.
    pub(super) fn is_rigid(&self) -> bool {
        match self {
            Self::Riffle(table) => table.minds_changes(),
            Self::Restack(law) => matches!(law.choice, Choice::Gaps(_) | Choice::Aimed(_)),
        }
    }

    pub(super) fn draw(&self, rng: &mut TrialRng) -> Bits {
        match self {
            Self::Riffle(table) => table.draw(rng),
            Self::Restack(law) => law.draw(rng),
        }
    }

    /// Where the card that ends at `position` was before the step.
    #[inline(always)]
    pub(super) fn source(&self, choice: Bits, position: usize) -> usize {
        match self {
            Self::Riffle(_) => {
                // A packet keeps its order, and the bottom one began at the cut.
                let tops_above = (choice & first_bits(position)).count_ones() as usize;
                if choice >> position & 1 == 1 {
                    tops_above
                } else {
                    choice.count_ones() as usize + position - tops_above
                }
            }
            Self::Restack(law) => {
                // The cards below its packet lay above it.
                let start = edge_at_or_above(choice, position);
                law.cards - edge_below(choice, position) + position - start
            }
        }
    }

    /// Takes out the card that ends at `position`.
    #[inline(always)]
    pub(super) fn remove(&self, choice: Bits, position: usize) -> Reduced {
        // The bits below the card close up over it.
        let below = choice >> (position + 1) << position;
        let (above, chance) = match self {
            Self::Riffle(table) => {
                (choice & first_bits(position), table.chance(Shape::of(choice, table.cards)))
            }
            // The places above and below the card become one, which is cut if either was.
            Self::Restack(law) => (choice & first_bits(position + 1), law.chance(choice)),
        };
        Reduced { choice: above | below, unit: chance.recip() }
    }

    /// Carries the weights of the gaps through the step.
    #[inline(always)]
    pub(super) fn advance(&self, reduced: Reduced, before: &Layer, after: &mut Layer) {
        match self {
            Self::Riffle(table) => Riffled::new(table, reduced).advance(before, after),
            Self::Restack(law) => Restacked::new(law, reduced).advance(before, after),
        }
    }

    /// Puts the card back so that it ends in `gap`, by a way drawn in proportion to its weight.
    /// Gives the whole choice, and the gap that the card came from.
    #[inline(always)]
    pub(super) fn insert(
        &self,
        reduced: Reduced,
        before: &Layer,
        gap: usize,
        uniform: &mut ReusedUniform,
        rng: &mut TrialRng,
    ) -> (Bits, usize) {
        match self {
            Self::Riffle(table) => Riffled::new(table, reduced).insert(before, gap, uniform, rng),
            Self::Restack(law) => Restacked::new(law, reduced).insert(before, gap, uniform, rng),
        }
    }
}

#[inline(always)]
fn edge_at_or_above(edges: Edges, place: usize) -> usize {
    (edges & first_bits(place + 1)).ilog2() as usize
}

#[inline(always)]
fn edge_below(edges: Edges, place: usize) -> usize {
    place + 1 + (edges >> (place + 1)).trailing_zeros() as usize
}

/// A riffle of the other cards. The card joins the packet that its gap lies in, and may then fall
/// anywhere between its two neighbours in that packet.
struct Riffled<'a> {
    table: &'a HandsTable,
    pattern: Pattern,
    shape: Shape,
    unit: f64,
}

impl<'a> Riffled<'a> {
    #[inline(always)]
    fn new(table: &'a HandsTable, reduced: Reduced) -> Self {
        let shape = Shape::of(reduced.choice, table.cards - 1);
        Self { table, pattern: reduced.choice, shape, unit: reduced.unit }
    }

    /// The weight of falling from the top packet or not, adding these changes of hand.
    #[inline(always)]
    fn weight(&self, from_top: bool, changes: usize, top_first: bool) -> f32 {
        let cut = self.shape.cut + usize::from(from_top);
        let shape = Shape { cut, changes: self.shape.changes + changes, top_first, ..self.shape };
        (self.table.chance(shape) * self.unit) as f32
    }

    #[inline(always)]
    fn weight_at(&self, from_top: bool, gap: usize) -> f32 {
        let Shape { top_first, top_last, .. } = self.shape;
        // At either end the card has one neighbour, and so adds one change of hand or none.
        if gap == 0 {
            return self.weight(from_top, usize::from(from_top != top_first), from_top);
        }
        if gap == self.table.cards - 1 {
            return self.weight(from_top, usize::from(from_top != top_last), top_first);
        }
        // Within the deck it adds two changes if it parts two cards of the other hand.
        let other_hand = if from_top { 0b00 } else { 0b11 };
        let splits_a_run = self.pattern >> (gap - 1) & 0b11 == other_hand;
        self.weight(from_top, 2 * usize::from(splits_a_run), top_first)
    }

    /// The gaps that lead to `gap` from the top packet, and from the bottom one.
    #[inline(always)]
    fn sources(&self, gap: usize) -> [usize; 2] {
        let tops_above = (self.pattern & first_bits(gap)).count_ones() as usize;
        [tops_above, self.shape.cut + gap - tops_above]
    }

    #[inline(always)]
    fn weights(&self, before: &Layer, gap: usize) -> [f32; 2] {
        let [top, bottom] = self.sources(gap);
        [before[top] * self.weight_at(true, gap), before[bottom] * self.weight_at(false, gap)]
    }

    #[inline(always)]
    fn advance(&self, before: &Layer, after: &mut Layer) {
        let last = self.table.cards - 1;
        // Within the deck, a weight depends only on the two hands beside the gap.
        let weight = |from_top, changes| self.weight(from_top, changes, self.shape.top_first);
        let (top, bottom) = (weight(true, 0), weight(false, 0));
        // Indexed by those two bits. Only a card between two of the other hand adds changes.
        let from_top = [weight(true, 2), top, top, top];
        let from_bottom = [bottom, bottom, bottom, weight(false, 2)];
        let mut tops_above = 0;
        // Shifting 128 bits is slow, so the pattern is read in pieces that fit in 64.
        for start in (1..last).step_by(32) {
            let mut hands = (self.pattern >> (start - 1)) as u64;
            for gap in start..last.min(start + 32) {
                let beside = (hands & 0b11) as usize;
                tops_above += beside & 1;
                // No gap is beyond 127, and saying so spares the checks of the indices.
                after[gap % 128] = before[tops_above % 128] * from_top[beside]
                    + before[(self.shape.cut + gap - tops_above) % 128] * from_bottom[beside];
                hands >>= 1;
            }
        }
        // The two ends also change which hand falls first or last.
        for gap in [0, last] {
            let [top, bottom] = self.weights(before, gap);
            after[gap] = top + bottom;
        }
    }

    #[inline(always)]
    fn insert(
        &self,
        before: &Layer,
        gap: usize,
        uniform: &mut ReusedUniform,
        rng: &mut TrialRng,
    ) -> (Bits, usize) {
        let way = uniform.choose(&self.weights(before, gap), rng);
        // Open the pattern at the gap, and put in the bit of the packet that was drawn.
        let above = self.pattern & first_bits(gap);
        let pattern = above | Pattern::from(way == 0) << gap | (self.pattern ^ above) << 1;
        (pattern, self.sources(gap)[way])
    }
}

/// A restacking of the other cards. Within a packet the card goes where the packet goes. At an
/// edge it may go with the packet above, with the one below, or as a packet of its own.
struct Restacked<'a> {
    law: &'a CutChances,
    edges: Edges,
    unit: f64,
    /// The weights of joining a packet and of going alone, where the place makes no difference.
    anywhere: Option<[f32; 2]>,
}

impl<'a> Restacked<'a> {
    #[inline(always)]
    fn new(law: &'a CutChances, reduced: Reduced) -> Self {
        // Two of the edges are the deck's own ends. A card that goes alone adds one cut.
        let cuts = reduced.choice.count_ones() as usize - 2;
        let weight = |cuts| (law.chance_of_count(cuts) * reduced.unit) as f32;
        let is_aimed = matches!(law.choice, Choice::Aimed(_));
        let anywhere = (!is_aimed).then_some([weight(cuts), weight(cuts + 1)]);
        Self { law, edges: reduced.choice, unit: reduced.unit, anywhere }
    }

    /// The edges once the card has joined the packet that begins at `start`.
    #[inline(always)]
    fn joined(&self, start: usize) -> Edges {
        let above = self.edges & first_bits(start + 1);
        above | (self.edges ^ above) << 1
    }

    /// The edges once the card lies alone at `edge`.
    #[inline(always)]
    fn alone(&self, edge: usize) -> Edges {
        self.joined(edge) | 1 << (edge + 1)
    }

    #[inline(always)]
    fn joining_weight(&self, start: usize) -> f32 {
        match self.anywhere {
            Some([joining, _]) => joining,
            None => (self.law.chance(self.joined(start)) * self.unit) as f32,
        }
    }

    #[inline(always)]
    fn lone_weight(&self, edge: usize) -> f32 {
        match self.anywhere {
            Some([_, lone]) => lone,
            None => (self.law.chance(self.alone(edge)) * self.unit) as f32,
        }
    }

    #[inline(always)]
    fn advance(&self, before: &Layer, after: &mut Layer) {
        let last = self.law.cards - 1;
        let mut start = 0;
        let mut from_above = 0.0;
        for end in places(self.edges).skip(1) {
            // The packet from `start` to `end` lay as far from the bottom as it now does from the top.
            let source = last - end;
            let weight = self.joining_weight(start);
            // The gaps within a packet move together, at one weight.
            for offset in (0..end - start).step_by(CHUNK) {
                let from = &before[source + offset..][..CHUNK];
                let into = &mut after[start + offset..][..CHUNK];
                into.iter_mut().zip(from).for_each(|(into, from)| *into = weight * from);
            }
            // An edge is reached in three ways: at the bottom of the packet above, at the top of
            // this one, or alone.
            let far_edge = before[last - start];
            after[start] =
                from_above + weight * before[source] + self.lone_weight(start) * far_edge;
            from_above = weight * far_edge;
            start = end;
        }
        // The bottom gap has no packet below it.
        after[last] = from_above + self.lone_weight(last) * before[0];
    }

    #[inline(always)]
    fn insert(
        &self,
        before: &Layer,
        gap: usize,
        uniform: &mut ReusedUniform,
        rng: &mut TrialRng,
    ) -> (Bits, usize) {
        let last = self.law.cards - 1;
        let start = edge_at_or_above(self.edges, gap);
        // Only one way leads inside a packet, so there is nothing to draw.
        if start < gap {
            return (self.joined(start), last - edge_below(self.edges, gap) + gap - start);
        }
        // From the top: with the packet above, alone, and with the packet below.
        let mut ways = [(self.alone(gap), last - gap); 3];
        let mut weights = [0.0, self.lone_weight(gap) * before[last - gap], 0.0];
        if gap > 0 {
            let start = edge_at_or_above(self.edges, gap - 1);
            ways[0] = (self.joined(start), last - start);
            weights[0] = self.joining_weight(start) * before[ways[0].1];
        }
        if gap < last {
            ways[2] = (self.joined(gap), last - edge_below(self.edges, gap));
            weights[2] = self.joining_weight(gap) * before[ways[2].1];
        }
        ways[uniform.choose(&weights, rng)]
    }
}
