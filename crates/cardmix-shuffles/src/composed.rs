//! Several steps as one [`Model`]. Joined steps are put into a [`Routine`], which does the work.

use crate::model::{routine_of, sealed::Sealed};
use crate::{CardMatrix, Error, Model, Routine, Shuffle, Then, Times};
use cardmix_perm::Permutation;
use num_rational::BigRational;
use std::{collections::BTreeMap, fmt};

/// Implements [`Model`] by the routine's own methods.
macro_rules! model_by_routine {
    ([$($parameters:tt)*] $model:ty) => {
        impl<$($parameters)*> Sealed for $model {}

        impl<$($parameters)*> Model for $model {
            fn check(&self, cards: usize) -> Result<(), Error> {
                routine_of(self)?.check(cards)
            }

            fn chance(&self, permutation: &Permutation) -> Result<BigRational, Error> {
                routine_of(self)?.chance(permutation)
            }

            fn law(&self, cards: usize) -> Result<BTreeMap<Permutation, BigRational>, Error> {
                routine_of(self)?.law(cards)
            }

            fn card_matrix(&self, cards: usize) -> Result<CardMatrix<BigRational>, Error> {
                routine_of(self)?.card_matrix(cards)
            }

            fn card_matrix_float(&self, cards: usize) -> Result<CardMatrix<f64>, Error> {
                routine_of(self)?.card_matrix_float(cards)
            }
        }
    };
}

model_by_routine!([] Routine);
model_by_routine!([A: Model, B: Model] Then<A, B>);
model_by_routine!([S: Model] Times<S>);
model_by_routine!([S: Model] &S);

impl<A: Model, B: Model> fmt::Display for Then<A, B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.to_routine() {
            Some(routine) => routine.fmt(f),
            None => write!(f, "{} {}", self.first, self.second),
        }
    }
}

impl<S: Model> fmt::Display for Times<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.to_routine() {
            Some(routine) => routine.fmt(f),
            None => write!(f, "({})^{}", self.shuffle, self.times),
        }
    }
}

#[cfg(feature = "serde")]
mod stored {
    use super::*;
    use serde::ser::{Error as _, Serialize, Serializer};

    /// Steps that no routine could read back are refused.
    fn as_routine<Z: Serializer>(model: &impl Model, serializer: Z) -> Result<Z::Ok, Z::Error> {
        routine_of(model).map_err(Z::Error::custom)?.serialize(serializer)
    }

    impl<A: Model, B: Model> Serialize for Then<A, B> {
        fn serialize<Z: Serializer>(&self, serializer: Z) -> Result<Z::Ok, Z::Error> {
            as_routine(self, serializer)
        }
    }

    impl<S: Model> Serialize for Times<S> {
        fn serialize<Z: Serializer>(&self, serializer: Z) -> Result<Z::Ok, Z::Error> {
            as_routine(self, serializer)
        }
    }
}
