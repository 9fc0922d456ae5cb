use crate::arguments::{Named, svg_path};
use crate::failure::Failure;
use crate::output::Outcome;
use crate::plot_file::PlotFile;
use cardmix::prelude::*;
use cardmix::repeated::DealAdvice;
use cardmix::report::Report;
use itertools::Itertools;
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  cardmix deal --deal poker --plot cuts.svg
  cardmix deal --deal \"(123456)^2 7^40\"";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Arguments {
    /// The hand that gets each card, with the undealt cards as one more hand; repeat it to compare
    #[arg(long, required = true, allow_hyphen_values = true)]
    deal: Vec<Named<Deal>>,
    /// Draw κ₁ against the cut
    #[arg(long, value_name = "FILE.svg", value_parser = svg_path)]
    plot: Option<PathBuf>,
}

pub(crate) fn run(arguments: &Arguments) -> Result<Outcome, Failure> {
    let plot = arguments.plot.as_deref().map(PlotFile::checked).transpose()?;
    let advise = |deal: &Named<Deal>| {
        DealAdvice::new(&deal.value).map_err(|error| super::kappa::refusal(error, deal.value.len()))
    };
    let found: Vec<DealAdvice> = arguments.deal.iter().map(advise).try_collect()?;
    let names = arguments.deal.iter().map(|deal| deal.name.as_str());
    Ok(Outcome { report: Report::of_deals(&names.zip(&found).collect_vec())?, plot })
}
