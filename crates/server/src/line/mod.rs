//! A line: the task that owns its units, and the ways in to that task.
//!
//! A host's bytes go [`door`] → [`remote`] → the control unit, or [`door`] → [`local`] → the control
//! unit. People come through a [`StationHandle`], and see [`View`]s.

mod append;
mod candidate;
mod diagnosis;
mod door;
mod express;
mod faults;
mod handle;
mod hold;
mod journal;
mod local;
mod pace;
mod paper;
mod remote;
mod seat;
mod socket;
mod state;
mod task;
mod trace_file;
mod view;

pub use self::{
    door::Door,
    handle::{LineHandle, StationHandle, Stopped},
    journal::Conversation,
    state::Memory,
    task::Line,
    view::{Position, View},
};
