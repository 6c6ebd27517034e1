//! Writing and reading, and keeping each answer with the transmission that it belongs to.

use std::time::Duration;

use futures_util::future::OptionFuture;
use ibm2848_code::{Ascii8, Encoder, LineChar, Sender};
use tokio::time::{Instant, timeout, timeout_at};
use tokio_util::sync::CancellationToken;

use super::{
    Adapter,
    conversation::{Expect, Owed},
    reception::{Answer, End, Reception, is_one_answer},
};
use crate::Cause;

/// A silence this long shows that a damaged transmission is over: 12 characters at 1200 baud.
const GAP: Duration = Duration::from_millis(100);

/// Padding, which a 2848 ignores in every state. It ends the hold on a negative answer.
const PAD: LineChar = LineChar::from_bits(0x7F);

impl Adapter {
    /// Sends one transmission, in one write to the socket.
    pub(crate) async fn write(&mut self, bytes: &[Ascii8], expect: Expect) -> Result<(), Cause> {
        self.let_the_unit_finish().await?;
        let sent = &mut self.conversation.sent;
        sent.clear();
        Encoder::new(self.wire, Sender::Host).encode(bytes.iter().map(|byte| byte.to_line()), sent);

        match expect {
            _ if self.conversation.owed == Owed::Nothing => self.send().await,
            Expect::Nothing => self.send().await,
            Expect::Block | Expect::Selection => self.get_back_in_step(expect).await,
            Expect::AnswerToDeed => {
                self.discard_until_silent(self.timeout).await?;
                self.send().await
            }
        }
    }

    /// Reads one answer into `store`. If that fails, the next read or write takes the rest.
    ///
    /// When `hurry` is cancelled, a 2848 that is holding its answer is made to give it.
    pub(crate) async fn read(
        &mut self,
        mut hurry: Option<&CancellationToken>,
        mut store: impl FnMut(Ascii8) -> Result<(), Cause>,
    ) -> Result<Answer, Cause> {
        loop {
            while let Some(byte) = self.link.input.pop_front() {
                (hurry, self.conversation.sent_by) = (None, None);
                let received = self.wire.decode(Sender::ControlUnit, byte);
                let (character, end) = self.conversation.reception.take(self.wire, received);
                let end = end.map(|end| self.note(end));
                character.map(Ascii8::from).map_or(Ok(()), &mut store)?;
                if let Some(end) = end {
                    return end;
                }
            }
            tokio::select! {
                biased;
                arrival = timeout_at(self.deadline(), self.link.receive()) => match arrival {
                    Ok(received) => received?,
                    Err(_) => return Err(self.time_out()),
                },
                Some(()) = OptionFuture::from(hurry.map(CancellationToken::cancelled)) => {
                    hurry = None;
                    self.link.send(&[self.wire.encode(Sender::Host, PAD)], self.timeout).await?;
                }
            }
        }
    }

    /// The last answer did not suit its transmission, so the right one may be on its way.
    pub(crate) fn distrust(&mut self) -> Cause {
        self.conversation.owed = Owed::Anything;
        Cause::Garbled
    }

    fn note(&mut self, end: End) -> Result<Answer, Cause> {
        self.conversation.residue = !matches!(end, End::Sound(_));
        match end {
            End::Sound(answer) => Ok(answer),
            End::Damaged(cause) => Err(cause),
            End::Lost(cause) => {
                self.distrust();
                Err(cause)
            }
        }
    }

    fn deadline(&self) -> Instant {
        self.line_free() + self.timeout
    }

    fn line_free(&self) -> Instant {
        let now = Instant::now();
        self.conversation.sent_by.map_or(now, |sent_by| sent_by.max(now))
    }

    fn time_out(&mut self) -> Cause {
        let conversation = &mut self.conversation;
        conversation.reception = Reception::default();
        conversation.owed = match &conversation.owed {
            Owed::Nothing => Owed::For(conversation.sent.clone()),
            Owed::For(earlier) if *earlier == conversation.sent => return Cause::NoAnswer,
            _ => Owed::Anything,
        };
        Cause::NoAnswer
    }

    async fn send(&mut self) -> Result<(), Cause> {
        let length = u32::try_from(self.conversation.sent.len()).unwrap_or(u32::MAX);
        self.conversation.sent_by = Some(self.line_free() + self.character_time * length);
        let limit = self.deadline() - Instant::now();
        self.link.send(&self.conversation.sent, limit).await
    }

    /// The line is half duplex, and nothing that came before a transmission can be its answer.
    async fn let_the_unit_finish(&mut self) -> Result<(), Cause> {
        if self.conversation.reception.is_in_block() {
            // The read that left this block has failed already.
            let _ = self.read(None, |_| Ok(())).await;
        }
        if !self.conversation.residue {
            self.link.look();
            if self.link.input.is_empty() {
                return Ok(());
            }
            self.distrust();
        }
        self.conversation.residue = false;
        self.discard_until_silent(self.timeout.min(GAP)).await
    }

    async fn discard_until_silent(&mut self, silence: Duration) -> Result<(), Cause> {
        let heard = self.link.hear_out(silence).await;
        self.link.input.clear();
        heard
    }

    /// Asks, and listens until the 2848 has no more to say. Unless what it said can only be the
    /// answer to this question, asks again on what is now a quiet line.
    async fn get_back_in_step(&mut self, expect: Expect) -> Result<(), Cause> {
        self.send().await?;
        let limit = self.deadline() - Instant::now();
        timeout(limit, self.link.receive()).await.map_err(|_| self.time_out())??;
        self.link.hear_out(self.timeout).await?;

        let owed = std::mem::take(&mut self.conversation.owed);
        let heard = self.link.input.iter().map(|&byte| self.wire.decode(Sender::ControlUnit, byte));
        let same_question = matches!(owed, Owed::For(sent) if sent == self.conversation.sent);
        if same_question && is_one_answer(self.wire, heard.clone()) {
            return Ok(());
        }
        // The 2848 awaits word of that block, and NAK is the safe way to ask: see `recovery`.
        let last = heard.rev().nth(self.wire.carries_lrc().into());
        if expect == Expect::Block && last.is_some_and(|last| last.character == LineChar::ETX) {
            self.conversation.sent = vec![self.wire.encode(Sender::Host, LineChar::NAK)];
        }
        self.link.input.clear();
        self.send().await
    }
}
