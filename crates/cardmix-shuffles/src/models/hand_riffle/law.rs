//! The chance of each word of a [`HandRiffle`].
//!
//! It is the chain's chance of the word, times a *tilt* that depends only on the cut and the two
//! ends: the chance that the settings give those features, over the chance that the chain does.

use super::{HandRiffle, Hands, SetEnds};
use crate::bell::afford_exact;
use crate::description::{Action, Describe, HandRule, PacketRule};
use crate::limits::MAX_SPREAD_CARDS;
use crate::mechanics::{
    Builder, Matrix, Plan, Unreduced, Weight, WideWeight, riffle_words, shifted,
};
use crate::{BiasedRiffle, Chance, Error, Packets, Step};
use cardmix_core::counting::{binomial, power};
use cardmix_core::wide::WideFloat;
use cardmix_perm::Permutation;
use num_rational::BigRational;
use num_traits::Zero;

/// The packets, as indices: `false` for the bottom one, and `true` for the top one.
const HANDS: [bool; 2] = [false, true];

/// Every value of (`top_first`, `top_last`), in the order of [`Class::index`].
const ENDS: [(bool, bool); 4] = [(false, false), (false, true), (true, false), (true, true)];

/// The words that share a tilt.
#[derive(Debug, Clone, Copy)]
struct Class {
    cut: usize,
    top_first: bool,
    top_last: bool,
}

impl Class {
    /// Its place in a list of every class, by cut and then by ends.
    fn index(self) -> usize {
        ENDS.len() * self.cut + 2 * usize::from(self.top_first) + usize::from(self.top_last)
    }

    /// The runs of the bottom and of the top packet in its words with so many changes of hand, if
    /// it has such words.
    fn runs(self, cards: usize, changes: usize) -> Option<[usize; 2]> {
        if changes >= cards || changes.is_multiple_of(2) != (self.top_first == self.top_last) {
            return None;
        }
        let top_runs = (changes + 1 + usize::from(self.top_first)) / 2;
        let bottom_runs = changes + 1 - top_runs;
        let fits = |runs: usize, packet: usize| runs <= packet && (runs > 0 || packet == 0);
        let possible = fits(top_runs, self.cut) && fits(bottom_runs, cards.checked_sub(self.cut)?);
        possible.then_some([bottom_runs, top_runs])
    }

    /// How often each hand follows each, in the order of [`ENDS`], in a word with these runs.
    fn transitions(self, cards: usize, [bottom_runs, top_runs]: [usize; 2]) -> [usize; 4] {
        [
            cards - self.cut - bottom_runs,
            bottom_runs - usize::from(!self.top_last),
            top_runs - usize::from(self.top_last),
            self.cut - top_runs,
        ]
    }
}

/// The chain, as weights.
struct Chain<W> {
    /// The chance of each first hand.
    start: [W; 2],
    /// The chance that each hand follows each, in the order of [`ENDS`].
    steps: [W; 4],
}

impl<W: WideWeight> Chain<W> {
    fn new(hands: &Hands) -> Self {
        let mut steps = ENDS.map(|(last, next)| W::of(hands.next(Some(last), next)));
        W::share_denominator(&mut steps);
        Self { start: HANDS.map(|top| W::of(hands.next(None, top))), steps }
    }

    fn step(&self, last: bool, next: bool) -> &W {
        &self.steps[2 * usize::from(last) + usize::from(next)]
    }

    /// The chance of one word of `class` with these runs.
    fn word(&self, cards: usize, class: Class, runs: [usize; 2]) -> W {
        let mut chance = self.start[usize::from(class.top_first)].clone();
        for (step, count) in self.steps.iter().zip(class.transitions(cards, runs)) {
            chance = chance.mul(&step.pow(count));
        }
        chance
    }

    /// The chance of all the words of `class`, in O(n).
    fn class(&self, cards: usize, class: Class) -> W {
        let Some(fewest) = (0..=2).find_map(|changes| class.runs(cards, changes)) else {
            return W::zero();
        };
        let packets = [cards - class.cut, class.cut];
        // A packet of p cards falls into r runs in C(p−1, r−1) ways, and here r is at most 2.
        let ways = |hand: usize| W::whole(if fewest[hand] == 2 { packets[hand] - 1 } else { 1 });
        let first_term = self.word(cards, class, fewest).mul(&ways(0)).mul(&ways(1));

        // Each later term has one more run of each packet. Horner's rule sums their ratios.
        let stays = self.step(false, false).mul(self.step(true, true));
        let odds = self.step(false, true).mul(self.step(true, false)).div(&stays);
        let mut sum = W::whole(1);
        for extra in (0..(packets[0] - fewest[0]).min(packets[1] - fewest[1])).rev() {
            sum = sum.mul(&odds);
            for (packet, least) in packets.into_iter().zip(fewest) {
                let runs = least + extra;
                sum = sum.mul(&W::whole(packet - runs)).div(&W::whole(runs));
            }
            sum.add(&W::whole(1));
        }
        first_term.mul(&sum)
    }

