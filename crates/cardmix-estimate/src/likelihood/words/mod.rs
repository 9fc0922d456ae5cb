//! An order's likelihood by undoing the routine on a *word* of weighted copies of the cards.
//!
//! 1. The word starts as the final deck, each card with weight 1.
//! 2. To undo a riffle, write the word once for each packet, weighted by the packet's share. Each
//!    way to choose one copy of each card is then one way that the riffle could have gone.
//! 3. To undo a cut or a strip, draw the *marker* cards that begin its packets, and one copy of
//!    each. Cut the word before them, and reverse the order of the pieces.
//! 4. Sum the weights of the subsequences that spell the starting deck. That is the order's chance,
//!    exactly if nothing was drawn, and otherwise without bias.
//! 5. Where the law of the cuts cares how many cards lie above a marker, draw one of those
//!    subsequences, and weigh it by that law.

mod spelling;
mod stretch;
mod undo;
mod word;

use super::cards::{Cards, IN_ORDER, positions_in};
use super::cuts::Choice;
use super::hands::HandsTable;
use super::script::{OuterSteps, Script, different_steps};
use super::spans::Spans;
use super::start::Start;
use super::target::Target;
use super::{Forecast, Method};
use cardmix_core::counting::ln_factorial;
use cardmix_engine::Error;
use cardmix_engine::internal::{TrialRng, invalid};
use cardmix_shuffles::{Riffle, Step};
use rand::RngExt;
use spelling::Repeated;
use std::ops::Range;
use stretch::Finish;
use undo::{Direction, Packet, Undo};
use word::{Markers, Word};

pub(super) struct Words {
    cards: usize,
    outer_steps: OuterSteps,
    stretch: Range<usize>,
    direction: Direction,
    /// The different steps.
    undos: Vec<Option<Undo>>,
    /// Their indices in the order of undoing: those done on the word, and then the first riffles.
    written: Vec<usize>,
    first_riffles: Vec<usize>,
    finish: Finish,
    /// The first riffles as one, if the word is read for each packet.
    packets: Vec<Packet>,
    needs_spelling: bool,
    forecast: Forecast,
}

struct Workspace {
    /// The deck that the word began as.
    arrangement: Cards,
    word: Word,
    /// For each written step: the word's length before it was undone, and any markers.
    steps: Vec<(usize, Markers)>,
    record: Vec<(usize, f64)>,
}

impl Words {
    pub(super) fn new(script: &Script) -> Result<Self, Error> {
        let work = |words: &Self| words.forecast.noise * words.forecast.cost;
        [Direction::Backwards, Direction::Forwards]
            .into_iter()
            .filter_map(|direction| Self::in_direction(script, direction))
            .min_by(|a, b| work(a).total_cmp(&work(b)))
            .ok_or_else(|| {
                invalid("words need a plain, biased or Gilbreath riffle, an unriffle or a shelf machine")
            })
    }

    /// The words of the routine with every riffle of two packets made plain, and with only those
    /// riffles followed. The steps outside the stretch keep their own laws.
    pub(super) fn of_plain_hands(script: &Script) -> Option<Self> {
        let undo_of = |step: &Step| {
            if HandsTable::follows(step, script.cards) {
                return Undo::of(&Riffle::new().into(), script.cards, Direction::Backwards);
            }
            Undo::of(step, script.cards, Direction::Backwards)
                .filter(|undo| matches!(undo, Undo::Restack(_)))
        };
        Self::with_undos(script, Direction::Backwards, &undo_of, &[Finish::Reading])
    }

    /// The steps that are undone, where that is done backwards.
    pub(super) fn stretch(&self) -> Range<usize> {
        self.stretch.clone()
    }

    fn in_direction(script: &Script, direction: Direction) -> Option<Self> {
        let undo_of = |step: &Step| Undo::of(step, script.cards, direction);
        Self::with_undos(script, direction, &undo_of, &[Finish::Reading, Finish::Doubling])
    }

