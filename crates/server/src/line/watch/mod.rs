//! What watches a line. None of it can change the line, or hold it up.

mod history;
mod journal;
mod trace_file;
mod view;
mod viewers;

pub use self::{
    history::Conversation,
    journal::Journal,
    view::{Position, Status, Surroundings, View, station_id},
    viewers::Viewers,
};
