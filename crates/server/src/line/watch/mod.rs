//! What watches a line. None of it can change the line, or hold it up.

mod history;
mod journal;
mod recording;
mod trace_file;
mod viewers;

#[cfg(test)]
pub use self::history::History;
pub use self::{
    journal::Journal,
    recording::{Conversation, Recording, Scribe},
    viewers::Viewers,
};
