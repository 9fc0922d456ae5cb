use crate::{Chance, Error, Packets};
use cardmix_core::scanner::{Scanner, Syntax, excerpt};

/// Reads a step's brackets from after the `(` to after the `)`, given how deep in brackets it stands.
pub(crate) type Scan<M> = fn(&mut Scanner, usize) -> Result<M, Syntax>;

/// How a model is written in a routine.
pub(crate) trait Notation: Sized {
    const NAME: &str;
    /// Examples, for error messages.
    const FORMS: &[&str];
    /// The arguments that it knows.
    const KEYS: &[&str] = &[];
    /// For a model whose brackets hold something other than arguments.
    const SCAN: Option<Scan<Self>> = None;

    /// A model that scans its own brackets is only read if they are missing.
    fn read(_: &Arguments) -> Result<Self, Error> {
        Err(Self::misused())
    }

    fn misused() -> Error {
        Error::invalid(format!("write `{}`", Self::FORMS.join("` or `")))
    }
}

/// What stands in a step's brackets: `key=value` or a bare `key`. Keys are in lower case.
#[derive(Default)]
pub(crate) struct Arguments<'a>(pub(super) Vec<(String, Option<&'a str>)>);

/// A type that an argument can have.
pub(crate) trait Value: Sized {
    fn read(text: &str) -> Result<Self, Error>;
}

impl Value for usize {
    fn read(text: &str) -> Result<Self, Error> {
        text.parse().map_err(|_| {
            Error::invalid(format!(
                "`{}` is not a whole number from 0 to {}",
                excerpt(text),
                Self::MAX
            ))
        })
    }
}

impl Value for Chance {
    fn read(text: &str) -> Result<Self, Error> {
        text.parse()
    }
}

impl Value for Packets {
    fn read(text: &str) -> Result<Self, Error> {
        text.parse()
    }
}

impl Arguments<'_> {
    fn find(&self, key: &str) -> Option<Option<&str>> {
        self.0.iter().find(|(given, _)| given == key).map(|(_, value)| *value)
    }

    pub(crate) fn flag(&self, key: &str) -> Result<bool, Error> {
        match self.find(key) {
            Some(Some(_)) => Err(Error::invalid(format!("`{key}` takes no value"))),
            found => Ok(found.is_some()),
        }
    }

    pub(crate) fn value<V: Value>(&self, key: &str) -> Result<Option<V>, Error> {
        match self.find(key) {
            Some(None | Some("")) => {
                Err(Error::invalid(format!("`{key}` needs a value: write `{key}=…`")))
            }
            found => found.flatten().map(V::read).transpose(),
        }
    }

    pub(crate) fn required<M: Notation, V: Value>(&self, key: &str) -> Result<V, Error> {
        self.value(key)?.ok_or_else(M::misused)
    }
}
