//! A routine with its repeats written out, and the stretch of it that an estimator follows.

use super::cards::{Cards, IN_ORDER, positions_in};
use super::target::Target;
use super::{MAX_CARDS, MAX_STEPS};
use cardmix_engine::Error;
use cardmix_engine::internal::{TrialRng, invalid, within};
use cardmix_shuffles::internal::{Action, Describe, PacketRule};
use cardmix_shuffles::{Packets, Riffle, Routine, Shuffle, Step, Unriffle};
use std::collections::HashMap;
use std::ops::Range;

/// The work of drawing a step of a small deck, in nanoseconds.
pub(super) const DRAW_COST: f64 = 70.0;

/// Every step in order. A riffle of 2ᵏ·m packets is written as k plain riffles and one of m.
pub(super) struct Script {
    pub(super) cards: usize,
    pub(super) steps: Vec<Step>,
}

impl Script {
    pub(super) fn new(cards: usize, routine: &Routine, times: u64) -> Result<Self, Error> {
        const INSTEAD: &str = "settle for a lower bound on the distance";
        within("cards for an estimate of likelihood", cards, MAX_CARDS, INSTEAD)?;
        routine.check(cards)?;
        if cards < 2 {
            return Err(invalid("fewer than 2 cards have one order, which needs no estimate"));
        }
        let check_steps = |steps: u64| {
            within("steps for an estimate of likelihood", steps, MAX_STEPS, "use fewer repeats")
        };
        let routine = routine.simplified();
        // This also counts the steps within parts, which are not written out here.
        check_steps(routine.step_count().saturating_mul(times.max(1)))?;
        let mut pass = Vec::new();
        for step in routine.steps() {
            write_out(step, &mut pass)?;
            check_steps(pass.len() as u64)?;
        }
        let length = times.saturating_mul(pass.len() as u64);
        check_steps(length)?;
        Ok(Self { cards, steps: pass.iter().cycle().take(length as usize).cloned().collect() })
    }

    /// `test` of each step in turn, which is asked only once of each different one.
    pub(super) fn classify(&self, test: impl Fn(&Step) -> bool) -> Vec<bool> {
        let (different, order) = different_steps(&self.steps);
        let answers: Vec<bool> = different.into_iter().map(test).collect();
        order.into_iter().map(|index| answers[index]).collect()
    }

    /// The steps outside `stretch`.
    pub(super) fn outer_steps(&self, stretch: Range<usize>) -> OuterSteps {
        OuterSteps {
            cards: self.cards,
            before: self.steps[..stretch.start].to_vec(),
            after: self.steps[stretch.end..].to_vec(),
        }
    }
}

/// The different steps, and the index among them of each step in turn.
pub(super) fn different_steps(steps: &[Step]) -> (Vec<&Step>, Vec<usize>) {
    let mut different = Vec::new();
    let mut indices = HashMap::new();
    let index_of = |step| {
        *indices.entry(step).or_insert_with(|| {
            different.push(step);
            different.len() - 1
        })
    };
    let order = steps.iter().map(index_of).collect();
    (different, order)
}

fn write_out(step: &Step, steps: &mut Vec<Step>) -> Result<(), Error> {
    let (packets, of_packets): (Packets, fn(Packets) -> Step) = match step.action() {
        Action::Riffle(PacketRule::Equal(packets)) => {
            (packets, |packets| Riffle::with_packets(packets).into())
        }
        Action::Piles(PacketRule::Equal(packets)) => {
            (packets, |packets| Unriffle::with_packets(packets).into())
        }
        _ => {
            steps.push(step.clone());
            return Ok(());
        }
    };
    let doublings = packets.count().trailing_zeros().unwrap_or(0);
    steps.extend(std::iter::repeat_n(of_packets(Packets::from_riffles(1)?), doublings as usize));
    let odd = Packets::new(packets.count() >> doublings)?;
    if odd.log2() > 0.0 {
        steps.push(of_packets(odd));
    }
    Ok(())
}

/// One draw of `step`: for each position afterwards, the position that its card came from.
pub(super) fn draw_sources(step: &Step, cards: usize, rng: &mut TrialRng) -> Cards {
    let mut sources = IN_ORDER;
    step.shuffle(&mut sources[..cards], rng);
    sources
}

/// The steps before and after a stretch. An order's L is the mean, over draws of these, of the
/// stretch's own L for what is then left for it to do.
pub(super) struct OuterSteps {
    cards: usize,
    before: Vec<Step>,
    after: Vec<Step>,
}

impl OuterSteps {
    /// The number of steps that are drawn.
    pub(super) fn len(&self) -> usize {
        self.before.len() + self.after.len()
    }

    /// The arrangement that the stretch must make of the cards as it finds them.
    pub(super) fn draw(&self, target: &Target, rng: &mut TrialRng) -> Cards {
        let wanted = target.draw(rng);
        if self.len() == 0 {
            return wanted;
        }
        let mut sources_of = |steps: &[Step]| {
            let mut sources = IN_ORDER;
            steps.iter().for_each(|step| step.shuffle(&mut sources[..self.cards], rng));
            sources
        };
        let found_at = positions_in(&sources_of(&self.before)[..self.cards]);
        let left_at = sources_of(&self.after);
        // Number the cards as the first steps leave them, and take the last steps back.
        let mut arrangement = IN_ORDER;
        for (&card, &position) in wanted[..self.cards].iter().zip(&left_at) {
            arrangement[usize::from(position)] = found_at[usize::from(card)];
        }
        arrangement
    }
}
