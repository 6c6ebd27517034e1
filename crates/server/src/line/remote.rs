//! The connection of the host that has a remote line.

use std::{collections::VecDeque, io, net::SocketAddr};

use ibm2848_code::{Encoder, Sender, Wire};
use ibm2848_control_unit::remote::{Answer, Discipline, Reply};
use ibm2848_trace::Step;
use tokio::{io::AsyncReadExt, net::TcpStream, sync::oneshot, time::Instant};
use tracing::debug;

use super::{candidate::Claim, hold::Hold, pace::Pace, state::State};
use crate::{limits, net};

/// The most that is read from the socket at a time, and so the most work between two chances for others.
pub const READ_SIZE: usize = 1024;

pub struct Host {
    stream: TcpStream,
    pub peer: SocketAddr,
    wire: Wire,
    discipline: Discipline,
    hold: Hold,
    /// Read from the socket. The 2848 has had the part before `taken`.
    inbox: Vec<u8>,
    taken: usize,
    inbound: Pace,
    /// Answers that are on their way along a paced line.
    travelling: VecDeque<u8>,
    outbound: Pace,
    /// Answers that have arrived, and that the socket has not taken.
    outbox: Vec<u8>,
    has_closed: bool,
    /// Tells the door, by being dropped, that this connection is over.
    _connected: oneshot::Sender<()>,
}

impl Host {
    pub fn new(claim: Claim, state: &State) -> Self {
        const SHORTEST_POLL: u32 = 5;
        let config = &state.config;
        let mut inbound = Pace::new(config.baud);
        inbound.wake();
        // The time that a paced line takes for a poll counts toward the hold.
        let longest_hold =
            config.poll_hold.saturating_sub(inbound.character_time() * SHORTEST_POLL);
        Self {
            stream: claim.stream,
            peer: claim.peer,
            wire: config.wire,
            discipline: Discipline::new(config.wire),
            hold: Hold::new(longest_hold, &state.units),
            inbox: claim.first_bytes,
            taken: 0,
            inbound,
            travelling: VecDeque::new(),
            outbound: Pace::new(config.baud),
            outbox: Vec::new(),
            has_closed: false,
            _connected: claim.connected,
        }
    }

    /// Does all that can be done without waiting. `stopping` ends a hold.
    pub async fn work(&mut self, state: &mut State, stopping: bool) {
        loop {
            if state.units.has_changed() {
                state.settle().await;
            }
            if state.take_news() {
                self.hold.units_changed(&state.units);
            }
            if self.hold.ends(stopping || self.has_closed || self.has_input()) {
                self.resume(state);
            }
            self.receive(state).await;
            self.send(state);
            let can_go_on = self.has_input() && self.has_room() && self.inbound.due().is_none();
            if !(can_go_on || state.units.has_changed() || self.must_end_hold(stopping)) {
                return;
            }
        }
    }

    /// Waits until the socket has given input or has room for output. It is safe to drop.
    pub async fn wait(&mut self) {
        let wants_input = !self.has_closed && !self.has_input();
        if wants_input {
            self.inbox.clear();
            self.inbox.reserve_exact(READ_SIZE);
            self.taken = 0;
            if self.wire == Wire::Hercules2703 {
                net::acknowledge_quickly(&self.stream);
            }
        }
        let (mut reader, writer) = self.stream.split();
        tokio::select! {
            biased;
            read = reader.read_buf(&mut self.inbox), if wants_input => {
                self.has_closed = read.inspect_err(|error| debug!(%error, "cannot read from the host")).unwrap_or(0) == 0;
                self.inbound.wake();
            }
            _ = writer.writable(), if !self.outbox.is_empty() => {}
            else => std::future::pending().await,
        }
    }

    /// When [`work`](Self::work) has something to do, whatever the socket does.
    pub fn deadline(&self) -> Option<Instant> {
        let next_in = self.inbound.due().filter(|_| self.has_input() && self.has_room());
        let next_out = self.outbound.due().filter(|_| !self.travelling.is_empty());
        [self.hold.until(), next_in, next_out].into_iter().flatten().min()
    }

    /// Whether the host has closed, and has had every answer.
    pub fn is_over(&self) -> bool {
        self.has_closed && !self.has_output()
    }

    pub fn has_block_in_hand(&self) -> bool {
        self.discipline.has_block_in_hand() || self.has_output()
    }

    pub fn hang_up(mut self, state: &mut State) {
        self.discipline.hang_up(&mut state.units);
        state.record(&Step::HangUp(None));
    }

    fn has_input(&self) -> bool {
        self.taken < self.inbox.len()
    }

    fn has_output(&self) -> bool {
        !(self.travelling.is_empty() && self.outbox.is_empty())
    }

    fn has_room(&self) -> bool {
        self.travelling.len() + self.outbox.len() < limits::UNREAD_ANSWERS
    }

    fn must_end_hold(&self, stopping: bool) -> bool {
        self.hold.until().is_some() && (stopping || self.has_input())
    }

    /// Gives the 2848 the characters that are due, up to a poll whose answer is held.
    async fn receive(&mut self, state: &mut State) {
        while self.has_input() && self.has_room() && self.inbound.pass() {
            let byte = self.inbox[self.taken];
            self.taken += 1;
            let Some(byte) = state.injector.carry(Sender::Host, byte) else { continue };
            let received = self.wire.decode(Sender::Host, byte);
            state.journal.recorder.heard(received);
            match self.discipline.receive(&mut state.units, received) {
                None => {}
                Some(Reply::Now(answer)) => self.answer(state, &answer, false),
                Some(Reply::NothingToSend) if self.hold.begin() => return,
                Some(Reply::NothingToSend) => self.resume(state),
                Some(Reply::AfterPrinting) => {
                    state.print_jobs().await;
                    self.resume(state);
                }
            }
        }
    }

    /// Sends the answer that was left open. It is EOT only for a poll that still finds nothing.
    fn resume(&mut self, state: &mut State) {
        if let Some(answer) = self.discipline.resume(&mut state.units) {
            self.answer(state, &answer, answer == Answer::Eot);
        }
    }

    fn answer(&mut self, state: &mut State, answer: &Answer, idle: bool) {
        state.journal.recorder.answered(answer, idle);
        if self.travelling.is_empty() {
            self.outbound.wake();
        }
        Encoder::new(self.wire, Sender::ControlUnit)
            .encode(answer.characters().iter().copied(), &mut self.travelling);
        if matches!(answer, Answer::Block(_)) {
            state.roll_for_buffer_parity();
        }
    }

    fn send(&mut self, state: &mut State) {
        while let Some(byte) = self.travelling.pop_front_if(|_| self.outbound.pass()) {
            self.outbox.extend(state.injector.carry(Sender::ControlUnit, byte));
        }
        while !self.outbox.is_empty() {
            match self.stream.try_write(&self.outbox) {
                Ok(written) => drop(self.outbox.drain(..written)),
                Err(error) if error.kind() == io::ErrorKind::WouldBlock => return,
                // The host has gone, but what it sent before still counts. The next read ends the connection.
                Err(_) => self.outbox.clear(),
            }
        }
    }
}
