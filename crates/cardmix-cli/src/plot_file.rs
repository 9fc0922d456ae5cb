//! The file that a plot goes to. It is checked before the work, and written after the result.

use crate::failure::Failure;
use cardmix::report::Report;
use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

/// A path that could be written when it was checked.
pub(crate) struct PlotFile(PathBuf);

impl PlotFile {
    /// Fails if `path` cannot be written. It changes no file, and leaves none behind.
    pub(crate) fn checked(path: &Path) -> Result<Self, Failure> {
        probe(path).map_err(|error| unwritable(path, &error))?;
        Ok(Self(path.to_owned()))
    }

    pub(crate) fn save(&self, report: &Report) -> Result<(), Failure> {
        let svg = report.svg().map_err(|error| Failure::Other(error.to_string()))?;
        fs::write(&self.0, svg).map_err(|error| unwritable(&self.0, &error))
    }
}

fn probe(path: &Path) -> io::Result<()> {
    match fs::metadata(path) {
        Ok(found) if found.is_file() || found.is_dir() => {
            OpenOptions::new().write(true).open(path).map(drop)
        }
        // To open and close a named pipe would end its reader's input.
        Ok(_) => Ok(()),
        Err(error) if error.kind() != ErrorKind::NotFound => Err(error),
        Err(_) => match fs::read_link(path) {
            // A link to nothing yet: writing would create its target.
            Ok(target) => probe(&path.with_file_name(target)),
            Err(_) => {
                drop(File::create_new(path)?);
                fs::remove_file(path)
            }
        },
    }
}

fn unwritable(path: &Path, error: &io::Error) -> Failure {
    Failure::Other(format!("cannot write {}: {error}", path.display()))
}
