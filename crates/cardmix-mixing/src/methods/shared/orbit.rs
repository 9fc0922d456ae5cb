//! The decks that each count of repeats can reach, listed outright where they are few.
//!
//! Two ways through one pass differ by some permutation. Decks that such a *difference* links
//! belong to one class, and so do the decks that one pass makes of them. Each count of repeats then
//! stays within one class, and the counts go round the classes in turn.

use crate::problem::Problem;
use cardmix_distance::Obstacle;
use cardmix_perm::{Deck, Permutation};
use cardmix_shuffles::internal::{Mechanics, Plan};
use itertools::Itertools;
use std::collections::HashMap;

/// Any step's graph of choices is small up to this many cards, and up to `SIMPLE_PLAN_CARDS` so is
/// that of a step which keeps the spacing or the mirror pairs.
const PLAN_CARDS: usize = 12;
const SIMPLE_PLAN_CARDS: usize = 128;

/// The steps of a pass that are followed, and the cards that are moved in listing, at most: some
/// tenths of a second.
const MOST_STEPS: u64 = 1_000;
const MOST_MOVED_CARDS: usize = 30_000_000;

pub(super) struct Orbit {
    /// The decks of each class. All the classes are of one size.
    pub(super) classes: Vec<Vec<Vec<usize>>>,
}

/// One way through a pass, and how the others differ from it.
struct Ways {
    pass: Permutation,
    differences: Vec<Permutation>,
}

impl Ways {
    fn of(problem: &Problem, obstacle: &Obstacle) -> Option<Self> {
        let cards = problem.cards();
        let mut ways = Self { pass: Permutation::identity(cards).ok()?, differences: Vec::new() };
        let Some(routine) = problem.routine() else {
            ways.follow(&Plan::choice(problem.shuffler.law()?.iter().cloned()))?;
            return Some(ways);
        };
        if let Some(pass) = routine.fixed_permutation(cards).ok()? {
            return Some(Self { pass, ..ways });
        }
        let is_simple = matches!(obstacle, Obstacle::KeepsSpacing | Obstacle::KeepsMirrorPairs);
        if cards > if is_simple { SIMPLE_PLAN_CARDS } else { PLAN_CARDS }
            || routine.step_count() > MOST_STEPS
        {
            return None;
        }
        let mut plans = HashMap::new();
        for step in routine.steps() {
            let plan = plans.entry(step).or_insert_with(|| {
                let Plan { moves, edges, nodes } = step.plan(cards);
                Plan {
                    moves: moves.iter().map(|signed| signed.permutation().clone()).collect(),
                    edges,
                    nodes,
                }
            });
            ways.follow(plan)?;
        }
        Some(ways)
    }

    /// One way to each node is kept, and every other edge into it shows a difference.
    fn follow(&mut self, plan: &Plan<Permutation>) -> Option<()> {
        let mut reached = vec![None; plan.nodes];
        reached[0] = Some(self.pass.clone());
        for edge in &plan.edges {
            let way = reached[edge.from].as_ref()?.then(&plan.moves[edge.action]).ok()?;
            match &reached[edge.to] {
                Some(first) => self.differences.push(way.then(&first.inverse()).ok()?),
                None => reached[edge.to] = Some(way),
            }
        }
        self.differences = std::mem::take(&mut self.differences).into_iter().unique().collect();
        self.pass = reached.swap_remove(1)?;
        Some(())
    }
}

impl Orbit {
    /// The classes of the reorderings of `labels`, unless they are too many to list.
    pub(super) fn of(problem: &Problem, obstacle: &Obstacle, labels: &Deck) -> Option<Self> {
        let ways = Ways::of(problem, obstacle)?;
        let most_decks = MOST_MOVED_CARDS / ((ways.differences.len() + 1) * labels.len().max(16));

        // 1. List the decks, noting where a pass takes each, and which ones a difference links.
        let mut decks = vec![labels.kinds().to_vec()];
        let mut numbers = HashMap::from([(decks[0].clone(), 0)]);
        let mut after_a_pass = Vec::new();
        let mut links = Vec::new();
        while let Some(deck) = decks.get(after_a_pass.len()).cloned() {
            let mut number_after = |moves: &Permutation| {
                let mut moved = deck.clone();
                deck.iter().zip(moves.destinations()).for_each(|(&kind, &to)| moved[to] = kind);
                *numbers.entry(moved).or_insert_with_key(|moved| {
                    decks.push(moved.clone());
                    decks.len() - 1
                })
            };
            links.extend(
                ways.differences.iter().map(|moves| (after_a_pass.len(), number_after(moves))),
            );
            after_a_pass.push(number_after(&ways.pass));
            if decks.len() > most_decks {
                return None;
            }
        }

        // 2. Join the linked decks, and then what a pass makes of each pair that was joined.
        let mut leaders: Vec<usize> = (0..decks.len()).collect();
        while let Some((first, second)) = links.pop() {
            let pair = [leader(&mut leaders, first), leader(&mut leaders, second)];
            if pair[0] != pair[1] {
                leaders[pair[1]] = pair[0];
                links.push((after_a_pass[first], after_a_pass[second]));
            }
        }
        let mut classes = vec![Vec::new(); decks.len()];
        for (number, deck) in decks.into_iter().enumerate() {
            classes[leader(&mut leaders, number)].push(deck);
        }
        classes.retain(|class| !class.is_empty());
        Some(Self { classes })
    }
}

fn leader(leaders: &mut [usize], mut member: usize) -> usize {
    while leaders[member] != member {
        leaders[member] = leaders[leaders[member]];
        member = leaders[member];
    }
    member
}
