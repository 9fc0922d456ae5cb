//! Check real shuffles. The form has a field for each flag that the reader's messages may name.

use super::Job;
use crate::command::Command;
use crate::limits::MAX_FILE_BYTES;
use crate::refusal::{Blame, Field, Refusal};
use crate::sheet::{Case, Chart, Fitted, Sheet};
use cardmix::records::{self, Reader};
use cardmix::report::Report;
use cardmix_audit::internal::{Recorded, audit_gist, fitted_routine};
use cardmix_report::internal::{Cards, snapshots};
use serde::Deserialize;

/// The repeats of a fitted shuffle that are pictured.
const PICTURED_PASSES: u64 = 7;

const CAPTION: &str = "What each test found";

/// Text that is empty stands for a flag that is not given.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Fields {
    file_name: String,
    form: Form,
    start: String,
    chained: bool,
    columns: String,
    group: String,
    header_rows: String,
}

#[derive(Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Form {
    Decks,
    Hands,
    Partial,
    /// Partial, in no order.
    Unordered,
    Counts,
}

pub(super) struct Auditing {
    reader: Reader,
    file: Vec<u8>,
    command: Command,
}

fn given(text: &str) -> Option<&str> {
    Some(text.trim()).filter(|text| !text.is_empty())
}

impl Fields {
    pub(super) fn start(self, file: Vec<u8>) -> Result<Auditing, Refusal> {
        Field::Records.within("bytes of records", file.len(), MAX_FILE_BYTES)?;
        let mut command = Command::new("audit");
        // A name that begins with a dash would be taken for a flag.
        let folder = if self.file_name.starts_with('-') { "./" } else { "" };
        command.word(&format!("{folder}{}", self.file_name));
        command.reads(&self.file_name);

        let mut reader = Reader::new();
        if let Some(text) = given(&self.start) {
            let start = text.parse().and_then(|cards: Cards| cards.deck(&[]));
            reader = reader.start(start.blame(Field::Start)?);
            command.option("--start", text);
        }
        if let Some(text) = given(&self.header_rows) {
            let rows = Field::Headings.count(text, 0, MAX_FILE_BYTES)?;
            reader = reader.header_rows(rows);
            command.option("--header-rows", rows);
        }
        if self.chained {
            reader = reader.chained();
            command.word("--chained");
        }
        let reader = self.with_form(self.with_columns(reader, &mut command)?, &mut command);
        Ok(Auditing { reader, file, command })
    }

    fn with_columns(&self, reader: Reader, command: &mut Command) -> Result<Reader, Refusal> {
        let names = match (given(&self.columns), given(&self.group), self.form) {
            (None, None, _) => return Ok(reader),
            (_, _, Form::Hands | Form::Counts) => {
                return Err(Field::Columns.refuses("these records have no columns to name"));
            }
            (None, Some(_), _) => {
                return Err(Field::Columns.refuses("name the column that holds the cards too"));
            }
            (Some(names), ..) => names,
        };
        command.option("--column", names);
        let reader = match self.form {
            Form::Decks => reader.column(names),
            _ => reader.columns([names]),
        };
        let Some(group) = given(&self.group) else { return Ok(reader) };
        command.option("--group", group);
        Ok(reader.group(group))
    }

    fn with_form(&self, reader: Reader, command: &mut Command) -> Reader {
        let (reader, flags): (Reader, &[&str]) = match self.form {
            Form::Decks => (reader, &[]),
            Form::Hands => (reader.hands(), &["--hands"]),
            Form::Partial => (reader.partial(), &["--partial"]),
            Form::Unordered => (reader.unordered().partial(), &["--partial", "--unordered"]),
            Form::Counts => (reader.counts(), &["--counts"]),
        };
        flags.iter().for_each(|flag| command.word(flag));
        reader
    }
}

impl Job for Auditing {
    fn advance(&mut self) -> Result<Option<Sheet>, Refusal> {
        let reading = self.reader.read(&self.file[..]).blame(Field::Records)?;
        let found = reading.audit.report().blame(Field::Records)?;
        let report = Report::of_audit(&self.reader, &reading, &found);
        let mut sheet = Sheet::new(&report, &self.command, Chart::new(CAPTION, &report)?)?;

        let advice = self.reader.advice(&reading, &found).map(str::to_owned);
        let read = [self.reader.describe(&reading)].into_iter().chain(advice);
        let is_of_riffles = reading.form == records::Form::Hands;
        let recorded = if is_of_riffles { Recorded::Riffles } else { Recorded::Decks };
        let gist = audit_gist(&found, recorded).with_topic("What was read", read);
        let fitted = fitted_routine(&found, recorded);
        let snapshots = fitted.map(|routine| snapshots(routine, PICTURED_PASSES, found.cards));
        sheet.cases.push(Case { name: None, gist, snapshots: snapshots.unwrap_or_default() });
        sheet.fitted =
            fitted.map(|routine| Fitted { routine: routine.to_string(), cards: found.cards });
        Ok(Some(sheet))
    }
}