    fn with_undos(
        script: &Script,
        direction: Direction,
        undo_of: &dyn Fn(&Step) -> Option<Undo>,
        finishes: &[Finish],
    ) -> Option<Self> {
        let (steps, mut indices) = different_steps(&script.steps);
        if direction == Direction::Forwards {
            indices.reverse();
        }
        let undos: Vec<_> = steps.into_iter().map(undo_of).collect();
        let in_order: Vec<_> = indices.iter().map(|&index| undos[index].as_ref()).collect();
        let stretch = stretch::choose(script.cards, &in_order, finishes)?;

        let outer_steps = script.outer_steps(match direction {
            Direction::Backwards => stretch.steps.clone(),
            Direction::Forwards => {
                indices.len() - stretch.steps.end..indices.len() - stretch.steps.start
            }
        });
        let mut written: Vec<usize> =
            indices[stretch.steps.clone()].iter().rev().copied().collect();
        let is_restack = |&index: &usize| matches!(undos[index], Some(Undo::Restack(_)));
        let first_riffles =
            written.split_off(written.iter().rposition(is_restack).map_or(0, |last| last + 1));
        let is_weighed = |&index: &usize| matches!(&undos[index], Some(Undo::Restack(restack)) if matches!(restack.law.choice, Choice::Gaps(_) | Choice::Aimed(_)));
        let mut words = Self {
            cards: script.cards,
            outer_steps,
            stretch: stretch.steps,
            direction,
            needs_spelling: written.iter().any(is_weighed),
            undos,
            written,
            first_riffles,
            finish: stretch.finish,
            packets: Vec::new(),
            forecast: stretch.forecast,
        };
        if words.finish == Finish::Reading {
            words.packets = words.joined_packets();
        }
        Some(words)
    }

    /// Each letter's weight is held times this, the n-th root of n!, so that the sum is L itself
    /// and stays within the range of floats on the way.
    fn scale(&self) -> f64 {
        libm::exp(ln_factorial(self.cards) / self.cards as f64)
    }

    fn first_packets(&self) -> impl Iterator<Item = &[Packet]> {
        self.first_riffles.iter().filter_map(|&index| match &self.undos[index] {
            Some(Undo::Riffle(packets)) => Some(&packets[..]),
            _ => None,
        })
    }

    fn joined_packets(&self) -> Vec<Packet> {
        let mut joined = vec![Packet { weight: self.scale(), is_reversed: false }];
        for packets in self.first_packets() {
            let inner = std::mem::take(&mut joined);
            for outer in packets {
                let start = joined.len();
                joined.extend(inner.iter().map(|inner| Packet {
                    weight: inner.weight * outer.weight,
                    is_reversed: inner.is_reversed != outer.is_reversed,
                }));
                if outer.is_reversed {
                    joined[start..].reverse();
                }
            }
        }
        joined
    }

    /// Steps 1 to 3. Gives the factor that the markers bring.
    fn write(&self, target: &Target, space: &mut Workspace, rng: &mut TrialRng) -> f64 {
        let arrangement = self.outer_steps.draw(target, rng);
        space.arrangement = arrangement;
        match self.direction {
            Direction::Backwards => space.word.restart(&arrangement[..self.cards]),
            Direction::Forwards => {
                space.word.restart(&positions_in(&arrangement[..self.cards])[..self.cards])
            }
        }
        let mut factor = 1.0;
        for (&index, (length, markers)) in self.written.iter().zip(&mut space.steps) {
            *length = space.word.letters.len();
            match &self.undos[index] {
                Some(Undo::Riffle(packets)) => space.word.undo_riffle(packets),
                Some(Undo::Restack(restack)) => {
                    factor *= space.word.undo_restack(restack, markers, rng)
                }
                None => {}
            }
            if factor == 0.0 {
                break;
            }
        }
        factor
    }

    fn repeated<'a>(&'a self, word: &'a Word) -> Repeated<'a> {
        Repeated { letters: &word.letters, packets: &self.packets, cards: self.cards }
    }

    /// Step 4.
    fn spell(&self, word: &Word) -> f64 {
        if self.finish == Finish::Reading {
            return self.repeated(word).total();
        }
        let scale = self.scale();
        let letters =
            word.letters.iter().map(|letter| (usize::from(letter.card), letter.weight * scale));
        let undo = |spans: Spans<f64>, packets: &[Packet]| {
            spans.undo_riffle(&packets[0].weight, &packets[1].weight)
        };
        self.first_packets().fold(Spans::of_word(self.cards, letters), undo).whole()
    }

