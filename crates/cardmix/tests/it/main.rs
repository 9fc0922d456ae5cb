//! Stored forms, as a user with a plain `serde_json` or a binary format meets them.

mod forms;
mod stored;
