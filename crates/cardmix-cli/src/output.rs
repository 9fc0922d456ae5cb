//! Where a command's result goes.

use crate::failure::Failure;
use crate::plot_file::PlotFile;
use cardmix::report::{Format, Report};
use std::io::Write;

/// What a command made, and the file for its plot if one was asked for.
pub(crate) struct Outcome {
    pub(crate) report: Report,
    pub(crate) plot: Option<PlotFile>,
}

impl From<Report> for Outcome {
    fn from(report: Report) -> Self {
        Self { report, plot: None }
    }
}

impl Outcome {
    /// The report is printed first, so that no fault of the plot can lose it. A closed pipe does not
    /// lose the plot either.
    pub(crate) fn deliver(&self, format: Format, out: &mut impl Write) -> Result<(), Failure> {
        let text = self.report.render(format);
        let printed = out.write_all(text.as_bytes()).and_then(|()| out.flush());
        if let Some(file) = &self.plot {
            file.save(&self.report)?;
        }
        Ok(printed?)
    }
}
