//! A routine as a player meets it: in plain words, and by how many cards it puts in the hands.

use super::{Item, Routine, Step};
use crate::description::{Action, Cuts, Describe};

/// The most cards that any step holds at once. Cuts and restacks are done on the table, and hold none.
pub fn widest_grip(routine: &Routine, cards: usize) -> usize {
    let of_step = |step: &Step| match step.nested() {
        Some(nested) => widest_grip(nested.routine(), nested.split().range(cards, 0).len()),
        None if step.action().is_rotation() || matches!(step, Step::Restack(_)) => 0,
        None => cards,
    };
    routine.written().map(|(step, _)| of_step(step)).max().unwrap_or(0)
}

/// What to do for each item of a routine in turn, in lower case and with no full stop.
pub fn instructions(routine: &Routine) -> Vec<String> {
    let of_item = |(item, count): &(Item, u64)| match (item, count) {
        (Item::Step(step), 1) => instruction(step),
        (Item::Step(step), _) => format!("{} {}", instruction(step), how_often(*count)),
        (Item::Group(group), _) => {
            format!("do this {}: {}", how_often(*count), in_one_breath(group))
        }
    };
    routine.items.iter().map(of_item).collect()
}

fn in_one_breath(routine: &Routine) -> String {
    instructions(routine).join("; then ")
}

fn how_often(count: u64) -> String {
    if count == 2 { "twice".to_owned() } else { format!("{count} times") }
}

fn instruction(step: &Step) -> String {
    let verb = match (step, step.action()) {
        (Step::Part(part), _) => {
            let (positions, what) = (part.positions(), in_one_breath(part.routine()));
            return format!(
                "take cards {} to {}, {what}, and put them back",
                positions.start + 1,
                positions.end
            );
        }
        (Step::Parts(parts), _) => {
            return format!(
                "split the deck into {} piles, and with each, {}",
                parts.piles(),
                in_one_breath(parts.routine())
            );
        }
        (Step::Restack(restack), _) => {
            let order = Vec::from_iter(restack.order().iter().map(|pile| (pile + 1).to_string()));
            return format!(
                "cut into {} equal piles and stack them, from the top, as {}",
                order.len(),
                order.join("-")
            );
        }
        (_, Action::Cuts(Cuts::Uniform)) => "cut anywhere",
        (_, Action::Cuts(Cuts::Binomial)) => "cut near the middle",
        (_, Action::Cuts(Cuts::At(cards))) => return format!("cut {cards} cards to the bottom"),
        (_, Action::Cuts(Cuts::Gaps(gaps))) => return format!("strip into {} packets", gaps + 1),
        (Step::Riffle(riffle), _) if riffle.packets().log2() == 1.0 => "riffle",
        (
            Step::HumanRiffle(_)
            | Step::HandRiffle(_)
            | Step::NeatRiffle(_)
            | Step::BiasedRiffle(_),
            _,
        ) => "riffle",
        (_, Action::Turn) => "turn the cards end for end",
        (Step::Mash(_), _) => "mash",
        (Step::Overhand(_), _) => "shuffle overhand",
        (Step::BoxShuffle(_), _) => "box",
        _ => return format!("do `{step}`"),
    };
    verb.to_owned()
}
