//! A line: the one task that owns its machine, and the ways in to that task.
//!
//! It knows no family of terminal. Each module imports only from those below it.
//!
//! | module | job |
//! | --- | --- |
//! | [`task`] | runs the line until its [`shutdown`] is over |
//! | [`channel`] | serves a host that has one device on a channel: frames in, status out |
//! | [`connection`] | listens or dials, and gives each connection to the family's handler |
//! | [`handle`] | takes requests to the task, from connections and from people |
//! | [`machine`] | what the task asks of a family's control units |
//! | [`watch`] | what watches: the viewers, the monitor and the trace |
//! | [`output`] | appends to a file, a pipe or a device |

pub mod channel;
pub mod connection;
mod handle;
mod machine;
pub mod output;
mod shutdown;
mod task;
pub mod watch;

pub use self::{
    connection::Connector,
    handle::{LineHandle, StationHandle, Stopped},
    machine::{Activity, Machine, Memory},
    task::Line,
    watch::Conversation,
};
