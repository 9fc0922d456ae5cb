//! A routine with everything drawn but some independent two-card switches.
//!
//! A step has a switch wherever two of its outcomes differ only in the order of two cards, and the
//! choice between them is independent of all that was drawn to find it. So drawing the network, and
//! then tossing its coins, gives exactly the law of the routine.
//!
//! | Step | A switch is |
//! |---|---|
//! | Overhand | The gap between two cards that have a cut on both sides |
//! | Riffle or deal into piles | Two neighbours of different packets |
//! | Riffle by real hands | The same, if the cards on either side fell from one hand |
//! | Thorp's shuffle | Each pair |
//! | Swap | The two cards, in a share of the draws |

use super::cards::{Cards, IN_ORDER};
use super::hands::HandsTable;
use super::script::{Script, different_steps, draw_sources};
use cardmix_engine::internal::TrialRng;
use cardmix_shuffles::internal::{Action, Cuts, Describe, PacketRule, Swaps, below, placed_steps};
use cardmix_shuffles::{Chance, Faro, Routine, Step};
use num_traits::ToPrimitive;
use rand::RngExt;
use rand_distr::{Bernoulli, Distribution};
use std::hint::select_unpredictable;
use std::ops::Range;

/// An overhand keeps neighbours near each other, so they meet about this often before they part.
const MEETINGS_OF_NEIGHBOURS: f64 = 4.0;

/// A place in the network that holds one card: the n starting positions, and then the two ways out
/// of each switch in turn.
pub(super) type Wire = u32;

#[derive(Debug, Clone, Copy)]
pub(super) struct Switch {
    pub(super) inputs: [Wire; 2],
    /// The chance that the cards change places.
    pub(super) crossing: f32,
}

#[derive(Default)]
pub(super) struct Network {
    cards: usize,
    pub(super) switches: Vec<Switch>,
    /// The wire at each position.
    pub(super) ends: Vec<Wire>,
}

/// How one step is drawn, over some of the positions.
pub(super) struct Piece {
    positions: Range<usize>,
    kind: Kind,
}

enum Kind {
    Overhand {
        cut: Bernoulli,
        chance: Chance,
    },
    /// A riffle whose positions draw their packets independently.
    Packets(Labels),
    /// The inverse of one: the cards draw their piles.
    Piles(Labels),
    /// Any other riffle of two packets.
    Hands(Box<HandsTable>),
    Thorp(Step),
    /// A swap of this position, or of a uniform one, with a uniform one.
    Swap(Option<usize>),
    Drawn(Step),
}

#[derive(Clone, Copy)]
struct Labels {
    count: usize,
    /// The chance of the first of two, if they are not equally likely.
    bias: Option<Bernoulli>,
    /// Whether the even labels' packets are reversed, or the odd ones', or none.
    reversed_parity: Option<usize>,
}

impl Labels {
    fn plain(count: usize) -> Self {
        Self { count, bias: None, reversed_parity: None }
    }

    /// The labels of a rule, unless they are too many to draw.
    fn of(rule: PacketRule) -> Option<Self> {
        Some(match rule {
            PacketRule::Equal(packets) => Self::plain(packets.count().to_u32()? as usize),
            PacketRule::Biased(bias) => {
                Self { bias: Bernoulli::new(bias.into()).ok(), ..Self::plain(2) }
            }
            PacketRule::Alternating { count, first_reversed, .. } => {
                Self { reversed_parity: Some(first_reversed), ..Self::plain(count) }
            }
        })
    }

    fn draw(self, cards: usize, rng: &mut TrialRng) -> Vec<usize> {
        let label = |_| match self.bias {
            Some(is_first) => usize::from(!is_first.sample(rng)),
            None => below(self.count, rng),
        };
        (0..cards).map(label).collect()
    }

