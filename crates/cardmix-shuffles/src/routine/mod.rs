//! A routine is a tree: steps and groups, each with its count of repeats.

mod analysis;
mod arguments;
mod at_the_table;
mod confinement;
mod hints;
mod law;
mod nested;
mod parse;
mod placed;
mod simplify;
mod step;
mod trimmed;

pub use analysis::Turning;
pub(crate) use arguments::{Arguments, Notation, Scan, Value};
pub use at_the_table::{instructions, widest_grip};
pub use confinement::Confinement;
pub(crate) use nested::{Nested, Split};
pub(crate) use parse::{inner_routine, whole_number};
pub use placed::{Placed, pass_cost, placed_steps};
pub use step::Step;
pub use trimmed::Trimmed;

use crate::error::{Error, within};
use crate::limits::MAX_STEPS;
use crate::shuffle::{boxed_shuffle, own_routine};
use crate::{Shuffle, Then, Times};
use cardmix_perm::{Facing, limits::MAX_NESTING};
use rand::Rng;
use std::fmt;

/// Steps done from left to right, chosen at run time.
///
/// The notation, which is also the stored form, separates steps by spaces or commas, repeats with
/// `^` and groups with brackets, up to [`MAX_NESTING`] deep. Names ignore letter case. Each model's
/// page gives its own forms.
///
/// Where a routine is wanted, a model becomes one with `.into()`, and models that are joined by
/// `then` and `times` with `.try_into()?`.
///
/// # Examples
/// ```
/// use cardmix_shuffles::{Cut, Riffle, Routine, Shuffle};
///
/// let routine: Routine = "(Riffle, cut)^3".parse()?;
/// assert_eq!(routine.to_string(), "(riffle cut)^3");
/// assert_eq!(routine, Routine::try_from(Riffle::new().then(Cut::new()).times(3))?);
/// assert!("cut(at=60)".parse::<Routine>()?.check(52).is_err());
/// # Ok::<(), cardmix_shuffles::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Routine {
    items: Vec<(Item, u64)>,
}

/// What a routine repeats.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Item {
    /// One step.
    Step(Step),
    /// Several, in brackets.
    Group(Routine),
}

/// The items of a routine, each with its repeats.
pub fn parts(routine: &Routine) -> &[(Item, u64)] {
    &routine.items
}

impl Routine {
    /// One routine after another. With none, it leaves the deck alone and prints as `()`.
    ///
    /// # Errors
    /// If they have more than [`MAX_STEPS`] steps together.
    pub fn sequence(routines: impl IntoIterator<Item: Into<Self>>) -> Result<Self, Error> {
        let (mut items, mut steps) = (Vec::new(), 0);
        for routine in routines.into_iter().map(Into::into) {
            steps += routine.step_count().max(1);
            check_steps(steps)?;
            items.extend(routine.items);
        }
        Ok(Self { items })
    }

    /// This routine done `times` times, as a routine. To just shuffle, [`Shuffle::times`] will do.
    ///
    /// # Errors
    /// If that is more than [`MAX_STEPS`] steps, or nests more than [`MAX_NESTING`] deep.
    pub fn repeated(&self, times: u64) -> Result<Self, Error> {
        check_steps(self.step_count().saturating_mul(times))?;
        let items = match &self.items[..] {
            _ if times == 0 => Vec::new(),
            [(item, count)] => vec![(item.clone(), count * times)],
            items if times == 1 || items.is_empty() => items.to_vec(),
            _ => {
                check_depth(self.depth() + 1)?;
                vec![(Item::Group(self.clone()), times)]
            }
        };
        Ok(Self { items })
    }

    /// The number of steps in one pass, with the repeats written out. A [`Part`](crate::Part) or
    /// [`Parts`](crate::Parts) counts as the steps that one of its cards goes through, and at least 1.
    pub fn step_count(&self) -> u64 {
        let steps_in =
            |step: &Step| step.nested().map_or(1, |nested| nested.routine().step_count().max(1));
        self.written().map(|(step, count)| steps_in(step) * count).sum()
    }

    /// The steps of one pass in order, with the repeats written out. A [`Part`](crate::Part) or
    /// [`Parts`](crate::Parts) is one step, which holds its own routine.
    pub fn steps(&self) -> impl Iterator<Item = &Step> {
        self.items.iter().flat_map(|(item, count)| {
            (0..*count).flat_map(move |_| -> Box<dyn Iterator<Item = &Step>> {
                match item {
                    Item::Step(step) => Box::new(std::iter::once(step)),
                    Item::Group(group) => Box::new(group.steps()),
                }
            })
        })
    }

