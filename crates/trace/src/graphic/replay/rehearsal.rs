//! Whether a trace can be played against a daemon, whose clock is the real one.
//!
//! The trace is played in the core as the daemon would get it: once by a host that takes no time,
//! and once by one that pauses before every step. If either makes it differ sooner than it does by
//! itself, a replay would say nothing about the daemon.

use std::mem;

use ibm2848_graphic_unit::DisplayId;

use super::{
    core::{Core, Pace},
    player::{Order, play},
};
use crate::{
    ReplayError,
    graphic::{Record, Step, Trace},
};

/// About eight minutes of a busy program. A rehearsal that needs more finds nothing.
const MOST_PASSES: u64 = 20_000;

type Records = Vec<(usize, Record)>;

/// The steps as a daemon can be given them.
pub(super) fn for_daemon(trace: &Trace) -> Result<Records, ReplayError> {
    let first_difference = |records: &Records, pace| {
        let mut core = Core::new(trace.model, pace, MOST_PASSES);
        match play(trace.model, records, &mut core, Order::InterruptsMayBeEarly) {
            Err(ReplayError::Differs { line, .. }) => Some(line),
            _ => None,
        }
    };
    let with_pen = without_daemons_acts(&trace.records);
    let playable = with_taps_for_pen(&with_pen);
    let differences = [Pace::Fast, Pace::Slow].map(|pace| first_difference(&playable, pace));
    let Some(line) = differences.into_iter().flatten().min() else { return Ok(playable) };

    let own_difference = first_difference(&trace.records, Pace::Recorded).unwrap_or(usize::MAX);
    if own_difference <= line {
        return Ok(playable);
    }
    let differs_by_then =
        |records| first_difference(records, Pace::Recorded).is_some_and(|at| at <= line);
    let cause = if differs_by_then(&with_pen) {
        "a fault or a wipe, which a daemon cannot be asked for"
    } else if differs_by_then(&playable) {
        "a pen that is held or moved, and a daemon can only be sent presses"
    } else {
        "how much time passes between the steps, and a daemon's clock cannot be set"
    };
    Err(ReplayError::Unsuitable(format!(
        "line {line} cannot be replayed over TCP: it depends on {cause}"
    )))
}

fn without_daemons_acts(records: &Records) -> Records {
    let is_own = |step: &Step| matches!(step, Step::Fail(..) | Step::Wipe(_));
    records.iter().filter(|(_, record)| !is_own(&record.step)).cloned().collect()
}

/// Of a pen that is held, only each closing of its switch is left.
fn with_taps_for_pen(records: &Records) -> Records {
    let mut are_pressed = DisplayId::ALL.map(|_| false);
    let tap_or_same = |(line, record): &(usize, Record)| {
        let Step::Pen(id, pen) = record.step else { return Some((*line, record.clone())) };
        let pressed = pen.filter(|pen| pen.pressed);
        let was_pressed = mem::replace(&mut are_pressed[id.index()], pressed.is_some());
        let step = Step::Tap(id, pressed.filter(|_| !was_pressed)?.at);
        Some((*line, Record { time: record.time, step }))
    };
    records.iter().filter_map(tap_or_same).collect()
}