    /// The positions in the order of their labels.
    fn sort(self, labels: &[usize]) -> Vec<usize> {
        let mut order: Vec<usize> = (0..labels.len()).collect();
        // The complement of a position sorts a reversed packet from its bottom.
        order.sort_unstable_by_key(|&position| {
            let is_reversed = Some(labels[position] % 2) == self.reversed_parity;
            (labels[position], if is_reversed { !position } else { position })
        });
        order
    }
}

/// The different pieces of `script`, and the index among them of each piece in turn.
pub(super) fn pieces(script: &Script) -> (Vec<Piece>, Vec<usize>) {
    let (steps, order) = different_steps(&script.steps);
    let mut pieces = Vec::new();
    let mut pieces_of_step = Vec::new();
    for step in steps {
        let first = pieces.len();
        add_pieces(step, 0..script.cards, &mut pieces);
        pieces_of_step.push(first..pieces.len());
    }
    (pieces, order.into_iter().flat_map(|step| pieces_of_step[step].clone()).collect())
}

fn add_pieces(step: &Step, positions: Range<usize>, pieces: &mut Vec<Piece>) {
    let cards = positions.len();
    let kind = match step.action() {
        _ if cards < 2 => return,
        Action::Cuts(Cuts::EachGap(chance)) => {
            Bernoulli::new(chance.into()).ok().map(|cut| Kind::Overhand { cut, chance })
        }
        Action::Riffle(rule) => Labels::of(rule).map(Kind::Packets),
        Action::Piles(rule) => Labels::of(rule).map(Kind::Piles),
        Action::Hands(_) => HandsTable::of(step, cards).map(|table| Kind::Hands(table.into())),
        Action::PairedDrops => Some(Kind::Thorp(Faro::Out.into())),
        Action::Swaps(Swaps::Uniform) => Some(Kind::Swap(None)),
        Action::Swaps(Swaps::At(position)) => Some(Kind::Swap(Some(position))),
        Action::Swaps(Swaps::EachInTurn) => {
            let swap =
                |position| Piece { positions: positions.clone(), kind: Kind::Swap(Some(position)) };
            return pieces.extend((0..cards).map(swap));
        }
        Action::InParts { .. } => {
            let routine = Routine::from(step.clone());
            for inner in placed_steps(&routine, cards) {
                let top = positions.start;
                add_pieces(
                    inner.step,
                    top + inner.positions.start..top + inner.positions.end,
                    pieces,
                );
            }
            return;
        }
        // These have no switches, so they are drawn whole.
        Action::Cuts(_)
        | Action::Fixed
        | Action::Turn
        | Action::Uniform
        | Action::Insertion
        | Action::Other => None,
    };
    pieces.push(Piece { positions, kind: kind.unwrap_or_else(|| Kind::Drawn(step.clone())) });
}

impl Piece {
    /// The mean number of switches that would each be worth a fair coin, roughly.
    pub(super) fn usual_switches(&self) -> f64 {
        let cards = self.positions.len() as f64;
        match &self.kind {
            Kind::Overhand { chance, .. } => {
                let p = f64::from(*chance);
                // A switch needs a cut on both sides, and is worth less the more its coin leans.
                let share = p * p / (1.0 + p).max(f64::MIN_POSITIVE);
                (cards * share + 2.0 * p) * 4.0 * p * (1.0 - p)
            }
            Kind::Packets(labels) | Kind::Piles(labels) => {
                // The chance that two neighbours draw different labels.
                let differing = match labels.bias.map(|bias| bias.p()) {
                    Some(bias) => 2.0 * bias * (1.0 - bias),
                    None => 1.0 - 1.0 / labels.count as f64,
                };
                (cards / 2.0).floor() * differing
            }
            Kind::Hands(_) => cards / 12.0,
            Kind::Thorp(_) => (cards / 2.0).floor(),
            Kind::Swap(_) => 2.0 / cards,
            Kind::Drawn(_) => 0.0,
        }
    }

