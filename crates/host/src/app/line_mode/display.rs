//! Writing a session's pages without harm to what the operator is typing.
//!
//! A host hears nothing before ENTER, and a write moves the cursor. So a screen that invites typing is
//! read before it is replaced. If something has been typed, the page waits until the operator pauses,
//! and is then written with the draft after its START. On a slow line that would take long enough to
//! lose keys, so there the page waits for ENTER.

use std::time::Duration;

use ibm2848_btam::Screen;
use ibm2848_code::{Character, Model, Station, Text};
use tokio::time::Instant;

use super::{
    draft,
    pager::Page,
    session::{Ending, SessionHandle},
};
use crate::app::displays::Displays;

/// An operator who has pressed no key for this long has paused.
const PAUSE: Duration = Duration::from_millis(700);

/// How often a slow line is spent on seeing whether a draft has been taken back.
const SLOW_LOOK: Duration = Duration::from_secs(30);

/// START is kept back from no more pages in a row, or endless output would shut the operator out.
const MOST_WITHOUT_START: u8 = 3;

/// What the operator may be doing.
#[derive(Debug)]
enum Keyboard {
    /// The screen has no START, so nothing is being typed.
    Uninvited {
        pages: u8,
    },
    Invited,
    /// The screen was `seen` with a draft, or could not be reached.
    Busy {
        seen: Option<Screen>,
        look_at: Instant,
    },
}

#[derive(Debug)]
pub(super) struct Display {
    station: Station,
    model: Model,
    session: SessionHandle,
    shown: Page,
    keyboard: Keyboard,
}

impl Display {
    pub fn new(station: Station, model: Model, session: SessionHandle) -> Self {
        Self {
            station,
            model,
            session,
            shown: Page::default(),
            keyboard: Keyboard::Uninvited { pages: 0 },
        }
    }

    /// Passes on a message. Its session answers each with a page.
    pub fn take(&mut self, message: Text) {
        self.keyboard = Keyboard::Uninvited { pages: 0 };
        self.session.pages.mark_unchanged();
        // A session takes messages for as long as its handle lives.
        let _ = self.session.messages.send((message, self.shown.end));
    }

    pub fn hang_up(self) -> Ending {
        self.session.hang_up()
    }

    /// When [`refresh`](Self::refresh) has work to do even if no new page has come.
    pub const fn next_look(&self) -> Option<Instant> {
        match self.keyboard {
            Keyboard::Busy { look_at, .. } => Some(look_at),
            _ => None,
        }
    }

    /// Writes the session's newest page, unless it must wait.
    pub async fn refresh(&mut self, displays: &mut Displays<'_>) {
        if !self.has_new_page() || self.next_look().is_some_and(|at| Instant::now() < at) {
            return;
        }
        let draft = match self.keyboard {
            Keyboard::Uninvited { .. } => Some(Text::default()),
            _ if *self.session.pages.borrow() == self.shown => {
                self.session.pages.mark_unchanged();
                self.keyboard = Keyboard::Invited;
                None
            }
            _ => self.look(displays).await,
        };
        if let Some(draft) = draft {
            self.write(displays, &draft).await;
        }
    }

    fn has_new_page(&self) -> bool {
        self.session.pages.has_changed().unwrap_or(false)
    }

    /// The draft to keep, or `None` if the page must wait.
    async fn look(&mut self, displays: &mut Displays<'_>) -> Option<Text> {
        // What a screen shows before our write has reached it may be from the session before.
        if displays.is_behind(self.station) {
            return self.wait(None, PAUSE);
        }
        // A line that cannot carry a whole screen must not stop the output for good.
        let Some(screen) = displays.read(self.station).await.filter(draft::is_begun) else {
            return Some(Text::default());
        };
        if displays.is_slow() {
            return self.wait(None, SLOW_LOOK);
        }
        if !matches!(&self.keyboard, Keyboard::Busy { seen: Some(seen), .. } if *seen == screen) {
            return self.wait(Some(screen), PAUSE);
        }
        // A nondestructive cursor cannot be read, and blanks before it are part of the draft.
        displays.write_at_cursor(self.station, Character::END_OF_MESSAGE).await;
        let marked = displays.read(self.station).await;
        marked.as_ref().and_then(draft::up_to_mark).or_else(|| self.wait(None, SLOW_LOOK))
    }

    fn wait(&mut self, seen: Option<Screen>, time: Duration) -> Option<Text> {
        self.keyboard = Keyboard::Busy { seen, look_at: Instant::now() + time };
        None
    }

    async fn write(&mut self, displays: &mut Displays<'_>, draft: &Text) {
        let page = self.session.pages.borrow_and_update().clone();
        let Some(screen) = draft::under(&page.text, draft, self.model) else {
            self.session.pages.mark_changed();
            self.wait(None, SLOW_LOOK);
            return;
        };
        let pages = if let Keyboard::Uninvited { pages } = self.keyboard { pages } else { 0 };
        (self.shown, self.keyboard) = (page, Keyboard::Invited);
        match screen.split_last() {
            // More output often comes during a slow write. With START kept back until none has, the
            // next page needs no read.
            Some((&Character::START, rows)) if displays.is_slow() && pages < MOST_WITHOUT_START => {
                displays.show(self.station, rows.into());
                displays.redraw().await;
                if self.has_new_page() && !self.shown.end.has_more {
                    self.keyboard = Keyboard::Uninvited { pages: pages + 1 };
                } else {
                    displays.append(self.station, Character::START).await;
                }
            }
            _ => {
                displays.show(self.station, screen);
                displays.redraw().await;
            }
        }
    }
}
