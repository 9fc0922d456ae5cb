//! Each exact routine beside its float twin, its bounds and its asymptotic formula.

use cardmix_benches::{criterion, report, time};
use cardmix_distance::Metric::TotalVariation;
use cardmix_distance::{
    ClosedForm, DistanceCurve, DoublingWalk, RiffleLaw, StoppingRule, StoppingTime, Walk,
    asymptotic, bounds,
};
use cardmix_repeated::{Enumeration, FirstOrder};
use cardmix_shuffles::Packets;
use cardmix_sim::{Trials, View, estimate_variation};
use criterion::Criterion;
use num_rational::BigRational;
use num_traits::ToPrimitive;
use std::hint::black_box;

/// Times each way to one total variation, from nothing, and reports what it gives.
fn compare(c: &mut Criterion, case: &str, ways: &[(&str, &dyn Fn() -> f64)]) {
    for (name, way) in ways {
        report(&format!("{case}/{name}/value"), way());
        time(c, case, name, way);
    }
}

fn rounded(fraction: BigRational) -> f64 {
    fraction.to_f64().unwrap()
}

fn exact(mut curve: impl DistanceCurve, times: u64) -> f64 {
    rounded(curve.distance(times, TotalVariation).unwrap())
}

fn float(mut curve: impl DistanceCurve, times: u64) -> f64 {
    curve.distance_float(times, TotalVariation).unwrap().value()
}

fn tail(rule: StoppingRule, times: u64) -> f64 {
    StoppingTime::new(rule).unwrap().bounds(times).unwrap().high()
}

fn main() {
    let (c, packets) = (&mut criterion(), &Packets::from_riffles(10).unwrap());
    let closed = |step: &str| ClosedForm::new(52, &step.parse().unwrap()).unwrap();
    let riffle = || RiffleLaw::new(52, packets).unwrap();
    compare(
        c,
        "riffle",
        &[
            ("exact", &|| rounded(riffle().distance(TotalVariation).unwrap())),
            ("float", &|| riffle().distance_float(TotalVariation).value()),
            ("asymptotic", &|| asymptotic::riffle_total_variation(52, packets).value()),
            ("upper", &|| tail(StoppingRule::Birthday { cards: 52 }, 10)),
            ("lower", &|| bounds::riffle_top_card_lower(52, packets).unwrap().low()),
        ],
    );
    compare(
        c,
        "top-in",
        &[
            ("exact", &|| exact(closed("top-in"), 250)),
            ("float", &|| float(closed("top-in"), 250)),
            ("upper", &|| bounds::top_in_upper(52, black_box(250)).high()),
        ],
    );
    compare(
        c,
        "top-in-early",
        &[
            ("exact", &|| exact(closed("top-in"), 100)),
            ("lower", &|| bounds::top_in_lower(52, 100).unwrap().low()),
        ],
    );
    compare(
        c,
        "transposition",
        &[
            ("float", &|| {
                float(ClosedForm::new(30, &"transposition".parse().unwrap()).unwrap(), 200)
            }),
            ("upper", &|| tail(StoppingRule::MarkedCards { cards: 30 }, 200)),
        ],
    );
    compare(
        c,
        "circle",
        &[
            ("exact", &|| exact(Walk::on_circle(31).unwrap(), 1500)),
            ("float", &|| float(Walk::on_circle(31).unwrap(), 1500)),
            ("upper", &|| bounds::circle_upper(31, black_box(1500)).unwrap().high()),
        ],
    );
    compare(
        c,
        "cube",
        &[
            ("exact", &|| exact(Walk::on_cube(10).unwrap(), 40)),
            ("float", &|| float(Walk::on_cube(10).unwrap(), 40)),
            ("upper", &|| tail(StoppingRule::EveryCoordinate { dimension: 10 }, 40)),
        ],
    );
    compare(
        c,
        "doubling",
        &[
            ("exact", &|| exact(DoublingWalk::new(1023).unwrap(), 100)),
            ("float", &|| float(DoublingWalk::new(1023).unwrap(), 100)),
            ("upper", &|| DoublingWalk::new(1023).unwrap().bounds(100).unwrap().high()),
        ],
    );
    let deal = "(abc)^4".parse().unwrap();
    compare(
        c,
        "deal",
        &[
            ("exact", &|| {
                rounded(
                    Enumeration::of_deal(&deal).unwrap().distance(packets, TotalVariation).unwrap(),
                )
            }),
            ("asymptotic", &|| {
                FirstOrder::of_deal(&deal).unwrap().total_variation(packets).value()
            }),
            ("estimate", &|| {
                estimate_variation(&View::of_deal(&deal), packets, &Trials::new(500)).unwrap().value
            }),
        ],
    );
}
