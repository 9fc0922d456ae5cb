//! Every method for one question, on criterion. Give `--bench` to take the timings, and set `DECK`,
//! `SHUFFLE` and `TIMES` for a question of your own.

use cardmix::prelude::*;
use criterion::Criterion;
use std::error::Error;

fn setting(name: &str, default: &str) -> String {
    std::env::var(name).unwrap_or_else(|_| default.to_owned())
}

fn main() -> Result<(), Box<dyn Error>> {
    let view = View::of_deck(&setting("DECK", "52").parse()?);
    let question = Question::new(view, setting("SHUFFLE", "riffle").parse()?).with_trials(2_000);
    let times = setting("TIMES", "7").parse()?;

    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    for method in question.methods(times)? {
        let alone = question.clone().with_method(&method.name);
        println!("{method} finds {}", alone.row(times)?);
        criterion.bench_function(&method.name, |bencher| bencher.iter(|| alone.row(times)));
    }
    Ok(())
}
