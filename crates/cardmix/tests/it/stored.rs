use crate::forms::{AWKWARD_MEANS, Form, Visitor, awkward_mean, visit_all};
use crate::later_forms;
use crate::shape::Shape;
use cardmix::distance::Bounds;
use cardmix::prelude::*;
use cardmix::sim::{Histogram, Mean, Proportion};
use serde_json::{Value, json};

/// A name, its JSON and its postcard bytes on each line, as a release wrote them. Never edit these.
const FIRST: &str = include_str!("released/3cbe48d.tsv");
const SECOND: &str = include_str!("released/85c5ee5.tsv");

fn visit_second(visitor: &mut impl Visitor) {
    visit_all(visitor);
    later_forms::visit_all(visitor);
}

struct Fixture {
    json: &'static str,
    bytes: Vec<u8>,
}

fn released(table: &'static str, name: &str) -> Fixture {
    let mut lines = table.lines().map(|line| line.split('\t').collect::<Vec<_>>());
    let cells = lines.find(|cells| cells[0] == name).expect(name);
    let byte = |at: usize| u8::from_str_radix(&cells[2][at..at + 2], 16).unwrap();
    Fixture { json: cells[1], bytes: (0..cells[2].len()).step_by(2).map(byte).collect() }
}

fn through_json<T: Form>(value: &T) -> T {
    serde_json::from_str(&serde_json::to_string(value).unwrap()).unwrap()
}

/// Equality allows for a misreading, and this does not.
#[track_caller]
fn assert_identical<T: Form>(found: &T, wanted: &T) {
    assert_eq!(format!("{found:?}"), format!("{wanted:?}"));
}

/// The tests below prove nothing if some crate of the workspace turns `float_roundtrip` on.
#[test]
fn this_reader_of_json_rounds_floats() {
    let mut sevenths = (1..1000).map(|count| f64::from(count) / 7.0);
    assert!(sevenths.any(|value| through_json(&value) != value));
}

/// Holds each value against a release's table, and counts them.
struct Opener {
    table: &'static str,
    opened: usize,
}

impl Visitor for Opener {
    fn visit(&mut self, name: &str, value: impl Form) {
        let fixture = released(self.table, name);
        assert_eq!(value, serde_json::from_str(fixture.json).expect(name), "{name}");
        assert_identical(&postcard::from_bytes(&fixture.bytes).expect(name), &value);

        // A notation that changed its meaning would do so on both sides above.
        let (then, now) = (serde_json::from_str(fixture.json).unwrap(), json!(value));
        if let Value::String(text) = &then {
            assert_eq!(now, *text, "{name}");
        } else if then.is_object() {
            assert_eq!(Shape::of(&now).losses(&Shape::of(&then).written()), [""; 0], "{name}");
        }
        self.opened += 1;
    }
}

#[test]
fn every_released_form_opens_and_is_what_we_compute_today() {
    let mut first = Opener { table: FIRST, opened: 0 };
    visit_all(&mut first);
    assert_eq!(first.opened, FIRST.lines().count());

    let mut second = Opener { table: SECOND, opened: 0 };
    visit_second(&mut second);
    assert_eq!(second.opened, SECOND.lines().count());
}

#[test]
#[should_panic(expected = "`cards`")]
fn a_stored_field_that_is_lost_is_seen() {
    let table = "cycle\t{\"destinations\":[2,0,1],\"cards\":3}\t03020001";
    let cycle = Permutation::from_destinations([2, 0, 1]).unwrap();
    Opener { table, opened: 0 }.visit("cycle", cycle);
}

#[test]
fn summaries_of_the_second_release_merge_with_new_trials() {
    use later_forms::{histogram, mean, proportion};

    fn opened<T: Form>(name: &str) -> T {
        serde_json::from_str(released(SECOND, name).json).unwrap()
    }

    let merged = opened::<Histogram>("histogram of new steps").merge(&histogram(60..100));
    assert_identical(&merged.unwrap(), &histogram(0..100));
    let merged = opened::<Proportion>("proportion of new steps").merge(&proportion(60..100));
    assert_identical(&merged.unwrap(), &proportion(0..100));
    let merged = opened::<Mean>("mean of new steps").merge(&mean(60..100));
    assert_identical(&merged.unwrap(), &mean(0..100));
    for case in 0..AWKWARD_MEANS {
        let stored: Mean = opened(&format!("mean {case}"));
        assert_identical(&stored, &awkward_mean(case, 0..40));
        assert_merges(&stored, case);
    }
}

#[test]
#[ignore = "writes the table of a new release, as docs/architecture.md describes"]
fn record_stored_forms() {
    struct Recorder(String);

    impl Visitor for Recorder {
        fn visit(&mut self, name: &str, value: impl Form) {
            let json = serde_json::to_string(&value).unwrap();
            let bytes = postcard::to_allocvec(&value).unwrap();
            let hex: String = bytes.iter().map(|byte| format!("{byte:02x}")).collect();
            self.0 += &format!("{name}\t{json}\t{hex}\n");
        }
    }

    let mut recorder = Recorder(String::new());
    visit_second(&mut recorder);
    crate::save_record("tsv", &recorder.0);
}