    /// The chance of these ends, whatever the cut.
    fn ends(&self, cards: usize, top_first: bool, top_last: bool) -> W {
        let mut law = [W::zero(), W::zero()];
        law[usize::from(top_first)] = self.start[usize::from(top_first)].clone();
        for _ in 1..cards {
            law = HANDS.map(|next| {
                let mut chance = law[0].mul(self.step(false, next));
                chance.add(&law[1].mul(self.step(true, next)));
                chance
            });
        }
        law[usize::from(top_last)].clone()
    }
}

impl HandRiffle {
    /// The tilts of the words with these ends, for each of `cuts`.
    fn tilts_by_cut<W: WideWeight>(
        &self,
        cards: usize,
        (top_first, top_last): (bool, bool),
        cuts: std::ops::RangeInclusive<usize>,
    ) -> Vec<W> {
        let chain = Chain::<W>::new(&self.chain);
        let ends = SetEnds {
            top_first: self.top.map(|_| top_first),
            top_last: self.bottom.map(|_| top_last),
        };
        let chance = |setting: Option<Chance>, stays: bool| match setting {
            Some(chance) => W::of(if stays { chance } else { chance.complement() }),
            None => W::whole(1),
        };
        let of_ends = chance(self.top, top_first).mul(&chance(self.bottom, !top_last));
        // The chain's chance of the features that are set sums over the ends that are not.
        let summed = |term: &dyn Fn(bool, bool) -> W| {
            let mut sum = W::zero();
            for (first, last) in ENDS.into_iter().filter(|&(first, last)| ends.allow(first, last)) {
                sum.add(&term(first, last));
            }
            sum
        };
        let Some(spread) = self.spread else {
            let tilt = of_ends.div(&summed(&|first, last| chain.ends(cards, first, last)));
            return cuts.map(|_| tilt.clone()).collect();
        };
        let bell = self.cuts(cards, spread, ends);
        let of_cuts = bell.law::<W>();
        let tilt = |cut: usize| {
            if !bell.places().contains(&cut) {
                return W::zero();
            }
            let by_chain = summed(&|top_first, top_last| {
                chain.class(cards, Class { cut, top_first, top_last })
            });
            of_ends.mul(&of_cuts[cut - bell.places().start()]).div(&by_chain)
        };
        cuts.map(tilt).collect()
    }

    /// The tilt of every class, by its index. O(n²).
    fn tilts<W: WideWeight>(&self, cards: usize) -> Vec<W> {
        let by_ends = ENDS.map(|ends| self.tilts_by_cut::<W>(cards, ends, 0..=cards));
        (0..=cards).flat_map(|cut| by_ends.iter().map(move |tilts| tilts[cut].clone())).collect()
    }

    /// About the bits of an exact result that sums the words of so many cuts.
    fn exact_bits(&self, cards: usize, cuts: usize) -> u64 {
        let step_bits = Chain::<Unreduced>::new(&self.chain).steps[0].bits() as u64;
        let free = SetEnds { top_first: None, top_last: None };
        // With a spread, each cut brings a denominator of its own.
        match self.spread {
            Some(spread) => {
                let class_bits = cards as u64 * (2 * step_bits + u64::from(cards.ilog2()));
                cuts as u64 * class_bits + self.cuts(cards, spread, free).bits()
            }
            None => cards as u64 * step_bits,
        }
    }

