//! A person at a display.

use std::time::Duration;

use tokio::time::{Instant, sleep_until};

use super::{
    console::Console,
    ending::Ending,
    input::Action,
    output::layout::{self, Scene},
};
use crate::{
    hub::Hub,
    limits,
    line::Stopped,
    operator::{Operator, Role, or_never},
    station::Stroke,
};

/// How long a client whose keys are all typed, and whose input has ended, waits for the answer.
const LAST_ANSWER: Duration = Duration::from_secs(2);

/// Why somebody has given up a display, or a place in the queue, and is still connected.
pub enum Next {
    SignIn,
    /// The name after `telnet -l` has come late, over a slow network.
    User(String),
}

pub struct Session<'a> {
    hub: &'a Hub,
    console: &'a mut Console,
    role: Role,
    operator: Operator,
    drawn: Option<Scene>,
    is_warned: bool,
}

impl<'a> Session<'a> {
    pub fn new(hub: &'a Hub, console: &'a mut Console, role: Role, operator: Operator) -> Self {
        Self { hub, console, role, operator, drawn: None, is_warned: false }
    }

    pub async fn run(mut self) -> Result<Next, Ending> {
        let mut leave_at = None;
        loop {
            if let Some(next) = self.act().await? {
                return Ok(next);
            }
            if let Some(ended) = self.operator.ended() {
                return Err(Ending::LeaseEnded(ended));
            }
            if self.console.connection.has_ended() {
                self.operator.stop_counting();
                if self.operator.held() == 0 {
                    let leave_at = *leave_at.get_or_insert(Instant::now() + LAST_ANSWER);
                    if !self.operator.awaits_answer() || leave_at <= Instant::now() {
                        return Err(self.leave().await?);
                    }
                }
            }
            // A slow terminal skips the frames in between.
            if self.console.connection.is_ready_for_output() {
                self.draw();
            }
            // A pipe is made to wait, not refused.
            let may_read = self.operator.held() < limits::HELD_KEYS / 4;
            tokio::select! {
                () = self.console.exchange(may_read) => {}
                changed = self.operator.changed() => changed?,
                () = or_never(leave_at.map(sleep_until)) => {}
            }
        }
    }

    /// Carries out what has been asked for since the last call.
    async fn act(&mut self) -> Result<Option<Next>, Ending> {
        if let Some(user) = self.console.take_user() {
            return Ok(Some(Next::User(user)));
        }
        let mut strokes = Vec::new();
        for action in self.console.take_actions(self.operator.display().family())? {
            if let Action::Stroke(stroke) = action {
                strokes.push(stroke);
                continue;
            }
            self.type_in(std::mem::take(&mut strokes)).await?;
            match (action, self.role) {
                (Action::NextDisplay, Role::Staff) => self.move_on().await?,
                (Action::NextDisplay, Role::Visitor) => {
                    self.console.tell(&"Only staff can change displays.");
                }
                (Action::SignIn, _) => return Ok(Some(Next::SignIn)),
                _ => return Err(self.leave().await?),
            }
        }
        self.type_in(strokes).await?;
        Ok(None)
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
        let lease =
            next.and_then(|next| self.hub.pool.request(self.role, Some(next)).ok()?.granted().ok());
        let Some(lease) = lease else {
            self.console.tell(&"There is no other display.");
            return Ok(());
        };
        self.console.drop_notice();
        self.operator.withdraw();
        self.pass_on_notice();
        self.operator = Operator::new(lease).await?;
        Ok(())
    }

    /// Draws for the last time.
    async fn leave(&mut self) -> Result<Ending, Stopped> {
        self.operator.withdraw();
        self.pass_on_notice();
        // The line publishes what the last keys did before it answers another call.
        self.operator.display().view().await?;
        self.draw();
        Ok(Ending::Left)
    }

    fn pass_on_notice(&mut self) {
        if let Some(notice) = self.operator.take_notice() {
            self.console.tell(&notice);
        }
    }

    fn draw(&mut self) {
        let warning = self.operator.warning().map(|warning| warning.to_string());
        let was_warned = std::mem::replace(&mut self.is_warned, warning.is_some());
        if self.is_warned && !was_warned {
            self.console.ring();
        }
        let notice = warning.or_else(|| self.console.notice()).or_else(|| {
            let held = Some(self.operator.held()).filter(|held| *held > 0)?;
            Some(format!("Keys typed ahead: {held}. They wait for the host."))
        });
        let (display, view) = (self.operator.display(), self.operator.view());
        let mut screen = display.family().text_screen(display.description(), &view);
        if let Some(not_shown) = &mut screen.not_shown {
            *not_shown += &self.hub.where_to_see(display);
        }
        let scene = Scene {
            title: format!("IBM {}   {}", display.line().config().terminal.name(), view.id),
            screen,
            status: view.message,
            others: self.operator.others().min(Scene::MANY),
            notice: notice.unwrap_or_default(),
            is_visitor: self.role == Role::Visitor,
        };
        if self.drawn.as_ref() != Some(&scene) || self.console.is_stale() {
            let keys = display.family().key_map();
            self.console.draw(|window, charset| layout::display(&scene, keys, window, charset));
            self.drawn = Some(scene);
        }
    }
}
