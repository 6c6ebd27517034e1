//! Why a reset is taking long.

use std::convert::Infallible;

use tokio::time::{Instant, sleep_until};

use super::watcher::Watcher;
use crate::{
    line::{StationHandle, Stopped},
    operator::limits::SLOW_RESET,
};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Delay {
    SlowHost,
    NoHost,
}

impl Delay {
    /// For a visitor. It fits a row of 80.
    pub fn message(self) -> &'static str {
        match self {
            Self::NoHost => {
                "Out of service until the host is back. Please wait, or tell the staff."
            }
            Self::SlowHost => {
                "The host has yet to clear this display. Please wait, or tell the staff."
            }
        }
    }

    /// Runs beside a reset, and calls `report` whenever its delay changes.
    pub async fn follow(
        display: &StationHandle,
        mut report: impl FnMut(Option<Self>),
    ) -> Result<Infallible, Stopped> {
        let mut watcher = Watcher::new(display).await?;
        let (slow_at, mut reported) = (Instant::now() + SLOW_RESET, None);
        loop {
            let (view, is_slow) = (watcher.view(), slow_at <= Instant::now());
            let delay = if view.has_message() && !view.is_reachable {
                Some(Self::NoHost)
            } else {
                is_slow.then_some(Self::SlowHost)
            };
            if std::mem::replace(&mut reported, delay) != delay {
                report(delay);
            }
            tokio::select! {
                changed = watcher.changed() => changed?,
                () = sleep_until(slow_at), if !is_slow => {}
            }
        }
    }
}
