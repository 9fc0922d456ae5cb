use std::borrow::Cow;
use std::io::{self, Chain, Cursor, Read};

/// A stream whose first bytes can be looked at, and are then read like the rest.
pub(crate) struct Peeked<R>(Chain<Cursor<Vec<u8>>, R>);

impl<R: Read> Peeked<R> {
    pub(crate) fn new(mut stream: R, bytes: usize) -> io::Result<Self> {
        let mut head = Vec::new();
        stream.by_ref().take(bytes as u64).read_to_end(&mut head)?;
        Ok(Self(Cursor::new(head).chain(stream)))
    }

    pub(super) fn head_bytes(&self) -> &[u8] {
        self.0.get_ref().0.get_ref()
    }

    pub(crate) fn head(&self) -> Cow<'_, str> {
        String::from_utf8_lossy(self.head_bytes())
    }
}

impl<R: Read> Read for Peeked<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer)
    }
}
