use super::{Item, Routine, Step};
use crate::description::{Action, Cuts, Describe, HandRule, PacketRule};
use crate::{Cut, FisherYates, Overhand, Packets, Part, Parts, Riffle, Shelf, Unriffle};

impl Routine {
    /// A routine with the same law on every deck that this one fits, with equivalent steps
    /// collapsed. Its seeded output may differ.
    ///
    /// Successive riffles become one, as do unriffles and passes of shelf machines; a uniform cut
    /// absorbs the cuts beside it, and a uniform shuffle every step that turns no card. A
    /// Hindu shuffle is written as an overhand, and a mash as a riffle.
    ///
    /// # Examples
    /// ```
    /// let routine: cardmix_shuffles::Routine = "riffle riffle(bias=1/2) cut cut(at=3)".parse()?;
    /// assert_eq!(routine.simplified().to_string(), "riffle^2 cut");
    /// # Ok::<(), cardmix_shuffles::Error>(())
    /// ```
    #[must_use]
    pub fn simplified(&self) -> Self {
        let mut simple = Self { items: Vec::new() };
        for (item, count) in &self.items {
            match item {
                Item::Step(Step::Parts(whole)) if whole.piles() == 1 => {
                    simple.push_group(whole.routine().simplified(), *count)
                }
                Item::Step(step) => {
                    if let Some(step) = simplified_within(step) {
                        simple.push_step(step, *count);
                    }
                }
                Item::Group(group) => simple.push_group(group.simplified(), *count),
            }
        }
        if simple.is_uniform() && !self.turns_cards() { FisherYates::new().into() } else { simple }
    }

    /// The packets of the one a-shuffle that this routine amounts to, if it is only riffles and
    /// they stay within [`MAX_PACKET_BITS`](crate::limits::MAX_PACKET_BITS).
    pub fn as_riffle(&self) -> Option<Packets> {
        self.written().try_fold(Packets::from_riffles(0).ok()?, |total, (step, count)| match plain(
            step.clone(),
        ) {
            Some(Step::Riffle(riffle)) => total.then(&riffle.packets().times(count).ok()?).ok(),
            other => other.is_none().then_some(total),
        })
    }

    fn push_group(&mut self, group: Self, count: u64) {
        match &group.items[..] {
            [] => {}
            [(Item::Step(step), inner)] => self.push_step(step.clone(), inner * count),
            _ if count == 1 => self.items.extend(group.items),
            _ => self.items.push((Item::Group(group), count)),
        }
    }

    fn push_step(&mut self, step: Step, count: u64) {
        let Some(step) = plain(step) else {
            return;
        };
        let mut newest = if step == Step::Cut(Cut::Uniform) { (step, 1) } else { (step, count) };
        while let Some((Item::Step(last), times)) = self.items.last()
            && let Some(both) = merged((last, *times), (&newest.0, newest.1))
        {
            newest = both;
            self.items.pop();
        }
        self.items.push((Item::Step(newest.0), newest.1));
    }
}

/// The step with its inner routine simplified, or `None` if nothing is left of that.
fn simplified_within(step: &Step) -> Option<Step> {
    let inner =
        |routine: &Routine| Some(routine.simplified()).filter(|inner| !inner.items.is_empty());
    // Simplifying adds no brackets and no piles, so the constructors accept the result.
    let simple = match step {
        Step::Part(part) => Part::new(part.positions(), inner(part.routine())?).map(Step::from),
        Step::Parts(parts) => Parts::new(parts.piles(), inner(parts.routine())?).map(Step::from),
        _ => return Some(step.clone()),
    };
    Some(simple.unwrap_or_else(|_| step.clone()))
}

/// The simplest name for a step, or `None` if it does nothing.
fn plain(step: Step) -> Option<Step> {
    Some(match step.action() {
        Action::Riffle(PacketRule::Equal(packets)) | Action::Piles(PacketRule::Equal(packets))
            if packets.log2() == 0.0 =>
        {
            return None;
        }
        Action::Cuts(Cuts::At(0)) => return None,
        Action::Fixed if matches!(&step, Step::Restack(restack) if restack.order().is_sorted()) => {
            return None;
        }
        Action::Riffle(PacketRule::Equal(packets)) => Riffle::with_packets(packets).into(),
        Action::Piles(PacketRule::Equal(packets)) => Unriffle::with_packets(packets).into(),
        Action::Cuts(Cuts::EachGap(chance)) => Overhand::with_cut_chance(chance).into(),
        Action::Cuts(Cuts::Uniform) => Cut::Uniform.into(),
        Action::Hands(HandRule::Real(riffle)) => riffle.into(),
        _ => step,
    })
}

fn merged((first, i): (&Step, u64), (second, j): (&Step, u64)) -> Option<(Step, u64)> {
    let packets = |a: &Packets, b: &Packets| a.times(i).ok()?.then(&b.times(j).ok()?).ok();
    let step = match (first, second) {
        (Step::Cut(Cut::Uniform), Step::Cut(_)) | (Step::Cut(_), Step::Cut(Cut::Uniform)) => {
            Cut::Uniform.into()
        }
        _ if first == second => return Some((first.clone(), i + j)),
        (Step::Riffle(a), Step::Riffle(b)) => {
            Riffle::with_packets(packets(a.packets(), b.packets())?).into()
        }
        (Step::Unriffle(a), Step::Unriffle(b)) => {
            Unriffle::with_packets(packets(a.packets(), b.packets())?).into()
        }
        (Step::Shelf(a), Step::Shelf(b)) => {
            let labels = |shelf: &Shelf, times: u64| {
                (2 * shelf.shelves()).checked_pow(times.try_into().ok()?)
            };
            Shelf::with_shelves(labels(a, i)?.checked_mul(labels(b, j)?)? / 2).ok()?.into()
        }
        _ => return None,
    };
    Some((step, 1))
}
