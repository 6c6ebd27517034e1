//! What a line does with a connection, whichever end made it.

use super::incoming::Incoming;
use crate::{limits, line::handle::LineHandle};

pub trait Handler: Send + Sync + 'static {
    fn new(line: LineHandle) -> Self;

    fn line(&self) -> &LineHandle;

    /// How many connections may be in their handshake.
    fn most_handshakes(&self) -> usize {
        limits::SILENT_CONNECTIONS
    }

    /// Returns when the connection is over, and says whether it had the line.
    fn serve(&self, incoming: Incoming) -> impl Future<Output = bool> + Send;
}
