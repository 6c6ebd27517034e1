//! The host that has a remote line: its characters go to the line discipline, and the answers back.

use std::{collections::VecDeque, net::SocketAddr};

use ibm2848_code::{Encoder, LineChar, Sender, Wire};
use ibm2848_control_unit::remote::{Answer, Discipline, Reply};
use ibm2848_trace::Step;
use tokio::{sync::oneshot, time::Instant};

use super::{
    candidate::Claim, express::Streak, hold::Hold, pace::Pace, socket::Socket, state::State,
};
use crate::limits;

pub struct Host {
    socket: Socket,
    pub peer: SocketAddr,
    wire: Wire,
    discipline: Discipline,
    hold: Hold,
    inbound: Pace,
    /// Answers that are on their way along a paced line.
    travelling: VecDeque<u8>,
    outbound: Pace,
    /// Bytes taken since the last answer.
    unanswered: usize,
    streak: Streak,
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
            socket: Socket::new(claim.stream, claim.first_bytes, config.wire == Wire::Hercules2703),
            peer: claim.peer,
            wire: config.wire,
            discipline: Discipline::new(config.wire),
            hold: Hold::new(longest_hold, &state.units),
            inbound,
            travelling: VecDeque::new(),
            outbound: Pace::new(config.baud),
            unanswered: 0,
            streak: Streak::default(),
            _connected: claim.connected,
        }
    }

    /// Does all that can be done without waiting. `stopping` ends a hold.
    pub async fn work(&mut self, state: &mut State, stopping: bool) {
        state.count_express_polls(self.socket.recall());
        loop {
            if state.units.has_changed() {
                state.settle().await;
            }
            if state.take_news() {
                self.hold.units_changed(&state.units);
                self.streak.end();
            }
            let cut_short = |socket: &Socket| stopping || socket.has_closed() || socket.has_input();
            if self.hold.ends(cut_short(&self.socket)) {
                self.resume(state);
            }
            self.receive(state).await;
            self.send(state);
            let can_go_on = self.can_receive() && self.inbound.due().is_none();
            let must_end_hold = self.hold.until().is_some() && cut_short(&self.socket);
            if !(can_go_on || must_end_hold || state.units.has_changed()) {
                return;
            }
        }
    }

    /// Lends the socket to the express lane, if the host has earned it and nothing is in prospect.
    pub fn try_express(&mut self, state: &State) {
        let is_at_rest = self.unanswered == 0 && !self.has_output() && !self.socket.has_input();
        if is_at_rest
            && state.deadline().is_none()
            && let Some(ticket) = self.streak.ticket()
        {
            self.socket.lend(ticket, self.wire.encode(Sender::ControlUnit, LineChar::EOT));
        }
    }

    /// To be called before anything else looks at the line, or changes it.
    pub fn leave_express(&mut self, state: &mut State) {
        self.streak.end();
        state.count_express_polls(self.socket.recall());
    }

    /// Waits until the socket has given input or has room for output. It is safe to drop.
    pub async fn wait(&mut self) {
        if self.socket.wait().await {
            self.inbound.wake();
        }
    }

    /// When [`work`](Self::work) has something to do, whatever the socket does.
    pub fn deadline(&self) -> Option<Instant> {
        let next_in = self.inbound.due().filter(|_| self.can_receive());
        let next_out = self.outbound.due().filter(|_| !self.travelling.is_empty());
        [self.hold.until(), next_in, next_out].into_iter().flatten().min()
    }

    /// Whether the host has closed, and has had every answer.
    pub fn is_over(&self) -> bool {
        self.socket.has_closed() && !self.has_output()
    }

    pub fn has_block_in_hand(&self) -> bool {
        self.discipline.has_block_in_hand() || self.has_output()
    }

    pub fn hang_up(mut self, state: &mut State) {
        self.discipline.hang_up(&mut state.units);
        state.record(&Step::HangUp(None));
    }

    fn has_output(&self) -> bool {
        !(self.travelling.is_empty() && self.socket.outbox.is_empty())
    }

    fn can_receive(&self) -> bool {
        self.socket.has_input()
            && self.travelling.len() + self.socket.outbox.len() < limits::UNREAD_ANSWERS
    }

    /// Gives the 2848 the characters that are due, up to a poll whose answer is held.
    async fn receive(&mut self, state: &mut State) {
        while self.can_receive()
            && self.inbound.pass()
            && let Some(byte) = self.socket.take_byte()
        {
            self.unanswered += 1;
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
        let transmission = self.socket.whole_read_of(std::mem::take(&mut self.unanswered));
        match transmission.filter(|_| idle && state.answers_idle_polls_at_once()) {
            Some(poll) => self.streak.add(poll),
            None => self.streak.end(),
        }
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
            self.socket.outbox.extend(state.injector.carry(Sender::ControlUnit, byte));
        }
        self.socket.flush();
    }
}