    /// Step 5. Gives the factor that the cuts bring, and the spelling as the choices that it makes.
    fn weigh_a_spelling(&self, space: &mut Workspace, rng: &mut TrialRng) -> (f64, Start) {
        let mut start = Start {
            arrangement: space.arrangement,
            labels: [0; size_of::<Cards>()],
            edges: Vec::new(),
        };
        let mut chosen = self.repeated(&space.word).draw(&mut space.record, rng);
        let mut unfold = |chosen: &mut [usize], packets: &[Packet], length: usize| {
            for (letter, label) in chosen.iter_mut().zip(&mut start.labels) {
                let (packet, within) = (*letter / length, *letter % length);
                *letter = if packets[packet].is_reversed { length - 1 - within } else { within };
                *label = *label * packets.len() as u32 + packet as u32;
            }
        };
        unfold(&mut chosen, &self.packets, space.word.letters.len());
        let mut factor = 1.0;
        for (&index, (length, markers)) in self.written.iter().zip(&space.steps).rev() {
            match &self.undos[index] {
                Some(Undo::Riffle(packets)) => unfold(&mut chosen, packets, *length),
                Some(Undo::Restack(restack)) => {
                    let edges = markers.trace(self.cards, *length, &mut chosen);
                    factor *= restack.factor(edges, markers.indices.len());
                    start.edges.insert(0, edges);
                }
                None => {}
            }
        }
        (factor, start)
    }

    /// Calls `take` with each sample that is not 0, and the room that holds its word.
    fn each_sample(
        &self,
        target: &Target,
        samples: u64,
        rng: &mut TrialRng,
        take: &mut dyn FnMut(f64, &mut Workspace, &mut TrialRng),
    ) {
        let mut space = Workspace {
            arrangement: IN_ORDER,
            word: Word::default(),
            steps: vec![Default::default(); self.written.len()],
            record: Vec::new(),
        };
        for _ in 0..samples {
            let factor = self.write(target, &mut space, rng);
            let total = if factor > 0.0 { factor * self.spell(&space.word) } else { 0.0 };
            if total > 0.0 {
                take(total, &mut space, rng);
            }
        }
    }

    /// An estimate of L from this many samples, and one way to make the order, drawn from among
    /// them by weight. Nothing if the estimate is 0.
    pub(super) fn draw_start(
        &self,
        target: &Target,
        samples: u64,
        rng: &mut TrialRng,
    ) -> Option<(f64, Start)> {
        let mut roulette = Roulette::default();
        let mut sum = 0.0;
        let mut chosen = None;
        self.each_sample(target, samples, rng, &mut |total, space, rng| {
            let (spellings, each) = roulette.spin(total, rng);
            for _ in 0..spellings {
                let (factor, start) = self.weigh_a_spelling(space, rng);
                sum += each * factor;
                if rng.random::<f64>() * sum < each * factor {
                    chosen = Some(start);
                }
            }
        });
        Some((sum / samples as f64, chosen?))
    }
}

/// The most spellings of one word. Beyond a few, the word's own luck outweighs theirs.
const MOST_SPELLINGS: f64 = 8.0;

/// Gives each sample spellings in proportion to its total. Most are far below the mean so far, and
/// get one only by chance; what they then count for makes up for that, so there is no bias.
#[derive(Default)]
struct Roulette {
    sum: f64,
    count: f64,
}

impl Roulette {
    /// The number of spellings, and what each counts for.
    fn spin(&mut self, total: f64, rng: &mut TrialRng) -> (u32, f64) {
        self.sum += total;
        self.count += 1.0;
        let due = (total * self.count / self.sum).min(MOST_SPELLINGS);
        if due < 1.0 {
            return (u32::from(rng.random::<f64>() < due), total / due);
        }
        (due as u32, total / due.floor())
    }
}

impl Method for Words {
    fn ratio(&self, target: &Target, effort: u64, rng: &mut TrialRng) -> f64 {
        if self.needs_spelling {
            return self.draw_start(target, effort, rng).map_or(0.0, |(ratio, _)| ratio);
        }
        let mut sum = 0.0;
        self.each_sample(target, effort, rng, &mut |total, _, _| sum += total);
        sum / effort as f64
    }

    fn forecast(&self) -> Forecast {
        self.forecast
    }
}
