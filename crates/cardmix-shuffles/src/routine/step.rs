//! The one list of models, from which a macro writes the enum that chooses among them at run time.

use super::{Arguments, Nested, Notation, Routine, Scan};
use crate::description::{Action, Cost, Describe};
use crate::mechanics::{Keeps, Matrix, Mechanics, Plan, Weight};
use crate::model::implement_model;
use crate::shuffle::{boxed_shuffle, own_routine};
use crate::{Error, Shuffle, models};
use cardmix_core::scanner::{Scanner, Syntax};
use cardmix_perm::{Facing, Permutation};
use num_rational::BigRational;
use rand::Rng;
use std::{collections::BTreeMap, fmt, ops::Range};

/// How the parser meets one model.
pub(super) struct Entry {
    pub(super) name: &'static str,
    pub(super) forms: &'static [&'static str],
    pub(super) keys: &'static [&'static str],
    /// `None` if the model takes ordinary arguments.
    pub(super) scan: Option<Scan<Step>>,
    pub(super) read: fn(&Arguments) -> Result<Step, Error>,
}

fn scan<M: Notation + Into<Step>>(scanner: &mut Scanner, depth: usize) -> Result<Step, Syntax> {
    let scan = M::SCAN.expect("only a model that scans is asked to");
    scan(scanner, depth).map(Into::into)
}

/// Reads a stored step, which must be the model that `select` takes.
#[cfg(feature = "serde")]
fn stored_model<'de, M, D: serde::Deserializer<'de>>(
    deserializer: D,
    select: fn(Step) -> Result<M, String>,
) -> Result<M, D::Error> {
    select(cardmix_core::stored::text::deserialize(deserializer)?).map_err(serde::de::Error::custom)
}

macro_rules! steps {
    ($($model:ident,)*) => {
        /// Any one model, chosen at run time. It parses and prints as it does in a [`Routine`].
        ///
        /// # Examples
        /// ```
        /// use cardmix_shuffles::{Overhand, Step};
        ///
        /// let step: Step = "overhand".parse()?;
        /// assert_eq!(step, Overhand::new().into());
        /// # Ok::<(), cardmix_shuffles::Error>(())
        /// ```
        #[derive(Debug, Clone, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Step {
            $(#[doc = concat!("See [`", stringify!($model), "`](crate::", stringify!($model), ").")] $model(models::$model),)*
        }

        pub(super) const ENTRIES: &[Entry] = &[$(Entry {
            name: models::$model::NAME,
            forms: models::$model::FORMS,
            keys: models::$model::KEYS,
            scan: match models::$model::SCAN {
                Some(_) => Some(scan::<models::$model>),
                None => None,
            },
            read: |arguments| models::$model::read(arguments).map(Step::$model),
        },)*];

        $(implement_model!(models::$model);)*
        $(boxed_shuffle!(models::$model);)*

        $(#[cfg(feature = "serde")]
        cardmix_core::serde_as_text!(models::$model, stored_model, |step| match step {
            Step::$model(model) => Ok(model),
            other => Err(format!("`{other}` is not a `{}`", stringify!($model))),
        });)*

        $(impl From<models::$model> for Step {
            fn from(model: models::$model) -> Self {
                Self::$model(model)
            }
        }

        impl From<models::$model> for Routine {
            fn from(model: models::$model) -> Self {
                Step::from(model).into()
            }
        })*

        macro_rules! forward {
            ($step:expr, $inner:ident => $call:expr) => {
                match $step {
                    $(Step::$model($inner) => $call,)*
                }
            };
        }
    };
}

// The parser takes the first model of a name that knows every argument given.
steps! {
    Riffle,
    BiasedRiffle,
    FixedCutRiffle,
    NeatRiffle,
    Unriffle,
    FlipRiffle,
    Overhand,
    Strip,
    TopIn,
    RandomToTop,
    Gilbreath,
    FisherYates,
    Cut,
    Faro,
    Pile,
    Transposition,
    Swap,
    NaiveSwap,
    Thorp,
    Shelf,
    HandRiffle,
    Mash,
    HumanRiffle,
    Hindu,
    BoxShuffle,
    Reverse,
    Monge,
    Milk,
    DownUnder,
    Sattolo,
    Part,
    Parts,
    Restack,
    Turn,
}

implement_model!(Step);
boxed_shuffle!(Step);

#[cfg(feature = "serde")]
cardmix_core::serde_as_text!(Step);

impl Shuffle for Step {
    own_routine!();

    fn shuffle<T, R: Rng + ?Sized>(&self, cards: &mut [T], rng: &mut R) {
        self.shuffle_times(1, cards, rng);
    }

    // This holds every sampler. Never inlined, it is built once for a type of card, and shared by
    // the crates that come after.
    #[inline(never)]
    fn shuffle_times<T, R: Rng + ?Sized>(&self, times: u64, cards: &mut [T], rng: &mut R) {
        forward!(self, model => model.shuffle_times(times, cards, rng));
    }

    fn shuffle_facing<T, R: Rng + ?Sized>(&self, cards: &mut [(T, Facing)], rng: &mut R) {
        forward!(self, model => model.shuffle_facing(cards, rng));
    }
}

impl Step {
    /// The routine that it does to parts of the deck, if it is such a step.
    pub(crate) fn nested(&self) -> Option<&Nested> {
        match self {
            Self::Part(part) => Some(&part.nested),
            Self::Parts(parts) => Some(&parts.nested),
            _ => None,
        }
    }
}

impl Describe for Step {
    fn action(&self) -> Action {
        forward!(self, model => model.action())
    }

    fn cost(&self) -> Cost {
        forward!(self, model => model.cost())
    }
}

impl Mechanics for Step {
    fn least_cards(&self, cards: usize) -> usize {
        forward!(self, model => model.least_cards(cards))
    }

    fn check_within(&self, cards: usize) -> Result<(), Error> {
        forward!(self, model => model.check_within(cards))
    }

    fn law_of(&self, cards: usize) -> Result<BTreeMap<Permutation, BigRational>, Error> {
        forward!(self, model => model.law_of(cards))
    }

    fn chance_of(&self, permutation: &Permutation) -> Result<BigRational, Error> {
        forward!(self, model => model.chance_of(permutation))
    }

    fn matrix<W: Weight>(&self, cards: usize) -> Result<Matrix<W>, Error> {
        forward!(self, model => model.matrix(cards))
    }

    fn plan(&self, cards: usize) -> Plan {
        forward!(self, model => model.plan(cards))
    }

    fn outcome_bits(&self, cards: usize) -> f64 {
        forward!(self, model => model.outcome_bits(cards))
    }

    fn moved_positions(&self, cards: usize) -> Range<usize> {
        forward!(self, model => model.moved_positions(cards))
    }

    fn drawn_cut(&self, cards: usize, rng: &mut dyn Rng) -> Option<usize> {
        forward!(self, model => model.drawn_cut(cards, rng))
    }

    fn keeps(&self, cards: usize) -> Keeps {
        forward!(self, model => model.keeps(cards))
    }
}

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        forward!(self, model => model.fmt(f))
    }
}
