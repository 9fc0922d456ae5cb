//! The file that a plot goes to. It is checked before the work, and written after the result.

use super::{BarPlot, Plot};
use crate::failure::Failure;
use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

/// A path that could be written when it was checked.
pub(crate) struct PlotFile(PathBuf);

pub(crate) enum Figure {
    Curves(Plot),
    Bars(BarPlot),
}

/// A figure that waits to be saved.
pub(crate) struct Drawing {
    file: PlotFile,
    figure: Figure,
}

impl PlotFile {
    /// Fails if `path` cannot be written. It changes no file, and leaves none behind.
    pub(crate) fn checked(path: &Path) -> Result<Self, Failure> {
        probe(path).map_err(|error| unwritable(path, &error))?;
        Ok(Self(path.to_owned()))
    }

    pub(crate) fn with(self, figure: Figure) -> Drawing {
        Drawing { file: self, figure }
    }
}

impl Drawing {
    pub(crate) fn save(&self) -> Result<(), Failure> {
        let svg = match &self.figure {
            Figure::Curves(plot) => plot.svg(),
            Figure::Bars(plot) => plot.svg(),
        }?;
        let PlotFile(path) = &self.file;
        fs::write(path, svg).map_err(|error| unwritable(path, &error))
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
