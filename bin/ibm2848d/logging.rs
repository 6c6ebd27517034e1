//! The log: text or JSON on standard error, filtered by `RUST_LOG`, and proof against floods.

use std::{
    collections::HashMap,
    io::{self, IsTerminal},
    sync::{Arc, Mutex, PoisonError},
    time::Duration,
};

use tracing::{Event, Level, Subscriber, callsite::Identifier, level_filters::LevelFilter, warn};
use tracing_subscriber::{EnvFilter, Layer, fmt, layer::Context, prelude::*};

/// Each kind of message is logged at most this often in each period.
const MOST_ALIKE: u64 = 20;
const PERIOD: Duration = Duration::from_secs(10);
/// The target of messages that say who changed what. None of them is left out.
const AUDIT: &str = "audit";

#[derive(Debug, Clone, Copy, clap::ValueEnum)]
pub enum LogFormat {
    Text,
    Json,
}

/// Counts each kind of message in the current period. Errors all pass, and so do debugging
/// messages, which were asked for.
#[derive(Clone, Default)]
pub struct Throttle(Arc<Mutex<HashMap<Identifier, u64>>>);

impl<S: Subscriber> Layer<S> for Throttle {
    fn event_enabled(&self, event: &Event<'_>, _: Context<'_, S>) -> bool {
        let is_limited = matches!(*event.metadata().level(), Level::WARN | Level::INFO);
        if !is_limited || event.metadata().target() == AUDIT {
            return true;
        }
        let mut counts = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let count = counts.entry(event.metadata().callsite()).or_default();
        *count += 1;
        *count <= MOST_ALIKE
    }
}

impl Throttle {
    /// Ends each period, for ever.
    pub async fn run(self) {
        loop {
            tokio::time::sleep(PERIOD).await;
            self.end_period();
        }
    }

    /// Says how many messages were left out.
    pub fn end_period(&self) {
        let counts = std::mem::take(&mut *self.0.lock().unwrap_or_else(PoisonError::into_inner));
        let left_out: u64 = counts.values().map(|count| count.saturating_sub(MOST_ALIKE)).sum();
        if left_out > 0 {
            warn!("left out {left_out} messages like those above");
        }
    }
}

pub fn start(format: LogFormat) -> Throttle {
    let filter =
        EnvFilter::builder().with_default_directive(LevelFilter::INFO.into()).from_env_lossy();
    let lines = fmt::layer().with_writer(io::stderr).log_internal_errors(false);
    // The classic console of Windows shows colours as their codes.
    let has_colours = cfg!(unix) && io::stderr().is_terminal();
    let lines = match format {
        LogFormat::Text => lines.with_target(false).with_ansi(has_colours).boxed(),
        LogFormat::Json => lines.json().flatten_event(true).with_span_list(false).boxed(),
    };
    let throttle = Throttle::default();
    tracing_subscriber::registry().with(filter).with(throttle.clone()).with(lines).init();
    throttle
}