    pub(super) fn exact_chance(&self, permutation: &Permutation) -> Result<BigRational, Error> {
        let cards = permutation.len();
        let words: Vec<Vec<bool>> = riffle_words(permutation).take(MAX_SPREAD_CARDS + 1).collect();
        if words.is_empty() {
            return Ok(BigRational::zero());
        }
        afford_exact(cards, || self.exact_bits(cards, words.len()))?;
        // Every cut gives the identity. Any other order has one word.
        let every_tilt = (words.len() > 1).then(|| self.tilts::<Unreduced>(cards));
        let chain = Chain::<Unreduced>::new(&self.chain);
        let mut sum = Unreduced::zero();
        for word in words {
            let cut = word.iter().filter(|&&top| top).count();
            let class = Class { cut, top_first: word[0], top_last: word[cards - 1] };
            let changes = word.windows(2).filter(|pair| pair[0] != pair[1]).count();
            let runs = class.runs(cards, changes).expect("the word is one of its class");
            let tilt = match &every_tilt {
                Some(tilts) => tilts[class.index()].clone(),
                None => self.tilts_by_cut(cards, (word[0], class.top_last), cut..=cut).remove(0),
            };
            sum.add(&chain.word(cards, class, runs).mul(&tilt));
        }
        Ok(sum.reduced())
    }

    /// The one-card matrix, in O(n²) operations.
    pub(super) fn wide_matrix<W: WideWeight>(&self, cards: usize) -> Result<Matrix<W>, Error> {
        let chain = Chain::<W>::new(&self.chain);
        let is_exact = chain.steps[0].bits() > 0.0;
        if is_exact {
            afford_exact(cards, || self.exact_bits(cards, cards + 1))?;
        }
        let mut tilts = self.tilts::<W>(cards);
        W::share_denominator(&mut tilts);
        let bits = tilts[0].bits() + cards as f64 * chain.steps[0].bits();
        W::afford(4.0 * (cards as f64).powi(2), bits)?;

        let mut matrix = Matrix::zero(cards);
        for hand in HANDS {
            for start in HANDS {
                Reading { cards, chain: &chain, hand, start }.add_to(&mut matrix, &tilts);
            }
        }
        Ok(matrix)
    }

    /// Built backwards, as for the other riffles, by pulling the top packet out card by card. The
    /// tilt is the weight of the last edge.
    pub(super) fn word_plan(&self, cards: usize) -> Plan {
        #[derive(Clone, Copy, PartialEq, Eq, Hash)]
        enum Node {
            Start,
            /// So many positions are read, and they make a word of this cut and these ends.
            Read(usize, usize, (bool, bool)),
            End,
        }
        let tilts = self.tilts::<Unreduced>(cards);
        let mut plan = Builder::new(cards, Node::Start, Node::End);
        // One first hand is finished before the other is begun, which halves the live nodes.
        for top_first in HANDS {
            let one_read = Node::Read(1, usize::from(top_first), (top_first, top_first));
            plan.link(Node::Start, one_read, self.chain.next(None, top_first).into());
            for (position, taken) in (1..=cards).flat_map(|p| (0..=p).map(move |taken| (p, taken)))
            {
                for top_last in HANDS {
                    let here = Node::Read(position, taken, (top_first, top_last));
                    if position == cards {
                        let tilt = &tilts[Class { cut: taken, top_first, top_last }.index()];
                        plan.link(here, Node::End, tilt.clone().reduced());
                        continue;
                    }
                    let chance = |top| self.chain.next(Some(top_last), top).into();
                    let passed = Node::Read(position + 1, taken, (top_first, false));
                    let pulled = Node::Read(position + 1, taken + 1, (top_first, true));
                    plan.link(here, passed, chance(false));
                    plan.edge(here, pulled, chance(true), shifted(cards, position, taken));
                }
            }
        }
        plan.finish().inverse()
    }
}

/// The words that begin with `start`, read for the cards of one packet: from the top for the top
/// packet, and from the bottom for the other. The chain is the same either way, and the j-th
/// position that the packet fills gets its j-th card.
struct Reading<'a, W> {
    cards: usize,
    chain: &'a Chain<W>,
    hand: bool,
    start: bool,
}

