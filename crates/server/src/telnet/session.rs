//! A client at a display.

use std::{convert::Infallible, time::Duration};

use tokio::time::{Instant, sleep_until};

use super::{
    Ending,
    bindings::{Action, Bindings},
    client::{Client, Event},
    lobby::{Standing, Ticket},
    picture::Picture,
    terminal::Input,
};
use crate::{
    hub::Hub,
    limits,
    line::Stopped,
    operator::{Operator, Stroke, or_never},
};

/// A notice stays this long whatever is typed, and then until the next key.
const NOTICE_TIME: Duration = Duration::from_secs(3);
/// How long a client whose keys are all typed, and whose input has ended, waits for the answer.
const LAST_ANSWER: Duration = Duration::from_secs(2);

pub struct Session<'a> {
    hub: &'a Hub,
    client: &'a mut Client,
    ticket: &'a Ticket,
    operator: Operator,
    bindings: Bindings,
    picture: Picture,
    notice: Option<(String, Instant)>,
    rings: bool,
}

impl<'a> Session<'a> {
    pub fn new(
        hub: &'a Hub,
        client: &'a mut Client,
        ticket: &'a Ticket,
        operator: Operator,
    ) -> Self {
        let (bindings, picture) = Default::default();
        Self { hub, client, ticket, operator, bindings, picture, notice: None, rings: false }
    }

    pub async fn run(mut self) -> Result<Infallible, Ending> {
        let mut leave_at = None;
        loop {
            self.take_inputs().await?;
            if self.client.decoder.is_stranger() {
                return Err(Ending::Stranger);
            }
            if self.client.has_ended() {
                self.operator.stand_up();
                if self.operator.held() == 0 {
                    let leave_at = *leave_at.get_or_insert(Instant::now() + LAST_ANSWER);
                    if !self.operator.awaits_answer() || leave_at <= Instant::now() {
                        return self.leave().await;
                    }
                }
            }
            // A client that reads slowly skips the drawings in between.
            if !self.client.has_unsent() {
                self.draw();
            }
            // A pipe is made to wait, not refused.
            let may_read = self.operator.held() < limits::HELD_KEYS / 4;
            tokio::select! {
                event = self.client.exchange(may_read) => if event == Event::Pause {
                    self.bindings.pause();
                },
                changed = self.operator.changed() => changed?,
                () = or_never(leave_at.map(sleep_until)) => {}
            }
        }
    }

    async fn take_inputs(&mut self) -> Result<(), Ending> {
        let sends_each_key = self.client.decoder.sends_each_key();
        let mut actions = Vec::new();
        for input in std::mem::take(self.client.inputs()) {
            if !sends_each_key {
                // Its own echo has spoiled the picture.
                self.picture.forget();
            }
            match input {
                Input::CursorInColumn(column) => self.picture.hear_probe(column),
                input => self.bindings.feed(input, sends_each_key, &mut actions),
            }
        }
        if !actions.is_empty() {
            self.ticket.rise_to(Standing::TypedAt(Instant::now()));
            self.notice.take_if(|(_, since)| since.elapsed() >= NOTICE_TIME);
        }
        let mut strokes = Vec::new();
        for action in actions {
            match action {
                Action::Stroke(stroke) => strokes.push(stroke),
                Action::Refuse(notice) => self.tell(notice),
                Action::SwitchSymbols => self.picture.switch_symbols(),
                Action::Redraw => self.picture.forget(),
                Action::NextDisplay => {
                    self.type_in(std::mem::take(&mut strokes)).await?;
                    self.move_on().await?;
                }
                Action::Leave => {
                    self.type_in(strokes).await?;
                    return self.leave().await.map(drop);
                }
            }
        }
        Ok(self.type_in(strokes).await?)
    }

    async fn type_in(&mut self, strokes: Vec<Stroke>) -> Result<(), Stopped> {
        self.operator.offer(strokes);
        self.operator.work().await?;
        self.pass_on_notice();
        Ok(())
    }

    async fn move_on(&mut self) -> Result<(), Stopped> {
        let here = self.operator.display().id();
        let after = self.hub.displays().skip_while(|display| display.id() != here).skip(1);
        let next = after.chain(self.hub.displays()).next().filter(|next| next.id() != here);
        let Some(next) = next else {
            self.tell("There is no other display.".to_owned());
            return Ok(());
        };
        self.notice = None;
        self.operator.withdraw();
        self.pass_on_notice();
        self.operator = Operator::new(self.hub.seats.take(next)).await?;
        Ok(())
    }

    /// Draws for the last time.
    async fn leave(&mut self) -> Result<Infallible, Ending> {
        self.operator.withdraw();
        self.pass_on_notice();
        // The line publishes what the last keys did before it answers another call.
        self.operator.display().view().await?;
        self.draw();
        Err(Ending::Left)
    }

    fn pass_on_notice(&mut self) {
        if let Some(notice) = self.operator.take_notice() {
            self.tell(notice.to_string());
        }
    }

    fn tell(&mut self, notice: String) {
        self.notice = Some((notice, Instant::now()));
        self.rings = true;
    }

    fn draw(&mut self) {
        let name = self.bindings.unfinished_name().map(|name| format!("Name of a key: {{{name}"));
        let notice = name.as_ref().or(self.notice.as_ref().map(|(notice, _)| notice));
        self.client.send(self.picture.draw(&self.operator, notice.map_or("", String::as_str)));
        if std::mem::take(&mut self.rings) {
            self.client.send("\x07");
        }
    }
}
