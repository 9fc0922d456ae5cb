//! What the worker can call. Only text and bytes cross over.

use crate::{Calculation, limits::MAX_FILE_BYTES};
use wasm_bindgen::prelude::*;

/// A [`Calculation`].
#[wasm_bindgen]
#[derive(Debug)]
pub struct Work(Calculation);

#[wasm_bindgen]
impl Work {
    /// As [`Calculation::new`].
    #[wasm_bindgen(constructor)]
    pub fn new(request: &str, file: Vec<u8>) -> Self {
        Self(Calculation::new(request, file))
    }

    /// Does a slice of the work, and gives the next reply. There is none after the last.
    pub fn advance(&mut self) -> Option<String> {
        self.0.next()
    }

    /// How much of a file is worth reading. One byte beyond the limit is enough to refuse it.
    #[wasm_bindgen(js_name = bytesToRead)]
    pub fn bytes_to_read() -> usize {
        MAX_FILE_BYTES + 1
    }
}
