//! Keys on their way to a display.
//!
//! A keyboard ignores keys while it is locked, but people type ahead and pipes do not wait. Such keys are
//! held until the [`HostTurn`] is over, and there is a [`Notice`] for any that are given up.

use ibm2848_code::dialogue::{MessageState, Writing};
use tokio::time::Instant;

use super::{
    draft::Draft,
    held::{Held, Next, Run},
    notice::Notice,
    turn::{HostTurn, Outcome},
};
use crate::{
    limits,
    line::{StationHandle, Stopped},
    station::{Key, KeyError, Paste, Refused, Stroke, View},
};

pub struct TypeAhead {
    display: StationHandle,
    held: Held,
    wait: Option<Wait>,
    host_turn: Option<HostTurn>,
    /// The count of writes at which the host left a message unanswered. It is not waited for again
    /// until it has written.
    unanswered_at: Option<u64>,
    /// Whether the held keys begin with text, and the host's answer has no place for any.
    is_text_stranded: bool,
    draft: Draft,
    notice: Option<Notice>,
}

/// The wait of the first held key.
#[derive(Clone, Copy)]
struct Wait {
    /// The display's count of writes when it began.
    writes: u64,
    /// The host's taking and answering of a message each put off the giving up.
    message: MessageState,
    give_up_at: Instant,
}

impl TypeAhead {
    pub fn new(display: StationHandle) -> Self {
        Self {
            display,
            held: Held::default(),
            wait: None,
            host_turn: None,
            unanswered_at: None,
            is_text_stranded: false,
            draft: Draft::default(),
            notice: None,
        }
    }

    pub fn held(&self) -> usize {
        self.held.count()
    }

    pub fn awaits_answer(&self) -> bool {
        self.host_turn.is_some()
    }

    pub fn take_notice(&mut self) -> Option<Notice> {
        self.notice.take()
    }

    /// When there is work to do even if the display does not change.
    pub fn deadline(&self) -> Option<Instant> {
        let turn_ends = self.host_turn.as_ref().and_then(HostTurn::deadline);
        turn_ends.into_iter().chain(self.wait.map(|wait| wait.give_up_at)).min()
    }

    /// Forgets the held keys, and has a notice if there were any.
    pub fn withdraw(&mut self) {
        self.drop_held(Notice::Withdrawn);
        (self.host_turn, self.draft) = (None, Draft::default());
    }

    /// Takes strokes that arrived together. An ERASE at their head is somebody's way out of a locked
    /// keyboard, and goes in at once. Further back it is part of a script, and keeps its place. A
    /// function key at their head is likewise the way past text that has nowhere to go.
    pub fn offer(&mut self, strokes: Vec<Stroke>) {
        match (strokes.first(), &mut self.host_turn) {
            (Some(Stroke::Key(Key::Erase)), _) => self.withdraw(),
            (Some(Stroke::Key(Key::Function(_))), _) if self.is_text_stranded => self.withdraw(),
            (Some(Stroke::Key(Key::Start)), Some(turn)) if self.held.is_empty() => {
                turn.note_start();
            }
            _ => {}
        }
        self.append(strokes);
    }

    /// Takes strokes that all wait their turn.
    pub fn append(&mut self, strokes: Vec<Stroke>) {
        let offered = strokes.iter().map(|stroke| stroke.keys().len()).sum();
        if self.held() + offered > limits::HELD_KEYS {
            self.tell(Notice::TooMany(offered));
        } else {
            self.held.extend(strokes);
        }
    }

    /// Has a notice if the host has written over what was being typed.
    pub fn check_for_overwrite(&mut self, view: &View) {
        if self.draft.is_overwritten(view) {
            self.tell(Notice::Overwritten);
        }
    }

    /// Types all that can be typed now. `pressed` is given each run of keys, and the view after it.
    pub async fn work(&mut self, mut pressed: impl FnMut(&[Key], &View)) -> Result<(), Stopped> {
        while !self.held.is_empty() || self.host_turn.is_some() {
            // A watched view may be from before the last press.
            let view = self.display.view().await?;
            self.check_for_overwrite(&view);
            let may_type = self.is_operators_turn(&view);
            if self.held.is_empty() || (!may_type && self.keep_waiting(&view)) {
                break;
            }
            if may_type {
                self.press_run(&view, &mut pressed).await?;
            }
        }
        Ok(())
    }

    /// Says whether the held keys go on waiting. If their time has run out, they are given up.
    pub fn keep_waiting(&mut self, view: &View) -> bool {
        let (message, now) = (view.dialogue.message, Instant::now());
        let fresh = Wait { writes: view.writes(), message, give_up_at: now + limits::HELD_TIME };
        let wait = self.wait.get_or_insert(fresh);
        if wait.message != message {
            *wait = Wait { writes: wait.writes, ..fresh };
        }
        let has_time = now < wait.give_up_at;
        if !has_time {
            self.drop_held(if view.is_locked() { Notice::StayedLocked } else { Notice::NotAsked });
        }
        has_time
    }

