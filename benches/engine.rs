//! The engine, counting rising sequences after seven riffles of 52 cards.

use cardmix_benches::{criterion, report, time};
use cardmix_shuffles::{Riffle, Shuffle};
use cardmix_sim::{Simulation, Trials, statistics::rising_sequences};

const TRIALS: u64 = 2_000_000;

fn main() {
    let (c, simulation) = (&mut criterion(), Simulation::new(0..52u8, Riffle::new().times(7)));
    report("engine/trials", TRIALS as f64);
    for threads in [1, 2] {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        time(c, "engine", &threads.to_string(), || {
            pool.install(|| simulation.histogram(&Trials::new(TRIALS), rising_sequences).unwrap())
        });
    }
}
