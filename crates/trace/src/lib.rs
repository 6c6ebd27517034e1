//! Conversations with an IBM 2848 as plain text: read, recorded, explained and replayed.
//!
//! `docs/traces.md` describes the format.
//!
//! ```
//! use ibm2848_trace::Trace;
//!
//! let trace: Trace = r#"
//!     trace 1
//!     keys A0A0 "{start}HI{enter}"
//!     > EOT A0 A0 POLL
//!     < STX A0 "HI" ETX LRC
//! "#
//! .parse()?;
//!
//! assert!(trace.explain().contains("A0A0 sends \"HI\""));
//! trace.replay_in_core(trace.wire())?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! - [`Trace::from_bytes`] reads a file, and [`Trace::explain`] decodes it.
//! - [`Trace::replay`] checks a running 2848, described by a [`Peer`], against it.
//! - A [`Recorder`] writes one, and a [`Scribe`] puts loose bytes into the same notation.

mod follower;
pub mod graphic;
mod meaning;
mod notation;
mod parse;
mod record;
mod recorder;
mod replay;
mod scribe;
mod step;

use std::fmt::Write;

use ibm2848_code::Wire;
use ibm2848_control_unit::{Attachment, UnitConfig};

pub use self::{
    parse::ParseError,
    record::Record,
    recorder::Recorder,
    replay::{Peer, ReplayError, Replayed},
    scribe::{Entry, Scribe, header},
    step::{ExpectedScreen, Step},
};

/// The version of the format, as the first line of a trace gives it.
const VERSION: u32 = 1;

/// An installation, and a conversation with it that begins as it is switched on.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Trace {
    wire: Wire,
    attachment: Attachment,
    units: Vec<UnitConfig>,
    /// Each step, with the line of the file on which it stands.
    steps: Vec<(usize, Step)>,
}

impl Trace {
    /// The wire format that it was written for.
    pub fn wire(&self) -> Wire {
        self.wire
    }

    /// How its units are attached.
    pub fn attachment(&self) -> Attachment {
        self.attachment
    }

    /// The units that it expects on the line.
    pub fn units(&self) -> &[UnitConfig] {
        &self.units
    }

    /// The trace written out again, with the meaning of each step as a comment.
    pub fn explain(&self) -> String {
        let mut scribe = Scribe::new(self.wire);
        let mut text = header(self.wire, self.attachment, &self.units);
        for (_, step) in &self.steps {
            let _infallible = writeln!(text, "{}", scribe.step(step));
        }
        text
    }
}
