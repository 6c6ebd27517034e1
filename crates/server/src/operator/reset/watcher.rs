//! The ways in which a reset waits for the host.

use std::{sync::Arc, time::Duration};

use ibm2848_code::dialogue::{Dialogue, Writing};
use tokio::{
    sync::watch,
    time::{Instant, timeout, timeout_at},
};

use crate::{
    line::{StationHandle, Stopped},
    operator::limits::{LONGEST_ANSWER, SLOW_RESET, STILL, STILL_WITHOUT_START},
    station::View,
};

pub struct Watcher {
    display: StationHandle,
    views: watch::Receiver<Arc<View>>,
}

impl Watcher {
    pub async fn new(display: &StationHandle) -> Result<Self, Stopped> {
        Ok(Self { display: display.clone(), views: display.watch().await? })
    }

    pub fn view(&self) -> Arc<View> {
        Arc::clone(&self.views.borrow())
    }

    pub async fn changed(&mut self) -> Result<(), Stopped> {
        self.views.changed().await.map_err(|_| Stopped)
    }

    /// Gives the dialogue as it stands once the display is as `wanted`.
    pub async fn until(&mut self, wanted: impl Fn(&View) -> bool) -> Result<Dialogue, Stopped> {
        self.views
            .wait_for(|view| wanted(view))
            .await
            .map(|view| view.dialogue)
            .map_err(|_| Stopped)
    }

    /// As [`until`](Self::until), while a message waits. An IPL may have cleared its attention.
    pub async fn until_taken(
        &mut self,
        wanted: impl Fn(&View) -> bool,
    ) -> Result<Dialogue, Stopped> {
        loop {
            match timeout(SLOW_RESET, self.until(&wanted)).await {
                Ok(dialogue) => return dialogue,
                Err(_slow) => self.display.repeat_attention().await?,
            }
        }
    }

    /// Waits for the end of the host's selection or chain.
    pub async fn until_finished(&mut self) -> Result<Dialogue, Stopped> {
        self.until(|view| !is_writing(view.dialogue)).await
    }

    /// Waits until the host has answered every message and seems to have finished, or until it has
    /// begun no answer for the time of `silence`.
    pub async fn until_answered(&mut self, silence: Duration) -> Result<(), Stopped> {
        let is_answered = |dialogue: Dialogue| dialogue.answered == dialogue.taken;
        loop {
            let before =
                self.until(|it| is_answered(it.dialogue) || !is_writing(it.dialogue)).await?;
            if is_answered(before) {
                return self.until_still().await;
            }
            match timeout(silence, self.until(|it| it.dialogue.changes > before.changes)).await {
                Ok(stopped) => stopped.map(drop)?,
                Err(_silent) => return Ok(()),
            }
        }
    }

    /// An answer may be several writes, and nothing marks the last.
    async fn until_still(&mut self) -> Result<(), Stopped> {
        let latest = Instant::now() + LONGEST_ANSWER;
        loop {
            let view = Arc::clone(&self.views.borrow_and_update());
            let still = match view.dialogue.writing {
                _ if view.dialogue.changes == view.dialogue.changes_at_taking => return Ok(()),
                Writing::UnderWay => LONGEST_ANSWER,
                Writing::Finished | Writing::Unknown if view.has_prompt => STILL,
                _ => STILL_WITHOUT_START,
            };
            match timeout_at(latest.min(Instant::now() + still), self.changed()).await {
                Ok(changed) if Instant::now() < latest => changed?,
                _ => return Ok(()),
            }
        }
    }
}

fn is_writing(dialogue: Dialogue) -> bool {
    matches!(dialogue.writing, Writing::UnderWay | Writing::BetweenBlocks)
}
