//! The terminal at the far end: its user's actions come out of it, and frames go in.

use std::time::Duration;

use tokio::time::{Instant, timeout};

use super::{
    connection::{Connection, Event},
    ending::Ending,
    input::{Action, Bindings, Input},
    limit::Permit,
    output::{Charset, Frame, PROBE, Painter},
    protocol::{REQUESTS, Window},
};
use crate::station::Family;

/// How long a connection has to show what it is, before it is taken for a silent netcat.
const GREETING: Duration = Duration::from_millis(250);
/// How much longer a client has, once it has agreed to name its user.
const USER_TIME: Duration = Duration::from_secs(1);
/// A notice stays this long whatever is typed, and then until the next key.
const NOTICE_TIME: Duration = Duration::from_secs(3);

pub struct Console {
    pub connection: Connection,
    pub permit: Permit,
    bindings: Bindings,
    painter: Painter,
    /// None until the probe is answered, or the user chooses.
    charset: Option<Charset>,
    /// What the last frame was laid out for. None after anything that may have spoilt it.
    drawn_for: Option<(Window, Charset)>,
    notice: Option<(String, Instant)>,
    rings: bool,
    may_name_user: bool,
    /// Whether the next person at this terminal must not find the last frame on it.
    pub clears_on_leaving: bool,
}

impl Console {
    pub fn new(connection: Connection, permit: Permit) -> Self {
        Self {
            connection,
            permit,
            bindings: Bindings::default(),
            painter: Painter::default(),
            charset: None,
            drawn_for: None,
            notice: None,
            rings: false,
            may_name_user: true,
            clears_on_leaving: false,
        }
    }

    /// Waits a moment for the client's answers, so that the first frame is right, and so that
    /// neither a port scanner nor a browser is given a display.
    pub async fn greet(&mut self) -> Result<(), Ending> {
        self.connection.send_commands(&REQUESTS);
        self.connection.send(PROBE);
        let has_answered = |console: &Self| {
            console.charset.is_some() && !console.connection.decoder.protocol.may_name_user()
        };
        let _silent = timeout(GREETING, self.exchange_until(has_answered)).await;
        let has_named = |console: &Self| !console.connection.decoder.protocol.will_name_user();
        let _slow = timeout(USER_TIME, self.exchange_until(has_named)).await;
        self.exchange_until(|console| !console.connection.decoder.is_holding_back()).await;
        self.check_protocol()?;
        if self.connection.has_ended() && self.connection.inputs().is_empty() {
            return Err(Ending::Left);
        }
        Ok(())
    }

    /// Writes a little, or reads a little if `may_read`. It is safe to cancel.
    pub async fn exchange(&mut self, may_read: bool) {
        if self.connection.exchange(may_read).await == Event::Pause {
            self.bindings.pause();
        }
        // Only the first report answers the probe. Shift-F3 sends what looks like another.
        if self.charset.is_none() {
            self.charset = self.connection.inputs().iter().find_map(|input| match input {
                Input::CursorInColumn(2) => Some(Charset::Utf8),
                Input::CursorInColumn(_) => Some(Charset::Ascii),
                _ => None,
            });
        }
    }

    /// The name after `telnet -l`. It counts once, and only before the first key.
    pub fn take_user(&mut self) -> Option<String> {
        let user = self.connection.decoder.protocol.take_user().filter(|_| self.may_name_user)?;
        self.may_name_user = false;
        Some(user)
    }

    /// All that the user has done, but for what concerns only this terminal. What follows a request
    /// to sign in is the token, and stays among the inputs.
    pub fn take_actions(&mut self, family: &dyn Family) -> Result<Vec<Action>, Ending> {
        self.check_protocol()?;
        let server_echoes = self.connection.decoder.protocol.server_echoes();
        let mut inputs = std::mem::take(self.connection.inputs()).into_iter().peekable();
        let mut actions = Vec::new();
        while let Some(input) = inputs.next_if(|_| actions.last() != Some(&Action::SignIn)) {
            self.drawn_for = None;
            match input {
                _ if server_echoes => {}
                Input::Return => self.painter.note_echoed_return(),
                _ => self.painter.note_echo(input.widest_echo()),
            }
            self.bindings.feed(input, family, server_echoes, &mut actions);
        }
        // This one only made netcat send the request.
        inputs.next_if_eq(&Input::Return);
        self.connection.inputs().extend(inputs);

        if !actions.is_empty() {
            self.may_name_user = false;
            self.permit.note_key();
            self.notice.take_if(|(_, since)| since.elapsed() >= NOTICE_TIME);
        }
        Ok(actions.into_iter().filter_map(|action| self.try_alone(action)).collect())
    }

    /// Shows `notice` for a while, and rings.
    pub fn tell(&mut self, notice: &impl ToString) {
        self.notice = Some((notice.to_string(), Instant::now()));
        self.ring();
    }

    pub fn ring(&mut self) {
        (self.rings, self.drawn_for) = (true, None);
    }

    pub fn drop_notice(&mut self) {
        self.notice = None;
    }

    pub fn notice(&self) -> Option<String> {
        let name = self.bindings.unfinished_name().map(|name| format!("Name of a key: {{{name}"));
        name.or_else(|| self.notice.as_ref().map(|(notice, _)| notice.clone()))
    }

    /// Whether the terminal needs a frame even if there is nothing new to show.
    pub fn is_stale(&self) -> bool {
        self.drawn_for != Some(self.format())
    }

    pub fn draw(&mut self, lay_out: impl FnOnce(Window, Charset) -> Frame) {
        let (window, charset) = *self.drawn_for.insert(self.format());
        let frame = lay_out(window, charset);
        self.connection.send(&self.painter.paint(&frame, window));
        if std::mem::take(&mut self.rings) {
            self.connection.send("\x07");
        }
    }

    /// Goes back from frames to plain lines of text.
    pub fn stop_drawing(&mut self) {
        self.connection.send(&self.painter.finish(self.clears_on_leaving));
    }

    pub async fn close(mut self, ending: &Ending) {
        self.stop_drawing();
        self.connection.send(&format!("\r\n{ending}\r\n"));
        self.connection.close().await;
    }

    fn format(&self) -> (Window, Charset) {
        (self.connection.decoder.protocol.window(), self.charset.unwrap_or_default())
    }

    async fn exchange_until(&mut self, is_done: impl Fn(&Self) -> bool) {
        while !is_done(self) && !self.connection.has_ended() {
            self.exchange(true).await;
        }
    }

    fn check_protocol(&self) -> Result<(), Ending> {
        if self.connection.decoder.is_other_protocol() {
            Err(Ending::OtherProtocol)
        } else {
            Ok(())
        }
    }

    /// Gives `action` back if it needs more than this terminal.
    fn try_alone(&mut self, action: Action) -> Option<Action> {
        match action {
            Action::Tell(notice) => self.tell(&notice),
            Action::Redraw => self.painter.forget(),
            Action::SwitchSymbols => {
                let is_utf8 = self.charset == Some(Charset::Utf8);
                self.charset = Some(if is_utf8 { Charset::Ascii } else { Charset::Utf8 });
                self.painter.forget();
            }
            Action::Stroke(_) | Action::NextDisplay | Action::SignIn | Action::Leave => {
                return Some(action);
            }
        }
        None
    }
}
