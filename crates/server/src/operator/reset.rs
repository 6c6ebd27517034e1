//! Brings a display back to its start.

use ibm2848_control_unit::Key;
use tokio::time::{Instant, sleep_until, timeout_at};
use tracing::warn;

use super::{
    limits::{
        FURTHER_ANSWER, LATE_ANSWER, LATEST_ANSWER, LONGEST_ANSWER, RESET_ANSWER, STILL,
        STILL_WITHOUT_START,
    },
    stroke::Stroke,
    type_ahead::TypeAhead,
};
use crate::line::{StationHandle, Stopped, View};

/// The answers that a host owes for the messages entered at a display.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Owed {
    /// The display's count of writes once each message has had one.
    writes: u64,
    last_enter: Instant,
}

impl Owed {
    /// Adds a message that was entered `now`, when the display had had `writes`.
    pub fn after_enter(earlier: Option<Self>, writes: u64, now: Instant) -> Self {
        let earlier = earlier.filter(|earlier| now < earlier.last_enter + LATEST_ANSWER);
        let before = earlier.map_or(writes, |earlier| earlier.writes.max(writes));
        Self { writes: before + 1, last_enter: now }
    }
}

/// An answer to the last visitor that has not come in time. The next write is taken to be it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Overdue {
    pub after_writes: u64,
    pub until: Instant,
}

impl Overdue {
    /// Whether it has come in its time.
    pub async fn arrives(self, display: &StationHandle) -> Result<bool, Stopped> {
        written(display, self.after_writes + 1, self.until).await
    }
}

/// Presses the line's reset keys, and waits for the host to answer them.
pub async fn reset(display: &StationHandle) -> Result<(), Stopped> {
    press_reset_keys(display, display.view().await?.is_locked()).await.map(drop)
}

/// Resets a display so that nothing of its last user stays on it, or comes to it afterwards.
pub async fn clear(
    display: &StationHandle,
    owed: Option<Owed>,
) -> Result<Option<Overdue>, Stopped> {
    let unanswered = match owed {
        Some(owed) if !is_answered(display, owed).await? => Some(owed),
        _ => None,
    };
    let has_written = press_reset_keys(display, true).await?;
    let Some(owed) = unanswered else { return Ok(None) };
    if has_written {
        // That may have been the late answer, and not the one to the reset keys.
        press_reset_keys(display, true).await?;
    }
    let after_writes = display.view().await?.writes();
    Ok(Some(Overdue { after_writes, until: owed.last_enter + LATEST_ANSWER }))
}

async fn is_answered(display: &StationHandle, owed: Owed) -> Result<bool, Stopped> {
    // ERASE will withdraw a message that no host is there to take.
    let writes = owed.writes - u64::from(is_stuck(&display.view().await?));
    let deadline = owed.last_enter + LATE_ANSWER;
    let is_answered = written(display, writes, deadline).await?;
    if is_answered && writes > 0 && Instant::now() < deadline {
        sleep_until(owed.last_enter + FURTHER_ANSWER).await;
        settle(display).await?;
    }
    Ok(is_answered || owed.last_enter + LATEST_ANSWER <= Instant::now())
}

/// Says whether the host has written since the last ENTER among them.
async fn press_reset_keys(display: &StationHandle, erases: bool) -> Result<bool, Stopped> {
    let keys = &display.line().config().reset_keys;
    let erase = (erases && keys.first() != Some(&Key::Erase)).then_some(Key::Erase);
    let mut type_ahead = TypeAhead::new(display.clone());
    type_ahead.offer(erase.into_iter().chain(keys.iter().copied()).map(Stroke::Key).collect());

    let mut views = display.watch().await?;
    let mut entered_at = None;
    loop {
        type_ahead.work(|view| entered_at = Some(view.writes())).await?;
        let Some(deadline) = type_ahead.deadline().filter(|_| type_ahead.held() > 0) else { break };
        if is_stuck(&display.view().await?) {
            type_ahead.withdraw();
            break;
        }
        let _either = timeout_at(deadline, views.changed()).await;
    }
    if let Some(notice) = type_ahead.take_notice() {
        let station = display.id();
        warn!(station, "not all of the reset keys were pressed: {notice}");
    }

    let Some(before) = entered_at else { return Ok(false) };
    let has_written = !is_stuck(&display.view().await?)
        && written(display, before + 1, Instant::now() + RESET_ANSWER).await?;
    if has_written {
        settle(display).await?;
    }
    Ok(has_written)
}

fn is_stuck(view: &View) -> bool {
    view.is_locked() && !view.host
}

/// Whether the display's count of writes reaches `count` in time.
async fn written(display: &StationHandle, count: u64, deadline: Instant) -> Result<bool, Stopped> {
    let mut views = display.watch().await?;
    match timeout_at(deadline, views.wait_for(|view| view.writes() >= count)).await {
        Ok(reached) => reached.map(|_| true).map_err(|_| Stopped),
        Err(_late) => Ok(false),
    }
}

/// Waits until the host seems to have finished writing.
async fn settle(display: &StationHandle) -> Result<(), Stopped> {
    let mut views = display.watch().await?;
    let latest = Instant::now() + LONGEST_ANSWER;
    loop {
        let still = if views.borrow_and_update().has_start() { STILL } else { STILL_WITHOUT_START };
        match timeout_at(latest.min(Instant::now() + still), views.changed()).await {
            Ok(changed) if Instant::now() < latest => changed.map_err(|_| Stopped)?,
            _ => return Ok(()),
        }
    }
}
