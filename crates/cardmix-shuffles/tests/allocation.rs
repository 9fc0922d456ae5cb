//! A binary of its own, since it counts every allocation of the process.

use cardmix_shuffles::{Routine, Shuffle};
use rand::{SeedableRng, rngs::ChaCha8Rng};
use stats_alloc::{INSTRUMENTED_SYSTEM, Region, StatsAlloc};

#[global_allocator]
static ALLOCATOR: &StatsAlloc<std::alloc::System> = &INSTRUMENTED_SYSTEM;

#[test]
fn ordinary_decks_are_shuffled_without_allocating() {
    let every_model: Routine = include_str!("every_model.txt").parse().unwrap();
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let (mut deck, mut shoe) = ([0u8; 52], [[0usize; 3]; 416]);
    // The test harness may allocate on its own thread, but not in every round.
    let rounds = (0..20).map(|_| {
        let region = Region::new(ALLOCATOR);
        every_model.shuffle(&mut deck, &mut rng);
        every_model.shuffle(&mut shoe, &mut rng);
        region.change().allocations
    });
    assert_eq!(rounds.min(), Some(0));
}
