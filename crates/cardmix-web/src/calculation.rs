//! One question of the page, from its text to its last reply.

use crate::jobs::{Job, Request, Start};
use crate::refusal::{Blame, Field, Refusal};
use crate::sheet::Sheet;
use crate::table::Outline;
use serde::Serialize;
use std::{fmt, mem};

/// The replies to one request, as JSON. Each takes a slice of work.
///
/// The first outlines the deck, if the job has one. Then come sheets, each sharper than the last, until one is
/// finished. A refusal may come in place of any of these, and is the last.
pub struct Calculation(Stage);

enum Stage {
    Unread { request: String, file: Vec<u8> },
    Starting(Start),
    Working(Box<dyn Job>),
    Over,
}

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
enum Reply {
    Outline(Outline),
    Sheet(Box<Sheet>),
    Refusal(Refusal),
    /// A slice that found nothing to show.
    Nothing,
}

impl Calculation {
    /// For a `request` in JSON. Only an audit reads the `file`.
    pub fn new(request: &str, file: Vec<u8>) -> Self {
        Self(Stage::Unread { request: request.to_owned(), file })
    }

    fn reply(&mut self) -> Result<Option<Reply>, Refusal> {
        loop {
            match mem::replace(&mut self.0, Stage::Over) {
                Stage::Unread { request, file } => {
                    let request: Request = serde_json::from_str(&request).blame(Field::Page)?;
                    let read = request.read(file)?;
                    self.0 = Stage::Starting(read.start);
                    if let Some(outline) = read.outline {
                        return Ok(Some(Reply::Outline(outline)));
                    }
                }
                Stage::Starting(start) => self.0 = Stage::Working(start()?),
                Stage::Working(mut job) => {
                    let sheet = job.advance()?;
                    if !sheet.as_ref().is_some_and(|sheet| sheet.is_finished) {
                        self.0 = Stage::Working(job);
                    }
                    return Ok(Some(
                        sheet.map_or(Reply::Nothing, |sheet| Reply::Sheet(sheet.into())),
                    ));
                }
                Stage::Over => return Ok(None),
            }
        }
    }
}

impl Iterator for Calculation {
    type Item = String;

    fn next(&mut self) -> Option<String> {
        let reply = self.reply().unwrap_or_else(|refusal| Some(Reply::Refusal(refusal)))?;
        Some(serde_json::to_string(&reply).expect("a reply has only text for keys"))
    }
}

impl fmt::Debug for Calculation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Calculation").finish_non_exhaustive()
    }
}
