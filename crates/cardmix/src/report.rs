//! Results as tables, JSON, CSV and SVG, exactly as the command line gives them.
//!
//! ```
//! use cardmix::prelude::*;
//! use cardmix::report::{Format, Report};
//!
//! let answer = Question::new(View::distinct(52), "riffle".parse()?).answer()?;
//! let report = Report::of_answer(&answer);
//! assert!(report.render(Format::Csv).starts_with("times,kind,value,low,high,method\n"));
//! assert!(report.svg()?.starts_with("<svg"));
//! # Ok::<(), cardmix::Error>(())
//! ```

pub use cardmix_report::{Comparison, DeckWriter, Error, Format, Report};