    /// The same, without those at which two cards meet again soon after.
    pub(super) fn separate_meetings(&self) -> f64 {
        let is_overhand = matches!(self.kind, Kind::Overhand { .. });
        self.usual_switches() / if is_overhand { MEETINGS_OF_NEIGHBOURS } else { 1.0 }
    }

    /// The cards that drawing it handles.
    pub(super) fn cards_handled(&self) -> usize {
        if matches!(self.kind, Kind::Swap(_)) { 2 } else { self.positions.len() }
    }
}

impl Network {
    pub(super) fn redraw(
        &mut self,
        cards: usize,
        pieces: &mut dyn Iterator<Item = &Piece>,
        rng: &mut TrialRng,
    ) {
        self.cards = cards;
        self.switches.clear();
        self.ends = (0..self.cards as Wire).collect();
        for piece in pieces {
            self.add(piece, rng);
        }
    }

    /// Makes `small` the network that the cards from `starts` pass through, once every other card has its
    /// path, so that the switches have these `crossings`. It gives each wire's name there.
    pub(super) fn contract(
        &self,
        starts: impl Iterator<Item = usize>,
        crossings: impl Iterator<Item = f32>,
        small: &mut Self,
    ) -> Vec<Wire> {
        // The wires of the other cards have no name, and no open switch has one as an input.
        let mut names = vec![Wire::MAX; self.cards + 2 * self.switches.len()];
        small.switches.clear();
        small.cards = 0;
        for start in starts {
            names[start] = small.cards as Wire;
            small.cards += 1;
        }
        for (index, (switch, crossing)) in self.switches.iter().zip(crossings).enumerate() {
            let [upper, lower] = switch.inputs.map(|wire| names[wire as usize]);
            let outputs = if 0.0 < crossing && crossing < 1.0 {
                small.join([upper, lower], crossing)
            } else {
                select_unpredictable(crossing == 0.0, [upper, lower], [lower, upper])
            };
            names[self.cards + 2 * index..][..2].copy_from_slice(&outputs);
        }
        names
    }

    /// Adds a switch on two wires, and gives its ways out. Two cards that have just met often meet again,
    /// and then one switch stands for both.
    fn join(&mut self, inputs: [Wire; 2], crossing: f32) -> [Wire; 2] {
        let [first, second] = inputs.map(|wire| Some((wire as usize).checked_sub(self.cards)? / 2));
        if let Some(earlier) = first.filter(|_| first == second) {
            let known = &mut self.switches[earlier].crossing;
            *known = *known * (1.0 - crossing) + crossing * (1.0 - *known);
            return inputs;
        }
        // Wires are numbered as they are made, so a wire also names the switch that it leaves.
        let outputs = (self.cards + 2 * self.switches.len()) as Wire;
        self.switches.push(Switch { inputs, crossing });
        [outputs, outputs + 1]
    }

    fn switch(&mut self, first: usize, second: usize, crossing: f32) {
        [self.ends[first], self.ends[second]] =
            self.join([self.ends[first], self.ends[second]], crossing);
    }

    /// Moves the wires at `positions` as `sources` says.
    fn rearrange(&mut self, positions: &Range<usize>, sources: &Cards) {
        let ends = &mut self.ends[positions.clone()];
        let mut before = [0; size_of::<Cards>()];
        before[..ends.len()].copy_from_slice(ends);
        ends.iter_mut().zip(sources).for_each(|(end, &source)| *end = before[usize::from(source)]);
    }

    /// Two neighbours with different labels are as likely to have each other's.
    fn switch_unlike_pairs(&mut self, top: usize, labels: &[usize], rng: &mut TrialRng) {
        // The pairs must not depend on the labels, but they may start at either of two places.
        let first = if labels.len() > 2 { below(2, rng) } else { 0 };
        for upper in (first..labels.len() - 1).step_by(2) {
            if labels[upper] != labels[upper + 1] {
                self.switch(top + upper, top + upper + 1, 0.5);
            }
        }
    }

