//! Results as tables, JSON, CSV and SVG, exactly as the command line gives them.
//!
//! ```
//! use cardmix_mixing::Question;
//! use cardmix_report::{Format, Report};
//! use cardmix_sim::View;
//!
//! let answer = Question::new(View::distinct(52), "riffle".parse()?).answer()?;
//! let report = Report::of_answer(&answer);
//! assert!(report.to_string().starts_with("52 distinct cards, shuffle riffle"));
//! assert!(report.render(Format::Json).contains(r#""enough": 7"#));
//! assert!(report.svg()?.starts_with("<svg"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | For the output of | Use |
//! |---|---|
//! | `mix` | [`Report::of_answer`], or [`Comparison`] for several answers |
//! | `methods` | [`Report::of_methods`], [`Report::of_method_list`] |
//! | `plan` | [`Report::of_plan`] |
//! | `chance` | [`Report::of_transition`], [`Report::of_event`], [`Report::of_law`] |
//! | `kappa`, `deal` | [`Report::of_kappa`], [`Report::of_deals`] |
//! | `play` | [`Report::of_scores`], [`Report::of_blind_guesses`] |
//! | `audit` | [`Report::of_audit`] |
//! | `shuffle` | [`DeckWriter`] |
//!
//! This crate only lays results out: their numbers and their verdicts come from the crates that found
//! them. It opens no file and needs no terminal. It turns on `serde_json`'s `preserve_order` feature.

mod audit;
mod deals;
mod decks;
mod error;
mod event_rows;
mod events;
mod fields;
mod games;
mod given;
mod kappa;
mod methods;
mod mixing;
mod plans;
mod plot;
mod report;
mod snapshots;
mod spreadsheet;
mod table;
mod transition;

pub use decks::DeckWriter;
pub use error::Error;
pub use mixing::Comparison;
pub use report::{Format, Report};

/// What the command line and the page share. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::given::{Cards, level, view};
    pub use crate::plot::{Drawing, Key, Medium};
    pub use crate::report::drawing;
    pub use crate::snapshots::{Snapshot, snapshots};
}