#[test]
fn every_form_written_today_comes_back_bit_for_bit() {
    struct Writer;

    impl Visitor for Writer {
        fn visit(&mut self, _: &str, value: impl Form) {
            assert_identical(&through_json(&value), &value);
            let bytes = postcard::to_allocvec(&value).unwrap();
            assert_identical(&postcard::from_bytes(&bytes).unwrap(), &value);
        }
    }

    visit_second(&mut Writer);
}

#[test]
fn released_means_keep_their_fields_and_merge_with_new_trials() {
    let mut misread = 0;
    for case in 0..AWKWARD_MEANS {
        let json = released(FIRST, &format!("mean {case}")).json;
        assert_eq!(as_released(&awkward_mean(case, 0..40)), json);
        let stored: Mean = serde_json::from_str(json).unwrap();
        misread += usize::from(format!("{stored:?}") != format!("{:?}", awkward_mean(case, 0..40)));
        assert_merges(&stored, case);
    }
    assert!(misread > 0, "the fixtures must hold floats that this reader rounds");
}

/// The JSON without the strings that repeat its floats.
fn as_released(mean: &Mean) -> String {
    let mut json = serde_json::to_string(mean).unwrap();
    if let Some(start) = json.find(r#","in_full""#) {
        json.replace_range(start..json.len() - 1, "");
    }
    if let Some(start) = json.find(r#","confidence_in_full""#) {
        json.replace_range(start..start + json[start..].find('}').unwrap(), "");
    }
    json
}

#[track_caller]
fn assert_merges(stored: &Mean, case: u64) {
    let (later, whole) = (awkward_mean(case, 40..100), awkward_mean(case, 0..100));
    let merged = stored.merge(&later).unwrap();
    assert_eq!(merged, whole);
    assert_identical(&later.merge(stored).unwrap(), &merged);
    let (found, wanted) = (merged.estimate(), whole.estimate());
    assert_eq!(found.value, wanted.value);
    let error = (found.low - wanted.low).abs() + (found.high - wanted.high).abs();
    assert!(error <= 1e-9 * (wanted.half_width() + wanted.value.abs()), "{found} is not {wanted}");
}

#[test]
fn six_hundred_means_come_back_in_either_form() {
    for case in 0..600 {
        let mean = awkward_mean(case, 0..40);
        assert_identical(&through_json(&mean), &mean);
        let misread: Mean = serde_json::from_str(&as_released(&mean)).unwrap();
        assert_eq!(misread, mean);
        assert_merges(&misread, case);
    }
}

#[test]
fn means_of_extreme_values_come_back() {
    let simulation = Simulation::new(0..2u8, FisherYates::new());
    for value in [5e-324, 1e-310, f64::MIN_POSITIVE, 1e15 + 0.125, -1e300 / 7.0, f64::MAX] {
        for count in [1, 9] {
            let statistic = |cards: &[u8]| value * f64::from(cards[0]);
            let mean = simulation.mean(&Trials::new(count), statistic).unwrap();
            assert_eq!(through_json(&mean), mean);
            assert_eq!(serde_json::from_str::<Mean>(&as_released(&mean)).unwrap(), mean);
        }
    }
}

#[test]
fn a_proportion_merges_whatever_its_confidence() {
    let simulation = Simulation::new(0..4u8, Riffle::new());
    for parts in 3..200 {
        let run = |numbers| {
            let trials = Trials::numbered(numbers).with_confidence(1.0 - 1.0 / f64::from(parts));
            simulation.proportion(&trials, |cards| cards[0] == 0).unwrap()
        };
        let mut json = serde_json::to_value(run(0..5)).unwrap();
        json["sample"].as_object_mut().unwrap().remove("confidence_in_full");
        let misread: Proportion = serde_json::from_str(&json.to_string()).unwrap();
        assert_eq!(misread.merge(&run(5..9)).unwrap(), run(0..9));
    }
}

#[test]
fn real_differences_are_still_refused() {
    let simulation = Simulation::new(0..2u8, FisherYates::new());
    let run = |trials: Trials, high: f64| {
        simulation.bounded_mean(&trials, 0.0..=high, |cards| f64::from(cards[0]) / 3.0).unwrap()
    };
    let first = run(Trials::new(9), 1.0);
    assert!(first.merge(&run(Trials::numbered(9..20), 1.0 + 1e-12)).is_err());
    assert!(first.merge(&run(Trials::numbered(9..20).with_confidence(0.95 + 1e-12), 1.0)).is_err());
    for bad in ["0.34", "NaN", "inf", "a third"] {
        let mut json = serde_json::to_value(&first).unwrap();
        json["in_full"]["most"] = bad.into();
        assert!(serde_json::from_value::<Mean>(json).unwrap_err().to_string().contains(bad));
    }
}

#[test]
fn results_serialise() -> cardmix::Result<()> {
    let float = RiffleLaw::new(4, &"2".parse()?)?.distance_float(Metric::TotalVariation);
    assert_eq!(json!(float), json!({"value": f64::from(float), "error": float.error()}));
    assert_eq!(json!(Bounds::from(float)), json!({"low": float.low(), "high": float.high()}));
    let estimate = awkward_mean(1, 0..40).estimate();
    let wanted: Value = json!({
        "value": estimate.value, "low": estimate.low, "high": estimate.high,
        "confidence": 0.75, "trials": 40, "seed": 1, "is_approximate": false,
    });
    assert_eq!(json!(estimate), wanted);
    Ok(())
}
