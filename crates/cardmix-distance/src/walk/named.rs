//! The walks that have names: routines of shuffles, and the classical examples.

use super::Walk;
use crate::error::{Error, within};
use crate::group::{Cube, Cyclic, Group, SignedSymmetric, Symmetric};
use crate::limits::MAX_CHAIN_STEPS;
use cardmix_core::counting::fraction;
use cardmix_perm::SignedPermutation;
use cardmix_shuffles::Routine;
use cardmix_shuffles::internal::{Plan, placed_steps};
use std::collections::HashMap;

fn of_routine<G: Group>(
    group: G,
    cards: usize,
    routine: &Routine,
    element: impl Fn(SignedPermutation) -> G::Element,
) -> Result<Walk<G>, Error> {
    const INSTEAD: &str = "use a bound";
    routine.check(cards)?;
    let routine = routine.simplified();
    within("steps in one repeat of a walk", routine.step_count(), MAX_CHAIN_STEPS, INSTEAD)?;
    let (mut known, mut plans, mut schedule, mut moves) =
        (HashMap::new(), Vec::new(), Vec::new(), 0);
    for placed in placed_steps(&routine, cards) {
        let stage = *known.entry(placed).or_insert_with_key(|placed| {
            let Plan { moves, edges, nodes } = placed.plan(cards);
            plans.push(Plan { moves: moves.into_iter().map(&element).collect(), edges, nodes });
            plans.len() - 1
        });
        moves += plans[stage].edges.len();
        within("moves in one repeat of a walk", moves, MAX_CHAIN_STEPS, INSTEAD)?;
        schedule.push(stage);
    }
    Walk::of_plans(group, plans, schedule)
}

impl Walk<Symmetric> {
    /// The order of `cards` cards under repeats of `routine`: up to 8 in fractions, 10 in floats.
    /// Facings are ignored; [`of_routine_with_facings`](Walk::of_routine_with_facings) counts them.
    ///
    /// # Errors
    /// If a step does not fit, or beyond the [`limits`](crate::limits).
    ///
    /// # Examples
    /// ```
    /// let mut walk = cardmix_distance::Walk::of_routine(4, &"riffle".parse()?)?;
    /// assert_eq!(walk.law(1)?.iter().count(), 12);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn of_routine(cards: usize, routine: &Routine) -> Result<Self, Error> {
        of_routine(Symmetric::new(cards)?, cards, routine, |signed| signed.permutation().clone())
    }
}

impl Walk<SignedSymmetric> {
    /// The order and the facings of `cards` cards: up to 6 in fractions, 7 in floats.
    ///
    /// # Errors
    /// If a step does not fit, or beyond the [`limits`](crate::limits).
    pub fn of_routine_with_facings(cards: usize, routine: &Routine) -> Result<Self, Error> {
        of_routine(SignedSymmetric::new(cards)?, cards, routine, |signed| signed)
    }
}

impl Walk<Cyclic> {
    /// The simple walk on a circle: one step left or right (Aldous and Diaconis, example 2).
    ///
    /// # Errors
    /// As for [`Cyclic::new`].
    ///
    /// # Examples
    /// ```
    /// // On an even circle, the walk is at an even point after each even number of steps.
    /// assert!(cardmix_distance::Walk::on_circle(6)?.obstacle()?.is_some());
    /// assert!(cardmix_distance::Walk::on_circle(5)?.obstacle()?.is_none());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn on_circle(points: usize) -> Result<Self, Error> {
        Self::new(
            Cyclic::new(points)?,
            [1 % points, points - 1].map(|step| (step, fraction(1, 2u32))),
        )
    }
}

impl Walk<Cube> {
    /// The lazy walk on a cube: a uniform coordinate is set by a fair coin.
    ///
    /// # Errors
    /// As for [`Cube::new`].
    ///
    /// # Examples
    /// ```
    /// let one_step = cardmix_distance::Walk::on_cube(3)?.law(1)?;
    /// assert_eq!(one_step.chance(&0b100).to_string(), "1/6");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn on_cube(dimension: usize) -> Result<Self, Error> {
        let cube = Cube::new(dimension)?;
        let flips = (0..dimension).map(|coordinate| (1 << coordinate, fraction(1, 2 * dimension)));
        Self::new(cube, flips.chain([(0, fraction(1, if dimension == 0 { 1u32 } else { 2 }))]))
    }
}
