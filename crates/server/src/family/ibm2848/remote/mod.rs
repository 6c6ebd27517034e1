//! The host that has a remote line: its characters go to the line discipline, and the answers back.

mod hold;
mod link;
mod pace;
mod transit;

use std::net::SocketAddr;

use ibm2848_control_unit::remote::{Answer, Discipline, Reply};
use tokio::{net::TcpStream, sync::oneshot, time::Instant};
use tracing::info;

pub use self::link::READ_SIZE;
use self::{hold::Hold, link::Link};
use super::state::State;

/// A connection that has addressed a unit, and has been given the line.
pub struct Connection {
    pub stream: TcpStream,
    pub peer: SocketAddr,
    /// The first addressing sequence, with what came just before and after it.
    pub first_bytes: Vec<u8>,
    /// Dropped when the connection is over, which frees the line for the next.
    pub open: oneshot::Sender<()>,
}

/// Call [`work`](Self::work) after each [`wait`](Self::wait), at each [`deadline`](Self::deadline),
/// and whenever the line has news.
pub struct RemoteHost {
    link: Link,
    peer: SocketAddr,
    discipline: Discipline,
    hold: Hold,
    _open: oneshot::Sender<()>,
}

impl RemoteHost {
    pub fn new(connection: Connection, state: &mut State) -> Self {
        const SHORTEST_POLL: u32 = 5;
        let Connection { stream, peer, first_bytes, open } = connection;
        info!(%peer, "a host has the line");
        state.set_remote_host(true);
        let mut link = Link::new(stream, &state.config);
        link.receive(&first_bytes, &mut state.injector);
        // The time that a paced line takes for a poll counts toward the hold.
        let poll_time = link.inbound.character_time() * SHORTEST_POLL;
        let hold = Hold::new(state.config.poll_hold.saturating_sub(poll_time), &state.units);
        Self { link, peer, discipline: Discipline::new(state.config.wire), hold, _open: open }
    }

    /// Does all that can be done without waiting. `stopping` ends a hold.
    pub async fn work(&mut self, state: &mut State, stopping: bool) {
        if state.take_news() {
            self.hold.units_changed(&state.units);
        }
        loop {
            if self.hold.ends(stopping || self.link.has_closed() || !self.link.inbound.is_empty()) {
                self.resume(state);
            }
            if !self.link.can_receive() {
                self.link.flush();
                // Writing may have made room for input that waits, and nothing else would wake it.
                if !self.link.can_receive() {
                    return;
                }
            }
            self.receive(state).await;
        }
    }

    /// Waits until the socket has given input or has room for output. It is safe to drop.
    pub async fn wait(&mut self, state: &mut State) {
        self.link.wait(&mut state.injector).await;
    }

    pub fn deadline(&self) -> Option<Instant> {
        self.hold.until().into_iter().chain(self.link.deadline()).min()
    }

    /// Whether the host has closed, and has had every answer.
    pub fn has_left(&self) -> bool {
        self.link.has_closed() && !self.link.has_output()
    }

    pub fn has_block_in_hand(&self) -> bool {
        self.discipline.has_block_in_hand() || self.link.has_output()
    }

    pub fn hang_up(mut self, state: &mut State) {
        info!(peer = %self.peer, "the host has left");
        self.discipline.hang_up(&mut state.units);
        state.set_remote_host(false);
    }

    /// Gives the 2848s the next control character or run of text, and acts on their reply.
    async fn receive(&mut self, state: &mut State) {
        let arrived = self.link.inbound.arrived();
        let (count, reply) = self.discipline.receive_next(&mut state.units, arrived);
        let has_block_to_print = reply == Some(Reply::AfterPrinting);
        if has_block_to_print {
            state.print_block().await;
        }
        state.recorder.heard_all(self.link.inbound.take(count));
        match reply {
            Some(Reply::Now(answer)) => self.answer(state, &answer, false),
            Some(Reply::NothingToSend) if self.hold.begin() => {}
            Some(Reply::NothingToSend | Reply::AfterPrinting) => self.resume(state),
            None => {}
        }
        // A host that lets go of a printer gives a waiting PRINT key its turn.
        if state.print_screens() || has_block_to_print {
            state.report_printers();
        }
    }

    /// Sends the answer that was left open. It is EOT only for a poll that still finds nothing.
    fn resume(&mut self, state: &mut State) {
        match self.discipline.resume(&mut state.units) {
            Some(answer) => self.answer(state, &answer, answer == Answer::Eot),
            None => state.recorder.unanswered(),
        }
    }

    fn answer(&mut self, state: &mut State, answer: &Answer, is_idle_poll: bool) {
        self.link.send(answer.characters(), &mut state.injector);
        state.recorder.answered(answer, is_idle_poll);
        if matches!(answer, Answer::Block(_)) {
            state.roll_for_buffer_parity();
        }
    }
}
