//! The channel: runs one channel program on the adapter, once.

use ibm2848_code::{Ascii8, Station};
use tokio_util::sync::CancellationToken;

use super::input::Input;
use crate::{
    Adapter, Cause, OpType,
    adapter::{Answer, Expect},
    program::{Ccw, Flags, Operand},
};

/// How a channel program ended, if it met no error.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Outcome {
    Complete,
    /// Polling or addressing was answered with EOT.
    Negative,
}

/// The storage that a channel program's operands stand for.
#[derive(Debug, Default)]
pub(super) struct Storage {
    /// The station that is polled or addressed.
    pub station: Option<Station>,
    pub input: Option<Input>,
    /// The text to send, with its line address and ETX.
    pub output: Vec<Ascii8>,
    pub addressing_response: Option<Ascii8>,
    pub text_response: Option<Ascii8>,
    /// Whether the last run got as far as moving text.
    pub moved_text: bool,
}

#[derive(Debug)]
pub(super) struct Channel {
    pub adapter: Adapter,
    /// The write command in hand, gathered from its data-chained CCWs.
    transmission: Vec<Ascii8>,
}

impl Channel {
    pub const fn new(adapter: Adapter) -> Self {
        Self { adapter, transmission: Vec::new() }
    }

    /// Runs `program` until it ends or an unusual status breaks the chain.
    pub async fn run(
        &mut self,
        program: &[Ccw],
        storage: &mut Storage,
        hurry: Option<&CancellationToken>,
    ) -> Result<Outcome, Cause> {
        for command in program.split_inclusive(|ccw| !ccw.flags.contains(Flags::CD)) {
            let Some(last) = command.last() else { continue };
            let outcome = match (last.command, last.operand) {
                (Ccw::WRITE, _) => self.write(command, storage).await?,
                (_, Operand::AddressingResponse) => {
                    match self.read_response(&mut storage.addressing_response).await? {
                        Answer::Nak => return Err(Cause::NotReady),
                        Answer::Eot => Outcome::Negative,
                        _ => Outcome::Complete,
                    }
                }
                (_, Operand::TextResponse) => {
                    match self.read_response(&mut storage.text_response).await? {
                        Answer::Nak => return Err(Cause::Rejected),
                        Answer::Eot => return Err(Cause::NotTaken),
                        _ => Outcome::Complete,
                    }
                }
                _ if last.flags.contains(Flags::SKIP) => {
                    self.adapter.read(None, |_| Ok(())).await.map(|_| Outcome::Complete)?
                }
                _ => self.read_block(storage, hurry).await?,
            };
            if outcome == Outcome::Negative {
                return Ok(outcome);
            }
        }
        Ok(Outcome::Complete)
    }

    /// WRITE TN, to tidy up. If it fails, the connection has gone, which deselects as well.
    pub async fn deselect(&mut self) {
        let program = OpType::WriteNegative.channel_program();
        let _ = self.run(program, &mut Storage::default(), None).await;
    }

    async fn write(&mut self, command: &[Ccw], storage: &mut Storage) -> Result<Outcome, Cause> {
        self.transmission.clear();
        for ccw in command {
            match (ccw.operand, storage.station) {
                (Operand::Table(bytes), _) => self.transmission.extend(bytes),
                (Operand::Entry, Some(Station { unit, device })) => {
                    self.transmission.extend([Ascii8::from(unit), Ascii8::from(device)]);
                }
                _ => {
                    self.transmission.extend(&storage.output);
                    storage.moved_text = true;
                }
            }
        }
        let is_answered = command.iter().any(|ccw| ccw.flags.contains(Flags::CC));
        let expect = match self.transmission[..] {
            _ if !is_answered => Expect::Nothing,
            [Ascii8::EOT | Ascii8::NAK, ..] if storage.input.is_some() => Expect::Block,
            [Ascii8::EOT, ..] => Expect::Selection,
            _ => Expect::AnswerToDeed,
        };
        self.adapter.write(&self.transmission, expect).await.map(|()| Outcome::Complete)
    }

    async fn read_response(&mut self, response: &mut Option<Ascii8>) -> Result<Answer, Cause> {
        *response = None;
        let store = |byte| {
            response.get_or_insert(byte);
            Ok(())
        };
        let answer = self.adapter.read(None, store).await;
        if *response == Some(Ascii8::STX) { Err(self.adapter.distrust()) } else { answer }
    }

    async fn read_block(
        &mut self,
        storage: &mut Storage,
        hurry: Option<&CancellationToken>,
    ) -> Result<Outcome, Cause> {
        let Some(input) = &mut storage.input else { return Err(Cause::AreaFull) };
        let answer = self.adapter.read(hurry, |byte| input.store(byte)).await;
        storage.moved_text = input.has_block();
        let was_asked = |device| {
            storage.station.is_none_or(|asked| asked.is_general_poll() || asked.device == device)
        };
        match answer? {
            Answer::Eot => Ok(Outcome::Negative),
            Answer::Nak => Err(Cause::NotReady),
            Answer::Block if input.device().is_some_and(was_asked) => Ok(Outcome::Complete),
            Answer::Block | Answer::Ack => Err(self.adapter.distrust()),
        }
    }
}