impl<W: WideWeight> Reading<'_, W> {
    /// By position, cards given by the packet so far, and latest hand: the weight of all the ways
    /// to finish the word, tilt included.
    fn onward(&self, tilts: &[W]) -> Vec<Vec<[W; 2]>> {
        let tilt = |given: usize, end: bool| {
            let class = if self.hand {
                Class { cut: given, top_first: self.start, top_last: end }
            } else {
                Class { cut: self.cards - given, top_first: end, top_last: self.start }
            };
            tilts[class.index()].clone()
        };
        let mut onward = vec![Vec::new(); self.cards];
        onward[self.cards - 1] =
            (0..=self.cards).map(|given| HANDS.map(|end| tilt(given, end))).collect();
        for position in (0..self.cards - 1).rev() {
            let later = &onward[position + 1];
            let finishes = |given: usize, last: bool| {
                let mut sum = W::zero();
                for next in HANDS {
                    let rest = &later[given + usize::from(next == self.hand)][usize::from(next)];
                    sum.add(&rest.mul(self.chain.step(last, next)));
                }
                sum
            };
            onward[position] =
                (0..=position + 1).map(|given| HANDS.map(|last| finishes(given, last))).collect();
        }
        onward
    }

    fn add_to(&self, matrix: &mut Matrix<W>, tilts: &[W]) {
        let place = |index: usize| if self.hand { index } else { self.cards - 1 - index };
        let own = usize::from(self.hand);
        // The chain's chance of the words so far, indexed as each row of `onward`.
        let mut so_far = vec![[W::zero(), W::zero()]; 2];
        so_far[usize::from(self.start == self.hand)][usize::from(self.start)] =
            self.chain.start[usize::from(self.start)].clone();
        for (position, onward) in self.onward(tilts).iter().enumerate() {
            for given in 1..=position + 1 {
                let chance = so_far[given][own].mul(&onward[given][own]);
                matrix.add(place(given - 1), place(position), &chance);
            }
            let mut later = vec![[W::zero(), W::zero()]; position + 3];
            for (given, state) in so_far.iter().enumerate() {
                for (last, next) in ENDS {
                    let chance = state[usize::from(last)].mul(self.chain.step(last, next));
                    later[given + usize::from(next == self.hand)][usize::from(next)].add(&chance);
                }
            }
            so_far = later;
        }
    }
}

/// The law of the word of any riffle that keeps the order of two packets, in floats.
#[derive(Debug, Clone)]
pub struct HandsLaw {
    cards: usize,
    ln_start: [f64; 2],
    ln_steps: [f64; 4],
    /// By the index of the class.
    ln_tilts: Vec<f64>,
}

impl HandsLaw {
    /// The law for a plain, biased, fixed-cut, neat or hand riffle or a mash that fits `cards`
    /// cards, of which there are 2 to [`MAX_SPREAD_CARDS`]. O(n²).
    pub fn of(step: &Step, cards: usize) -> Option<Self> {
        if !(2..=MAX_SPREAD_CARDS).contains(&cards) {
            return None;
        }
        let fair = BiasedRiffle::new(Chance::HALF).hands();
        let untilted = vec![WideFloat::whole(1); ENDS.len() * (cards + 1)];
        let (hands, tilts) = match step.action() {
            Action::Riffle(PacketRule::Equal(packets)) if packets == Packets::TWO => {
                (fair, untilted)
            }
            Action::Riffle(PacketRule::Biased(bias)) => (BiasedRiffle::new(bias).hands(), untilted),
            Action::Hands(HandRule::Chain(riffle)) => (riffle.hands(), untilted),
            Action::Hands(HandRule::Real(riffle)) => (riffle.chain, riffle.tilts(cards)),
            Action::Hands(HandRule::CutAt(cut)) if cut <= cards => {
                let tilt = WideFloat::ratio(power(2u32, cards), binomial(cards, cut));
                let mut tilts = vec![WideFloat::zero(); untilted.len()];
                tilts[ENDS.len() * cut..][..ENDS.len()].fill(tilt);
                (fair, tilts)
            }
            _ => return None,
        };
        let chain = Chain::<WideFloat>::new(&hands);
        Some(Self {
            cards,
            ln_start: chain.start.map(WideFloat::ln),
            ln_steps: chain.steps.map(WideFloat::ln),
            ln_tilts: tilts.into_iter().map(WideFloat::ln).collect(),
        })
    }

    /// ln of the chance of one word in which the top packet fills `cut` positions, the hand changes
    /// `changes` times, and the top packet fills the first and the last position or not. It is −∞ if
    /// no word is like that. O(1).
    pub fn ln_chance(&self, cut: usize, changes: usize, top_first: bool, top_last: bool) -> f64 {
        let class = Class { cut, top_first, top_last };
        let Some(runs) = class.runs(self.cards, changes) else {
            return f64::NEG_INFINITY;
        };
        let mut sum = self.ln_start[usize::from(top_first)] + self.ln_tilts[class.index()];
        for (ln_step, count) in self.ln_steps.iter().zip(class.transitions(self.cards, runs)) {
            // An impossible step does no harm unless it is taken.
            if count > 0 {
                sum += count as f64 * ln_step;
            }
        }
        sum
    }
}
