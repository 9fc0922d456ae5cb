mod analysis;
mod arguments;
mod hints;
mod parse;
mod simplify;
mod step;

pub(crate) use arguments::{Arguments, Notation, Value};
pub use step::Step;

use crate::error::{Error, within};
use crate::limits::MAX_STEPS;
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
    parts: Vec<(Part, u64)>,
}

/// What a routine repeats.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Part {
    /// One step.
    Step(Step),
    /// Several, in brackets.
    Group(Routine),
}

/// The parts of a routine, each with its repeats.
pub fn parts(routine: &Routine) -> &[(Part, u64)] {
    &routine.parts
}

impl Routine {
    /// One routine after another. With none, it leaves the deck alone and prints as `()`.
    ///
    /// # Errors
    /// If they have more than [`MAX_STEPS`] steps together.
    pub fn sequence(routines: impl IntoIterator<Item: Into<Self>>) -> Result<Self, Error> {
        let (mut parts, mut steps) = (Vec::new(), 0);
        for routine in routines.into_iter().map(Into::into) {
            steps += routine.step_count().max(1);
            check_steps(steps)?;
            parts.extend(routine.parts);
        }
        Ok(Self { parts })
    }

    /// This routine done `times` times, as a routine. To just shuffle, [`Shuffle::times`] will do.
    ///
    /// # Errors
    /// If that is more than [`MAX_STEPS`] steps, or nests more than [`MAX_NESTING`] deep.
    pub fn repeated(&self, times: u64) -> Result<Self, Error> {
        check_steps(self.step_count().saturating_mul(times))?;
        let parts = match &self.parts[..] {
            _ if times == 0 => Vec::new(),
            [(part, count)] => vec![(part.clone(), count * times)],
            parts if times == 1 || parts.is_empty() => parts.to_vec(),
            _ => {
                within(
                    "levels of brackets",
                    self.depth() as u64 + 1,
                    MAX_NESTING as u64,
                    "write the inner steps out",
                )?;
                vec![(Part::Group(self.clone()), times)]
            }
        };
        Ok(Self { parts })
    }

    /// The number of steps in one pass, with the repeats written out.
    pub fn step_count(&self) -> u64 {
        self.written().map(|(_, count)| count).sum()
    }

    /// The steps of one pass in order, with the repeats written out.
    pub fn steps(&self) -> impl Iterator<Item = &Step> {
        self.parts.iter().flat_map(|(part, count)| {
            (0..*count).flat_map(move |_| -> Box<dyn Iterator<Item = &Step>> {
                match part {
                    Part::Step(step) => Box::new(std::iter::once(step)),
                    Part::Group(group) => Box::new(group.steps()),
                }
            })
        })
    }

    /// Each step as it stands in the text, with the number of times that one pass does it.
    fn written(&self) -> Box<dyn Iterator<Item = (&Step, u64)> + '_> {
        Box::new(self.parts.iter().flat_map(
            |(part, count)| -> Box<dyn Iterator<Item = (&Step, u64)>> {
                match part {
                    Part::Step(step) => Box::new(std::iter::once((step, *count))),
                    Part::Group(group) => {
                        Box::new(group.written().map(move |(step, inner)| (step, inner * count)))
                    }
                }
            },
        ))
    }

    fn depth(&self) -> usize {
        let nested = |(part, _): &(Part, u64)| {
            if let Part::Group(group) = part { group.depth() + 1 } else { 0 }
        };
        self.parts.iter().map(nested).max().unwrap_or(0)
    }
}

fn check_steps(steps: u64) -> Result<(), Error> {
    within("steps in a routine", steps, MAX_STEPS, "repeat the whole routine instead")
}

impl From<Step> for Routine {
    fn from(step: Step) -> Self {
        Self { parts: vec![(Part::Step(step), 1)] }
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

impl Shuffle for Routine {
    fn shuffle<T, R: Rng + ?Sized>(&self, cards: &mut [T], rng: &mut R) {
        self.shuffle_times(1, cards, rng);
    }

    fn shuffle_times<T, R: Rng + ?Sized>(&self, times: u64, cards: &mut [T], rng: &mut R) {
        // A lone step gets all the repeats at once, which keeps a riffled deck in its register.
        let (passes, each) = if self.parts.len() > 1 { (times, 1) } else { (1, times) };
        for _ in 0..passes {
            for (part, count) in &self.parts {
                match part {
                    Part::Step(step) => step.shuffle_times(count.saturating_mul(each), cards, rng),
                    Part::Group(group) => {
                        group.shuffle_times(count.saturating_mul(each), cards, rng)
                    }
                }
            }
        }
    }

    fn shuffle_facing<T, R: Rng + ?Sized>(&self, cards: &mut [(T, Facing)], rng: &mut R) {
        for (part, count) in &self.parts {
            match part {
                Part::Step(step) => step.times(*count).shuffle_facing(cards, rng),
                Part::Group(group) => group.times(*count).shuffle_facing(cards, rng),
            }
        }
    }
}

impl fmt::Display for Routine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = |(part, count): &(Part, u64)| match part {
            Part::Step(step) if *count == 1 => step.to_string(),
            Part::Step(step) => format!("{step}^{count}"),
            Part::Group(group) => format!("({group})^{count}"),
        };
        if self.parts.is_empty() {
            f.pad("()")
        } else {
            f.pad(&self.parts.iter().map(text).collect::<Vec<_>>().join(" "))
        }
    }
}

impl fmt::Debug for Routine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Routine({self})")
    }
}

#[cfg(feature = "serde")]
cardmix_perm::serde_as_text!(Routine);
