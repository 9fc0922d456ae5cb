//! The prelude gives two traits without their names, so no list of released names holds them.

use cardmix::num_rational::BigRational;
use cardmix::prelude::*;

#[test]
fn the_prelude_brings_the_methods_of_its_nameless_traits() {
    assert_eq!(BigRational::new(1.into(), 4.into()).to_f64(), Some(0.25));
    assert!(Xoshiro256PlusPlus::seed_from_u64(1).random_bool(1.0));
}
