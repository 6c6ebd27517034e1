//! Carries one READ or WRITE through: down the terminal list, through retries, to its DECB.

use std::{
    sync::{Arc, Mutex, PoisonError},
    time::Duration,
};

use ibm2848_code::{Ascii8, Station};
use tokio_util::sync::CancellationToken;

use super::{
    channel::{Channel, Outcome, Storage},
    input::Input,
    recovery, terminal_test,
};
use crate::{
    Adapter, Cause, Chain, Dcb, Decb, Entry, ErrOpt, Lerb, OpType, ReturnCode, Sense, Write,
    operation::{Finish, Request},
    program::{Operand, RESET},
};

/// A 2848 refuses a new connection until it has seen the old one end.
const REDIAL_PAUSE: Duration = Duration::from_millis(50);

/// An operation that has been checked and can start.
#[derive(Debug)]
pub(super) struct Job {
    request: Request,
    storage: Storage,
    /// The chain that a write's text came from.
    text: Chain,
    retries: u32,
}

/// Everything that a line owns. It moves into the task of each operation, and back.
#[derive(Debug)]
pub(super) struct Driver {
    pub channel: Channel,
    dcb: Dcb,
    rln: usize,
    lerb: Arc<Mutex<Lerb>>,
    poll_pointer: Option<Entry>,
    /// The station that was last polled or addressed.
    addressed: Option<Station>,
    /// The 2848 may be waiting to hear about a block that we do not have.
    read_failed: bool,
}

impl Driver {
    pub const fn new(dcb: Dcb, rln: usize, adapter: Adapter, lerb: Arc<Mutex<Lerb>>) -> Self {
        let channel = Channel::new(adapter);
        Self { channel, dcb, rln, lerb, poll_pointer: None, addressed: None, read_failed: false }
    }

    pub const fn dcb(&self) -> &Dcb {
        &self.dcb
    }

    pub fn prepare(
        &self,
        mut request: Request,
        input: Option<Input>,
        text: Chain,
    ) -> Result<Job, ReturnCode> {
        let op_type = request.op_type;
        if (request.finish == Finish::Reset && !op_type.has_reset_form())
            || (self.read_failed && op_type.acknowledges())
        {
            return Err(ReturnCode::InvalidOperation);
        }
        let mut station = self.addressed;
        if op_type.addresses() {
            let entry = request.entry.take().or_else(|| self.poll_pointer.clone());
            let entry = request.entry.insert(entry.ok_or(ReturnCode::InvalidOperation)?);
            let first = entry.seek_active().ok_or(ReturnCode::AllSkipped)?;
            if first.is_general_poll() && op_type != OpType::ReadInitial {
                return Err(ReturnCode::InvalidOperation);
            }
            station = Some(first);
        }
        let body = text.bytes().map(Ascii8).take_while(|byte| *byte != Ascii8::ETX);
        let output = request.row.map(Ascii8::from).into_iter().chain(body).chain([Ascii8::ETX]);
        let storage = Storage { station, input, output: output.collect(), ..Storage::default() };
        Ok(Job { request, storage, text, retries: 0 })
    }

    /// Cancelling `reset` ends polling at the next negative answer, and any wait for a connection.
    pub async fn run(&mut self, mut job: Job, reset: &CancellationToken) -> Decb {
        let mut result = self.poll_or_attempt(&mut job, reset).await;
        while result == Ok(Outcome::Complete)
            && let Some(test) = self.test_requested(&mut job)
        {
            self.serve_test(test, reset).await;
            job.request.op_type = OpType::ReadInitial;
            job.request.entry.clone_from(&self.poll_pointer);
            job.storage.station = self.poll_pointer.as_ref().and_then(Entry::station);
            result = self.poll_or_attempt(&mut job, reset).await;
        }

        match job.request.op_type {
            OpType::ReadSkip => {}
            op_type => self.read_failed = op_type.is_read() && result.is_err(),
        }
        match job.request.finish {
            Finish::Reset if result == Ok(Outcome::Complete) => self.acknowledge().await,
            Finish::Deselect => self.channel.deselect().await,
            Finish::Reset | Finish::Nothing => {}
        }
        self.post(job, result)
    }

    /// The text has been moved, so the operation stands even if this cannot be sent.
    async fn acknowledge(&mut self) {
        if let Err(cause) = self.channel.run(RESET, &mut Storage::default(), None).await {
            tracing::debug!(rln = self.rln, %cause, "the reset was not sent");
        }
    }

