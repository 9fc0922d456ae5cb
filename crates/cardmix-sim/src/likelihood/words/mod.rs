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

use super::cuts::Choice;
use super::script::{Frame, Script, positions_in};
use super::spans::Spans;
use super::target::Target;
use super::{Method, Outlook};
use crate::Error;
use crate::engine::TrialRng;
use cardmix_distance::internal::ln_factorial;
use cardmix_shuffles::Step;
use rand::RngExt;
use spelling::Repeated;
use stretch::Finish;
use undo::{Direction, Packet, Undo};
use word::{Markers, Word};

pub(super) struct Words {
    cards: usize,
    frame: Frame,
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
    outlook: Outlook,
}

#[derive(Default)]
struct Workspace {
    word: Word,
    /// For each written step: the word's length before it was undone, and any markers.
    steps: Vec<(usize, Markers)>,
    record: Vec<(usize, f64)>,
}

impl Words {
    pub(super) fn new(script: &Script) -> Result<Self, Error> {
        let work = |words: &Self| words.outlook.noise * words.outlook.cost;
        [Direction::Backwards, Direction::Forwards]
            .into_iter()
            .filter_map(|direction| Self::in_direction(script, direction))
            .min_by(|a, b| work(a).total_cmp(&work(b)))
            .ok_or_else(|| {
                Error::invalid("words need a plain, biased or Gilbreath riffle, an unriffle or a shelf machine")
            })
    }

    fn in_direction(script: &Script, direction: Direction) -> Option<Self> {
        let mut steps: Vec<&Step> = Vec::new();
        let mut indices = Vec::new();
        for step in &script.steps {
            if !steps.contains(&step) {
                steps.push(step);
            }
            indices.extend(steps.iter().position(|known| *known == step));
        }
        if direction == Direction::Forwards {
            indices.reverse();
        }
        let undos: Vec<_> =
            steps.iter().map(|step| Undo::of(step, script.cards, direction)).collect();
        let in_order: Vec<_> = indices.iter().map(|&index| undos[index].as_ref()).collect();
        let stretch = stretch::choose(script.cards, &in_order)?;

        let frame = script.frame(match direction {
            Direction::Backwards => stretch.steps.clone(),
            Direction::Forwards => {
                indices.len() - stretch.steps.end..indices.len() - stretch.steps.start
            }
        });
        let mut written: Vec<usize> = indices[stretch.steps].iter().rev().copied().collect();
        let is_restack = |&index: &usize| matches!(undos[index], Some(Undo::Restack(_)));
        let first_riffles =
            written.split_off(written.iter().rposition(is_restack).map_or(0, |last| last + 1));
        let is_weighed = |&index: &usize| matches!(&undos[index], Some(Undo::Restack(restack)) if matches!(restack.law.choice, Choice::Gaps(_) | Choice::Aimed(_)));
        let mut words = Self {
            cards: script.cards,
            frame,
            direction,
            needs_spelling: written.iter().any(is_weighed),
            undos,
            written,
            first_riffles,
            finish: stretch.finish,
            packets: Vec::new(),
            outlook: stretch.outlook,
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
    fn write(&self, target: &Target, room: &mut Workspace, rng: &mut TrialRng) -> f64 {
        let arrangement = self.frame.draw(target, rng);
        match self.direction {
            Direction::Backwards => room.word.restart(&arrangement[..self.cards]),
            Direction::Forwards => {
                room.word.restart(&positions_in(&arrangement[..self.cards])[..self.cards])
            }
        }
        let mut factor = 1.0;
        for (&index, (length, markers)) in self.written.iter().zip(&mut room.steps) {
            *length = room.word.letters.len();
            match &self.undos[index] {
                Some(Undo::Riffle(packets)) => room.word.undo_riffle(packets),
                Some(Undo::Restack(restack)) => {
                    factor *= room.word.undo_restack(restack, markers, rng)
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

    /// Step 5.
    fn weigh_a_spelling(&self, room: &mut Workspace, rng: &mut TrialRng) -> f64 {
        let mut chosen = self.repeated(&room.word).draw(&mut room.record, rng);
        let mut factor = 1.0;
        for (&index, (length, markers)) in self.written.iter().zip(&room.steps).rev() {
            match &self.undos[index] {
                Some(Undo::Riffle(packets)) => {
                    for letter in &mut chosen {
                        let (packet, within) = (*letter / length, *letter % length);
                        *letter =
                            if packets[packet].is_reversed { length - 1 - within } else { within };
                    }
                }
                Some(Undo::Restack(restack)) => {
                    factor *= markers.trace(restack, *length, &mut chosen)
                }
                None => {}
            }
        }
        factor
    }
}

impl Method for Words {
    fn ratio(&self, target: &Target, effort: u64, rng: &mut TrialRng) -> f64 {
        let mut room = Workspace::default();
        room.steps.resize(self.written.len(), Default::default());
        let mut sum = 0.0;
        let mut sum_of_totals = 0.0;
        for sample in 0..effort {
            let factor = self.write(target, &mut room, rng);
            let total = if factor > 0.0 { factor * self.spell(&room.word) } else { 0.0 };
            if !self.needs_spelling || total == 0.0 {
                sum += total;
                continue;
            }
            // Most totals are far below their mean, and not worth a spelling. One of those is kept
            // with the chance that raises it to the mean so far, which leaves no bias.
            let raised = total.max(sum_of_totals / sample.max(1) as f64);
            sum_of_totals += total;
            if rng.random::<f64>() * raised < total {
                sum += raised * self.weigh_a_spelling(&mut room, rng);
            }
        }
        sum / effort as f64
    }

    fn outlook(&self) -> Outlook {
        self.outlook
    }
}
