//! The route that waits until a host writes, a keyboard unlocks or a text appears.

use std::time::Duration;

use axum::{Json, http::StatusCode};
use serde::Deserialize;

use super::refusal::{Parameters, Refusal};
use crate::{
    limits,
    line::{StationHandle, Stopped},
    station::View,
};

const DEFAULT_TIMEOUT: f64 = 10.0;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Condition {
    text: Option<String>,
    writes_after: Option<u64>,
    /// With neither of those, it is the unlocking that is waited for.
    unlocked: Option<bool>,
    /// Seconds.
    timeout: Option<f64>,
}

pub async fn wait(
    station: StationHandle,
    Parameters(condition): Parameters<Condition>,
) -> Result<Json<View>, Refusal> {
    let timeout = Duration::try_from_secs_f64(condition.timeout.unwrap_or(DEFAULT_TIMEOUT)).ok();
    let timeout = timeout.filter(|timeout| *timeout <= limits::LONGEST_WAIT).ok_or_else(|| {
        Refusal::bad_request(format!(
            "timeout: use 0 to {} seconds",
            limits::LONGEST_WAIT.as_secs()
        ))
    })?;
    let deadline = tokio::time::Instant::now() + timeout;
    let text = condition.text.map(|text| text.to_uppercase());
    let wants_unlocked =
        condition.unlocked.unwrap_or(text.is_none() && condition.writes_after.is_none());
    if condition.writes_after.is_some() && !station.is_display() {
        return Err(Refusal::bad_request("writes_after: a printer has no count of writes"));
    }

    let mut views = station.watch().await?;
    loop {
        let view = View::clone(&views.borrow_and_update());
        let unmet = match &text {
            _ if condition.writes_after.is_some_and(|before| view.writes() <= before) => {
                format!("the count of writes is still {}", view.writes())
            }
            Some(text) if !shows(&station, &view, text).await? => {
                format!("{text:?} has not appeared")
            }
            _ if wants_unlocked && view.is_locked() => "the keyboard is still locked".to_owned(),
            _ => return Ok(Json(view)),
        };
        let changed = tokio::time::timeout_at(deadline, views.changed()).await;
        changed
            .map_err(|_| Refusal::new(StatusCode::REQUEST_TIMEOUT, format!("timed out: {unmet}")))?
            .map_err(|_| Stopped)?;
    }
}

async fn shows(station: &StationHandle, view: &View, text: &str) -> Result<bool, Stopped> {
    let paper = station.paper().await?;
    Ok(paper.map_or_else(|| station.family().shows(view, text), |paper| paper.contains(text)))
}
