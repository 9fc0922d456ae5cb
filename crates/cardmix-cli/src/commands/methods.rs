use super::mix;
use crate::failure::Failure;
use crate::output::Outcome;
use crate::plot_file::PlotFile;
use crate::progress::Bar;
use cardmix::report::Report;
use std::time::Instant;

const EXAMPLES: &str = "\
Examples:
  cardmix methods --times 7
  cardmix methods --deal bridge --times 8 --plot methods.svg
  cardmix methods --deck 8 --shuffle overhand --times 10 --list

`cardmix mix --method NAME` uses one of them alone.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
#[command(mut_arg("times", |times| times.required(true).help("One count of repeats")))]
#[command(mut_arg("plot", |plot| plot.help("Draw each method's error against its time")))]
#[group(skip)]
pub(crate) struct Arguments {
    #[command(flatten)]
    question: mix::Arguments,
    /// Only list the methods, with their expected times
    #[arg(long, conflicts_with = "plot")]
    list: bool,
}

pub(crate) fn run(arguments: &Arguments) -> Result<Outcome, Failure> {
    let plot = arguments.question.plot.as_deref().map(PlotFile::checked).transpose()?;
    let bar = Bar::new();
    let questions = arguments.question.questions(&bar)?;
    let counts = arguments.question.times.as_ref().map(|counts| &counts.0[..]);
    let ([question], Some(&[times])) = (&questions[..], counts) else {
        return Err(Failure::Input(
            "methods are compared on one question: give one count in --times, and no more than one --shuffle and one --deal".to_owned(),
        ));
    };
    if arguments.list {
        return Ok(Report::of_method_list(&question.methods(times)?).into());
    }
    let start = Instant::now();
    Ok(Outcome {
        report: Report::of_methods(&question.compare_methods(times, || start.elapsed())?),
        plot,
    })
}
