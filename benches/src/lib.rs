//! What the benchmarks share. `compare.py` turns their results into the tables of
//! `docs/performance.md`.

use criterion::{Criterion, SamplingMode};
use std::hint::black_box;
use std::time::{Duration, Instant};

/// Criterion, with short runs and the command line's filter.
pub fn criterion() -> Criterion {
    Criterion::default()
        .warm_up_time(Duration::from_millis(100))
        .measurement_time(Duration::from_millis(400))
        .sample_size(10)
        .nresamples(2000)
        .configure_from_args()
}

/// Times `work` under the name `group/name`.
pub fn time<T>(criterion: &mut Criterion, group: &str, name: &str, mut work: impl FnMut() -> T) {
    let mut group = criterion.benchmark_group(group);
    group.sampling_mode(SamplingMode::Flat).bench_function(name, |bencher| bencher.iter(&mut work));
}

/// Whether the command line has no filters, or one that `name` contains.
pub fn is_selected(name: &str) -> bool {
    // Cargo adds `--bench` to the arguments.
    let filters: Vec<String> = std::env::args().skip(1).filter(|word| word != "--bench").collect();
    filters.is_empty() || filters.iter().any(|filter| name.contains(filter))
}

/// Prints a figure that is no criterion timing, in the form that `compare.py` reads.
pub fn report(name: &str, value: f64) {
    println!("figure {name} {value:e}");
}

/// Runs long work once, and reports `name` in seconds and, on Linux, `name/memory` in bytes: the
/// process's peak while it ran.
pub fn once<T>(name: &str, work: impl FnOnce() -> T) -> T {
    let peak_was_reset = std::fs::write("/proc/self/clear_refs", "5").is_ok();
    let start = Instant::now();
    let result = black_box(work());
    report(name, start.elapsed().as_secs_f64());
    if let Some(bytes) = peak_memory().filter(|_| peak_was_reset) {
        report(&format!("{name}/memory"), bytes);
    }
    result
}

fn peak_memory() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(line.trim().strip_suffix("kB")?.trim().parse::<f64>().ok()? * 1024.0)
}
