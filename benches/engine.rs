//! The engine, counting rising sequences after seven riffles of 52 cards.

use cardmix_benches::{criterion, report, time};
use cardmix_shuffles::{Kernel, Riffle, Shuffle};
use cardmix_sim::{Simulation, Trials, statistics::rising_sequences};
use rand::Rng;

const TRIALS: u64 = 2_000_000;
const RIFFLES: u64 = 7;

/// The riffles, by one chosen kernel.
struct RifflesBy(Kernel);

impl Shuffle for RifflesBy {
    #[inline]
    fn shuffle<T, R: Rng + ?Sized>(&self, cards: &mut [T], rng: &mut R) {
        self.0.riffle(RIFFLES, cards, rng);
    }
}

/// The kernel of a processor that has no AVX-512, as most have not. Nothing else in a trial uses
/// AVX-512, so this is all that needs forcing.
fn common_kernel() -> Kernel {
    Kernel::available().find(|kernel| !kernel.to_string().contains("512")).unwrap()
}

fn main() {
    let c = &mut criterion();
    let trials = Trials::new(TRIALS);
    let pool = |threads| rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
    report("engine/trials", TRIALS as f64);

    let best = Simulation::new(0..52u8, Riffle::new().times(RIFFLES));
    let by_best = || best.histogram(&trials, rising_sequences).unwrap();
    for threads in [1, 2] {
        let pool = pool(threads);
        time(c, "engine", &threads.to_string(), || pool.install(by_best));
    }

    let common = Simulation::new(0..52u8, RifflesBy(common_kernel()));
    let by_common = || common.histogram(&trials, rising_sequences).unwrap();
    assert_eq!(by_common(), by_best(), "every kernel gives the same trials");
    let pool = pool(1);
    time(c, "engine", "without-avx512", || pool.install(by_common));
}