    async fn poll_or_attempt(
        &mut self,
        job: &mut Job,
        reset: &CancellationToken,
    ) -> Result<Outcome, Cause> {
        let is_poll = job.request.op_type == OpType::ReadInitial;
        let Some(mut entry) = job.request.entry.take_if(|_| is_poll) else {
            return self.attempt_with_recovery(job, reset).await;
        };
        let result = loop {
            let result = self.attempt_with_recovery(job, reset).await;
            if result != Ok(Outcome::Negative) {
                break result;
            }
            let next = if entry.advance() { entry.seek_active() } else { None };
            match next {
                Some(station) if !reset.is_cancelled() => job.storage.station = Some(station),
                Some(_) => break result,
                None => {
                    entry.rewind();
                    break result;
                }
            }
        };
        self.poll_pointer = Some(entry);
        result
    }

    async fn attempt_with_recovery(
        &mut self,
        job: &mut Job,
        reset: &CancellationToken,
    ) -> Result<Outcome, Cause> {
        let asked = job.request.op_type;
        self.addressed = job.storage.station;
        let mut op_type = asked;
        let mut retries_left = if job.request.may_retry { self.dcb.retries } else { 0 };
        loop {
            let result = self.attempt(op_type, job, reset).await;
            let moved_text = job.storage.moved_text || op_type == OpType::WriteContinue;
            self.count(result.as_ref().err(), moved_text && asked.is_read());
            let Err(cause) = &result else { return result };
            tracing::debug!(rln = self.rln, station = ?self.addressed, %op_type, %cause, "line error");

            match recovery::retry(&self.dcb, asked, cause, moved_text) {
                Some(retry) if retries_left > 0 => op_type = retry,
                _ => return result,
            }
            retries_left -= 1;
            job.retries += 1;
            if matches!(cause, Cause::NoConnection(_)) {
                tokio::time::sleep(REDIAL_PAUSE).await;
            }
        }
    }

    async fn attempt(
        &mut self,
        op_type: OpType,
        job: &mut Job,
        reset: &CancellationToken,
    ) -> Result<Outcome, Cause> {
        let storage = &mut job.storage;
        storage.moved_text = false;
        storage.input.iter_mut().for_each(Input::clear);

        // A new connection has no block outstanding, so there is nothing to acknowledge on it.
        let adapter = &mut self.channel.adapter;
        if !op_type.acknowledges() && !adapter.is_connected() {
            reset.run_until_cancelled(adapter.connect()).await.ok_or(Cause::Halted)??;
        }
        let mut program = op_type.channel_program();
        if job.request.select_only {
            let mut parts =
                program.split_inclusive(|ccw| ccw.operand == Operand::AddressingResponse);
            program = parts.next().unwrap_or(program);
        }
        let hurry = (op_type == OpType::ReadInitial).then_some(reset);
        self.channel.run(program, storage, hurry).await
    }

    fn count(&self, cause: Option<&Cause>, within_block: bool) {
        if self.dcb.has(ErrOpt::C) {
            let mut sense = cause.map_or(Sense::empty(), Cause::sense);
            if within_block {
                sense.remove(Sense::TIME_OUT);
            }
            let mut lerb = self.lerb.lock().unwrap_or_else(PoisonError::into_inner);
            lerb.record(self.rln, sense, self.dcb.thresholds(self.rln));
        }
    }

    fn test_requested(&self, job: &mut Job) -> Option<Write> {
        let polled = job.request.op_type != OpType::ReadBuffer && self.poll_pointer.is_some();
        let input = job.storage.input.as_mut().filter(|_| polled && self.dcb.has(ErrOpt::T))?;
        let asker = Station { unit: job.storage.station?.unit, device: input.device()? };
        terminal_test::requested_by(asker, &input.with_chain(Chain::block_text)?)
    }

    async fn serve_test(&mut self, test: Write, reset: &CancellationToken) {
        self.acknowledge().await;
        if let Ok(mut job) = self.prepare(test.request, None, test.text) {
            let result = self.attempt_with_recovery(&mut job, reset).await;
            self.channel.deselect().await;
            if let Some(error) = self.post(job, result).error() {
                tracing::warn!("terminal test: {error}");
            }
        }
    }

    fn post(&self, job: Job, result: Result<Outcome, Cause>) -> Decb {
        let Job { request, storage, text, retries } = job;
        let sender = storage.input.as_ref().and_then(Input::device).filter(|_| result.is_ok());
        let written = if storage.moved_text { storage.output.len() } else { 0 };
        Decb {
            op_type: request.op_type,
            reset: request.finish == Finish::Reset,
            rln: self.rln,
            station: storage
                .station
                .map(|at| Station { device: sender.unwrap_or(at.device), ..at }),
            length: storage.input.as_ref().map_or(written, Input::length),
            area: storage.input.map_or(text, Input::into_chain),
            negative_response: result == Ok(Outcome::Negative),
            addressing_response: storage.addressing_response,
            text_response: storage.text_response,
            poll_pointer: self.poll_pointer.clone(),
            retries,
            cause: result.err(),
        }
    }
}