    fn is_operators_turn(&mut self, view: &View) -> bool {
        let (next, now) = (self.held.next(), Instant::now());
        let only_interrupts = |key| self.display.family().only_interrupts(key, view);
        self.is_text_stranded = only_interrupts(Key::Enter)
            && view.dialogue.message == MessageState::Answered
            && view.dialogue.writing != Writing::UnderWay
            && matches!(next, Next::Text | Next::Reply);
        if !view.is_locked() && self.held.first_key().is_some_and(only_interrupts) {
            self.host_turn = None;
            return self.has_host_finished(view, now);
        }
        if let Some(turn) = &mut self.host_turn {
            let Some(outcome) = turn.follow(view, next, now) else { return false };
            if outcome == Outcome::Unanswered {
                self.unanswered_at = Some(view.writes());
            }
            self.host_turn = None;
        } else if self.held.begins_with(Key::Erase) && self.wait.is_none() {
            return true;
        } else if view.is_locked() {
            self.await_host(view, view.has_message(), false);
            return false;
        }
        let is_taken =
            matches!(view.dialogue.message, MessageState::Taken | MessageState::Answered);
        let awaits_prompt = is_taken && !view.has_prompt && !self.draft.is_begun;
        !(next == Next::Reply && awaits_prompt) && self.has_host_finished(view, now)
    }

    fn has_host_finished(&self, view: &View, now: Instant) -> bool {
        match (view.dialogue.writing, self.wait) {
            (Writing::UnderWay, _) => false,
            // A host may leave a display selected for as long as it likes. So keys that come after
            // its last block go in, and the others do when they would otherwise be given up.
            (Writing::BetweenBlocks, Some(wait)) if wait.writes < view.writes() => {
                wait.message == view.dialogue.message && wait.give_up_at <= now
            }
            _ => true,
        }
    }

    async fn press_run(
        &mut self,
        before: &View,
        pressed: &mut impl FnMut(&[Key], &View),
    ) -> Result<(), Stopped> {
        let Run { strokes, keys, paste } = self.held.first_run();
        if paste.as_ref().is_some_and(|paste| !self.display.family().has_room(before, paste)) {
            self.refuse(1, Notice::PasteTooLong);
            return Ok(());
        }
        let after = match self.display.press_if_unchanged(before, keys.clone()).await? {
            Some(Ok(after)) => after,
            Some(Err(error)) => {
                // A function key does not depend on the text before it, as ENTER does.
                let stands_alone = |key: &Key| {
                    *key != Key::Enter && self.display.family().only_interrupts(*key, before)
                };
                let is_last_spared = strokes > 1 && keys.last().is_some_and(stands_alone);
                self.drop_refused(strokes - usize::from(is_last_spared), paste.as_deref(), error);
                return Ok(());
            }
            None => return Ok(()),
        };
        pressed(&keys, &after);
        self.done_with(strokes);
        self.draft.add(&keys, &after);
        let enters = keys.contains(&Key::Enter);
        if after.is_locked() {
            let sends = |key: &Key| self.display.family().only_interrupts(*key, before);
            self.await_host(&after, enters || keys.iter().any(sends), before.has_prompt);
        }
        if enters && before.has_message() && !keys.contains(&Key::Erase) {
            self.tell(Notice::Replaced);
        } else if let Some(paste) = paste.filter(|paste| !paste.lacking.is_empty()) {
            let terminal = self.display.line().config().terminal.name();
            self.tell(Notice::StandIns(terminal, paste.lacking));
        }
        Ok(())
    }

    /// Drops as little of a run of `strokes` as must go. The rest is tried again.
    fn drop_refused(&mut self, strokes: usize, paste: Option<&Paste>, error: KeyError) {
        let is_pasted = |lacking| paste.is_some_and(|paste| paste.keys.contains(&lacking));
        match error.refused {
            Refused::Locked | Refused::Busy => {}
            Refused::Character(lacking) if !is_pasted(Key::Character(lacking)) => {
                self.held.remove_every(Key::Character(lacking));
                self.refuse(0, error.into());
            }
            _ if paste.is_some() => self.refuse(1, Notice::PasteRefused(error)),
            _ => self.refuse(strokes, error.into()),
        }
    }

    fn refuse(&mut self, strokes: usize, notice: Notice) {
        self.done_with(strokes);
        self.tell(notice);
    }

    fn await_host(&mut self, locked: &View, has_message: bool, was_prompted: bool) {
        let keeps_prompt = self.display.family().keeps_prompt();
        // Where the prompt stays, nothing but the answer keeps the next line out of the last one.
        let is_waited_for = keeps_prompt || self.unanswered_at != Some(locked.writes());
        let expects_answer = has_message && is_waited_for;
        let expects_prompt = !std::mem::take(&mut self.draft).has_own_start && was_prompted;
        self.host_turn = Some(HostTurn::new(expects_answer, expects_prompt, keeps_prompt));
    }

    fn done_with(&mut self, strokes: usize) {
        self.held.remove_first(strokes);
        (self.wait, self.is_text_stranded) = (None, false);
    }

    fn drop_held(&mut self, notice: fn(usize) -> Notice) {
        match self.held.clear() {
            0 => {}
            count => self.tell(notice(count)),
        }
        (self.wait, self.is_text_stranded) = (None, false);
    }

    /// There is room for one notice, and one of keys that are lost comes before any other.
    pub fn tell(&mut self, notice: Notice) {
        if notice.is_loss() || !self.notice.as_ref().is_some_and(Notice::is_loss) {
            self.notice = Some(notice);
        }
    }
}
