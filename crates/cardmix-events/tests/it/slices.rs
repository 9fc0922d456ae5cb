//! A chance that is found a slice at a time.

use cardmix_events::Experiment;
use cardmix_events::internal::Inquiry;

#[test]
fn slices_sharpen_and_end_in_the_chance_that_is_found_at_once() {
    for event in
        ["run(a) >= 4", "run(a) >= 4 given position(b) = 1", "neighbours > run(a) + gap(a, b)"]
    {
        let experiment = Experiment::new("a^24 b^36".parse().unwrap(), "mash".parse().unwrap());
        let (experiment, event) =
            (experiment.with_times(3).with_trials(5_003), event.parse().unwrap());
        let mut inquiry = Inquiry::of_event(&experiment, &event).unwrap();
        assert!(inquiry.chances().is_err());
        let mut trials = Vec::new();
        while inquiry.progress() < 1.0 {
            inquiry.refine().unwrap();
            trials.push(inquiry.chances().unwrap().shuffled.trials.unwrap());
        }
        assert!(trials.len() == 16 && trials.is_sorted_by(|a, b| a < b), "{trials:?}");
        assert_eq!(inquiry.chances().unwrap(), experiment.chance(&event).unwrap());
    }
}
