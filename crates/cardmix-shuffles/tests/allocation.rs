//! A binary of its own, since it counts every allocation of the process.

use cardmix_shuffles::{Routine, Shuffle};
use rand::{SeedableRng, rngs::ChaCha8Rng};
use stats_alloc::{INSTRUMENTED_SYSTEM, Region, StatsAlloc};

#[global_allocator]
static ALLOCATOR: &StatsAlloc<std::alloc::System> = &INSTRUMENTED_SYSTEM;

#[test]
fn ordinary_decks_are_shuffled_without_allocating() {
    let every_model: Routine = "riffle^7 riffle(packets=3) riffle(packets=36893488147419103233) unriffle(packets=6) riffle(bias=0.4) \
        riffle(cut=26) riffle(neatness=0.8) flip-riffle overhand strip top-in random-to-top gilbreath fisher-yates \
        (cut cut(binomial))^2 faro(in) pile transposition swap(position=1) naive-swap thorp shelf"
        .parse()
        .unwrap();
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