    fn add(&mut self, Piece { positions, kind }: &Piece, rng: &mut TrialRng) {
        let (top, cards) = (positions.start, positions.len());
        let mut sources = IN_ORDER;
        match kind {
            Kind::Overhand { cut, chance } => {
                self.overhand(positions, *cut, f64::from(*chance) as f32, rng)
            }
            Kind::Packets(law) => {
                let labels = law.draw(cards, rng);
                // The labels belong to the positions after the step, so the switches come last.
                for (card, position) in law.sort(&labels).into_iter().enumerate() {
                    sources[position] = card as u8;
                }
                self.rearrange(positions, &sources);
                self.switch_unlike_pairs(top, &labels, rng);
            }
            Kind::Piles(law) => {
                let labels = law.draw(cards, rng);
                self.switch_unlike_pairs(top, &labels, rng);
                // Here they belong to the cards before the step, so the switches came first.
                for (position, card) in law.sort(&labels).into_iter().enumerate() {
                    sources[position] = card as u8;
                }
                self.rearrange(positions, &sources);
            }
            Kind::Hands(table) => {
                let pattern = table.draw(rng);
                let labels: Vec<usize> =
                    (0..cards).map(|position| (!pattern >> position & 1) as usize).collect();
                for (card, position) in Labels::plain(2).sort(&labels).into_iter().enumerate() {
                    sources[position] = card as u8;
                }
                self.rearrange(positions, &sources);
                // Between two cards of one hand, a pair's order changes nothing that the law sees.
                for above in (below(3, rng)..cards.saturating_sub(3)).step_by(3) {
                    if labels[above] == labels[above + 3] && labels[above + 1] != labels[above + 2]
                    {
                        self.switch(top + above + 1, top + above + 2, 0.5);
                    }
                }
            }
            Kind::Thorp(faro) => {
                // A perfect faro brings each pair together, and its coin is then a switch.
                self.rearrange(positions, &draw_sources(faro, cards, rng));
                (0..cards / 2)
                    .for_each(|pair| self.switch(top + 2 * pair, top + 2 * pair + 1, 0.5));
            }
            Kind::Swap(position) => {
                let first = position.unwrap_or_else(|| below(cards, rng));
                // Any other position. The swap of a card with itself is the switch that does not
                // cross.
                let second = (first + 1 + below(cards - 1, rng)) % cards;
                // A swap does nothing once in n times: that is half of the times that it is a switch.
                if rng.random_ratio(2, cards as u32) {
                    self.switch(top + first, top + second, 0.5);
                } else {
                    self.ends.swap(top + first, top + second);
                }
            }
            Kind::Drawn(step) => self.rearrange(positions, &draw_sources(step, cards, rng)),
        }
    }

    /// Reverses each packet and then the whole, which stacks the packets in reverse. From a cut, the
    /// gap two cards down is drawn first: if it is cut too, the gap between is left as a switch.
    fn overhand(
        &mut self,
        positions: &Range<usize>,
        cut: Bernoulli,
        chance: f32,
        rng: &mut TrialRng,
    ) {
        let bottom = positions.end;
        // There is always a cut above `start`, and no gap below it has been drawn.
        let mut start = positions.start;
        while start + 2 <= bottom {
            // Uncut, the pair is one packet and is reversed here. So it crosses with chance 1 − p.
            if start + 2 == bottom || cut.sample(rng) {
                self.switch(start, start + 1, 1.0 - chance);
                start += 2;
                continue;
            }
            // The gap two down is not cut. Draw the one that was passed over, and then go on to the
            // next cut.
            let mut end = start + 3;
            if cut.sample(rng) {
                start += 1;
            }
            while end < bottom && !cut.sample(rng) {
                end += 1;
            }
            self.ends[start..end].reverse();
            start = end;
        }
        self.ends[positions.clone()].reverse();
    }
}
