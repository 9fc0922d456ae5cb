//! A routine, with the steps without randomness taken off its two ends.
//!
//! Such steps only rename the cards or the positions, so a formula for the rest serves the whole.

use super::{Item, Routine};
use cardmix_perm::Permutation;

/// One pass is `before`, then `middle`, then `after`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Trimmed {
    /// What the steps before the first random one do.
    pub before: Permutation,
    /// From the first random step to the last.
    pub middle: Routine,
    /// What the steps after the last random one do.
    pub after: Permutation,
}

#[derive(Clone, Copy)]
enum End {
    Start,
    Finish,
}

impl Trimmed {
    /// The three stretches, if `routine` fits the deck, has a random step, and has another kind at
    /// either end.
    pub fn of(routine: &Routine, cards: usize) -> Option<Self> {
        routine.outcome_bits(cards).ok().filter(|&bits| bits > 0.0)?;
        let mut middle = routine.clone();
        let before = middle.take_fixed(End::Start, cards);
        let after = middle.take_fixed(End::Finish, cards);
        if before.items.is_empty() && after.items.is_empty() {
            return None;
        }
        Some(Self {
            before: before.fixed_permutation(cards).ok()??,
            middle,
            after: after.fixed_permutation(cards).ok()??,
        })
    }
}

impl Routine {
    /// Removes the steps without randomness at one end of a routine that has some, and gives them.
    fn take_fixed(&mut self, end: End, cards: usize) -> Self {
        // Work from the back, where items come and go cheaply.
        let facing = |mut items: Vec<(Item, u64)>| {
            if matches!(end, End::Start) {
                items.reverse();
            }
            items
        };
        let mut left = facing(std::mem::take(&mut self.items));
        let mut taken = Vec::new();
        while let Some((item, count)) = left.pop() {
            let alone = Self { items: vec![(item.clone(), count)] };
            match item {
                _ if alone.fitted_bits(cards) == 0.0 => taken.push((item, count)),
                // The outermost repeat of a group is written out, since it may end in fixed steps.
                Item::Group(group) => {
                    let inner = facing(group.items.clone());
                    left.extend((count > 1).then_some((Item::Group(group), count - 1)));
                    left.extend(inner);
                }
                Item::Step(_) => {
                    left.push((item, count));
                    break;
                }
            }
        }
        taken.reverse();
        self.items = facing(left);
        Self { items: facing(taken) }
    }
}
