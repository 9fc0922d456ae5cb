//! An exact routine beside its float twin, on criterion. Give `--bench` to take the timings.

use cardmix::prelude::*;
use criterion::{BenchmarkId, Criterion, criterion_group, criterion_main};

fn total_variation(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("total variation");
    for (cards, riffles) in [(52, 7), (1000, 15)] {
        let law = RiffleLaw::new(cards, &Packets::from_riffles(riffles).unwrap()).unwrap();
        group.bench_function(BenchmarkId::new("exact", cards), |bencher| {
            bencher.iter(|| law.distance(Metric::TotalVariation))
        });
        group.bench_function(BenchmarkId::new("float", cards), |bencher| {
            bencher.iter(|| law.distance_float(Metric::TotalVariation))
        });
    }
}

criterion_group!(benches, total_variation);
criterion_main!(benches);
