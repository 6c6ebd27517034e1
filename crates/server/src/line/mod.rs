//! A line: the one task that owns its control units, and the ways in to that task.
//!
//! A host's character goes down this table, and each module imports only from those below it.
//!
//! | module | job |
//! | --- | --- |
//! | [`task`] | runs the line until its [`shutdown`] is over |
//! | [`connection`] | listens or dials, and finds out what a new connection is for |
//! | [`local`] | serves a local host: frames in, a subchannel's status out |
//! | [`handle`] | takes requests to the task, from connections and from people |
//! | [`remote`] | serves a remote host: characters in, the line discipline's answers out |
//! | [`state`] | the control units, and all that follows from a change in them |
//! | [`watch`] | what watches: views of the stations, the monitor and the trace |
//! | [`printer`] | each 1053's mechanism, paper and file |
//! | [`output`] | appends to a file, a pipe or a device |

mod connection;
mod handle;
mod local;
mod output;
mod printer;
mod remote;
mod shutdown;
mod state;
mod task;
#[cfg(test)]
mod tests;
mod watch;

pub use self::{
    connection::Connector,
    handle::{LineHandle, StationHandle, Stopped},
    state::Memory,
    task::{Line, LineError},
    watch::{Conversation, Position, Status, View},
};
