//! The line error block: counts of transmissions and errors, and their thresholds.

use std::fmt;

use crate::Sense;

/// The four counters of a LERB, or the thresholds for them.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub struct Counts {
    /// TRANSMCT: channel programs that were run. Each poll and each retry is one.
    pub transmissions: u64,
    /// DATACK.
    pub data_checks: u64,
    /// INTREQ.
    pub interventions: u64,
    /// NOTTO: time-outs other than within a block.
    pub time_outs: u64,
}

impl Counts {
    /// IBM's thresholds.
    pub const DEFAULT_THRESHOLDS: Self =
        Self { transmissions: 255, data_checks: 10, interventions: 5, time_outs: 5 };

    fn add(&mut self, more: Self) {
        self.transmissions += more.transmissions;
        self.data_checks += more.data_checks;
        self.interventions += more.interventions;
        self.time_outs += more.time_outs;
    }
}

/// In the words of IBM's console message.
impl fmt::Display for Counts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { transmissions, data_checks, interventions, time_outs } = self;
        write!(f, "TRANS={transmissions} DC={data_checks} IR={interventions} TO={time_outs}")
    }
}

/// One line's error block, as LERPRT gives it.
///
/// When a counter reaches its threshold, all four are logged and start again: as a warning if an
/// error did it, and at the info level if the transmissions did.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub struct Lerb {
    /// The counts since a threshold was last reached.
    pub recent: Counts,
    /// The counts since OPEN, or since LERPRT cleared them.
    pub totals: Counts,
    /// How often an error counter has reached its threshold.
    pub alarms: u64,
}

impl Lerb {
    pub(crate) fn record(&mut self, rln: usize, sense: Sense, thresholds: Counts) {
        let count = |bit| u64::from(sense.contains(bit));
        let event = Counts {
            transmissions: 1,
            data_checks: count(Sense::DATA_CHECK),
            interventions: count(Sense::INTERVENTION_REQUIRED),
            time_outs: count(Sense::TIME_OUT),
        };
        self.totals.add(event);
        self.recent.add(event);

        let reached =
            |counter: fn(&Counts) -> u64| counter(&self.recent) >= counter(&thresholds).max(1);
        if reached(|c| c.data_checks) || reached(|c| c.interventions) || reached(|c| c.time_outs) {
            tracing::warn!("line {rln} reached an error threshold: {}", self.recent);
            self.alarms += 1;
        } else if reached(|c| c.transmissions) {
            tracing::info!("line {rln} reached its transmission threshold: {}", self.recent);
        } else {
            return;
        }
        self.recent = Counts::default();
    }
}
