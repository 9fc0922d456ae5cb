//! What the page asks of the libraries. It is compiled to WebAssembly, and runs in the page's worker.
//!
//! The page sends the text of its fields as JSON. A [`Calculation`] reads them, does a slice of the work each time
//! that it is called, and replies with all that the page shows. So the page's own code holds no mathematics and no
//! wording of results. Nothing here needs a browser, and the tests run on any machine.
//!
//! ```
//! let request = r#"{"mix": {"table": {"deck": {"notation": "52"}, "deal": null},
//!     "routines": ["riffle"], "threshold": "0.5", "quick": false}}"#;
//! let last = cardmix_web::Calculation::new(request, Vec::new()).last().unwrap();
//! assert!(last.contains("7 riffles are enough for casual play."));
//! ```

#[cfg(target_family = "wasm")]
pub mod bindings;
mod calculation;
mod command;
mod conditions;
mod jobs;
pub mod limits;
mod refusal;
mod sheet;
mod table;

pub use calculation::Calculation;
