//! Reads recorded card shuffles, in the forms that people keep, into an audit. It also reads
//! players' [deck lists](DeckList).
//!
//! ```
//! use cardmix_records::{Form, Reader};
//!
//! let file = "game,first,second,third\n1,QS,AS,KS\n2,as,ks,qs\n3,K♠,Q♠,A♠\n";
//! let reading = Reader::new().read(file.as_bytes())?;
//! assert_eq!((reading.form, reading.rows), (Form::Rows, 3));
//! assert!(reading.audit.report()?.is_fair());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The first lines are held back to work out the layout, and the rest are streamed. What could be
//! read in two ways is an [`Error`]. Its message names the line, and the flag of `cardmix audit` that
//! settles it; [`Reader`] has a method of the same name for each flag.

mod calendar;
mod cards;
mod deck_list;
mod error;
mod forms;
mod json;
mod labels;
mod layout;
pub mod limits;
mod options;
mod quotes;
mod reader;
mod reading;
mod row;
mod sampled;
mod split;
mod table;
mod text;

pub use deck_list::{DeckList, LeftOut, ListFormat};
pub use error::Error;
pub use reader::Reader;
pub use reading::{Form, Reading};
