use cardmix_estimate::View;
use cardmix_mixing::{Question, Ranking};

fn ranked(cards: usize, routines: [&str; 2], times: Option<u64>) -> Ranking {
    let answers = routines.map(|routine| {
        let question = Question::new(View::distinct(cards), routine.parse().unwrap()).quick();
        times.map_or(question.clone(), |times| question.with_times([times])).answer().unwrap()
    });
    Ranking::new(&answers, &routines)
}

#[test]
fn a_shuffle_that_never_mixes_comes_last() {
    let ranking = ranked(52, ["cut", "riffle"], None);
    assert_eq!(
        (ranking.order, ranking.sentence.as_str()),
        (vec![1, 0], "`riffle` is better: `cut` never mixes the cards.")
    );
}

#[test]
fn equal_shuffles_are_too_close_to_call() {
    for routines in [["riffle^2", "riffle(packets=4)"], ["mash", "mash reverse reverse"]] {
        let sentence = ranked(16, routines, None).sentence;
        assert!(sentence.contains("too close to call"), "{sentence}");
    }
}

#[test]
fn one_count_is_compared_there_unless_both_are_unmixed() {
    let telling = ranked(52, ["riffle", "riffle^2"], Some(4)).sentence;
    assert!(
        telling.starts_with("`riffle^2` is better: after 4 repeats it leaves 0.167"),
        "{telling}"
    );
    let further = ranked(52, ["riffle", "riffle^2"], Some(1)).sentence;
    assert!(
        further.contains("all but 1") && further.contains("needs 4 repeats, and `riffle` 7"),
        "{further}"
    );
}