    /// Each step as it stands in the text, with the number of times that one pass does it.
    fn written(&self) -> Box<dyn Iterator<Item = (&Step, u64)> + '_> {
        Box::new(self.items.iter().flat_map(
            |(item, count)| -> Box<dyn Iterator<Item = (&Step, u64)>> {
                match item {
                    Item::Step(step) => Box::new(std::iter::once((step, *count))),
                    Item::Group(group) => {
                        Box::new(group.written().map(move |(step, inner)| (step, inner * count)))
                    }
                }
            },
        ))
    }

    /// Each `part` and `parts` as it stands in the text, but not those within them.
    fn nested_steps(&self) -> impl Iterator<Item = &Nested> {
        self.written().filter_map(|(step, _)| step.nested())
    }

    fn depth(&self) -> usize {
        let depth = |(item, _): &(Item, u64)| match item {
            Item::Step(step) => step.nested().map_or(0, Nested::depth),
            Item::Group(group) => group.depth() + 1,
        };
        self.items.iter().map(depth).max().unwrap_or(0)
    }
}

fn check_depth(depth: usize) -> Result<(), Error> {
    within("levels of brackets", depth, MAX_NESTING, "write the inner steps out")
}

fn check_steps(steps: u64) -> Result<(), Error> {
    within("steps in a routine", steps, MAX_STEPS, "repeat the whole routine instead")
}

impl From<Step> for Routine {
    fn from(step: Step) -> Self {
        Self { items: vec![(Item::Step(step), 1)] }
    }
}

impl<A, B> TryFrom<Then<A, B>> for Routine
where
    A: TryInto<Self, Error: Into<Error>>,
    B: TryInto<Self, Error: Into<Error>>,
{
    type Error = Error;

    fn try_from(both: Then<A, B>) -> Result<Self, Error> {
        Self::sequence([
            both.first.try_into().map_err(Into::into)?,
            both.second.try_into().map_err(Into::into)?,
        ])
    }
}

impl<S: TryInto<Self, Error: Into<Error>>> TryFrom<Times<S>> for Routine {
    type Error = Error;

    fn try_from(repeat: Times<S>) -> Result<Self, Error> {
        repeat.shuffle.try_into().map_err(Into::into)?.repeated(repeat.times)
    }
}

boxed_shuffle!(Routine);

impl Shuffle for Routine {
    own_routine!();

    fn shuffle<T, R: Rng + ?Sized>(&self, cards: &mut [T], rng: &mut R) {
        self.shuffle_times(1, cards, rng);
    }

    fn shuffle_times<T, R: Rng + ?Sized>(&self, times: u64, cards: &mut [T], rng: &mut R) {
        // A lone step gets all the repeats at once, which keeps a riffled deck in its register.
        let (passes, each) = if self.items.len() > 1 { (times, 1) } else { (1, times) };
        for _ in 0..passes {
            for (item, count) in &self.items {
                match item {
                    Item::Step(step) => step.shuffle_times(count.saturating_mul(each), cards, rng),
                    Item::Group(group) => {
                        group.shuffle_times(count.saturating_mul(each), cards, rng)
                    }
                }
            }
        }
    }

    fn shuffle_facing<T, R: Rng + ?Sized>(&self, cards: &mut [(T, Facing)], rng: &mut R) {
        for (item, count) in &self.items {
            match item {
                Item::Step(step) => step.times(*count).shuffle_facing(cards, rng),
                Item::Group(group) => group.times(*count).shuffle_facing(cards, rng),
            }
        }
    }
}

impl fmt::Display for Routine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = |(item, count): &(Item, u64)| match item {
            Item::Step(step) if *count == 1 => step.to_string(),
            Item::Step(step) => format!("{step}^{count}"),
            Item::Group(group) => format!("({group})^{count}"),
        };
        if self.items.is_empty() {
            f.pad("()")
        } else {
            f.pad(&self.items.iter().map(text).collect::<Vec<_>>().join(" "))
        }
    }
}

impl fmt::Debug for Routine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Routine({self})")
    }
}

#[cfg(feature = "serde")]
cardmix_core::serde_as_text!(Routine);
