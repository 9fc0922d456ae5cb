//! A test program of its own, since it counts every allocation in the process.

use cardmix_perm::Deck;
use cardmix_repeated::Likelihood;
use stats_alloc::{INSTRUMENTED_SYSTEM, Region, StatsAlloc};

#[global_allocator]
static COUNTED: &StatsAlloc<std::alloc::System> = &INSTRUMENTED_SYSTEM;

#[test]
fn a_likelihood_allocates_nothing() {
    let (deck, packets): (Deck, _) = ("suits".parse().unwrap(), "32".parse().unwrap());
    let outcome: Vec<usize> = (0..52).map(|position| position * 7 % 52 / 13).collect();
    for built in
        [Likelihood::of_deck(&deck, &packets), Likelihood::of_deal(&deck.clone().into(), &packets)]
    {
        // Each thread of a simulation works on a clone.
        let mut likelihood = built.unwrap().clone();
        let region = Region::new(COUNTED);
        for outcome in [&outcome, deck.kinds()] {
            likelihood.ratio_float(outcome).unwrap();
        }
        assert_eq!(region.change().allocations + region.change().reallocations, 0);
    }
}
