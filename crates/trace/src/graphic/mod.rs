//! Conversations with an IBM 2250 or 3250. `docs/graphic/traces.md` describes the format.
//!
//! ```
//! use ibm2848_trace::graphic::Trace;
//!
//! let trace: Trace = "
//!     trace 1
//!     terminal 2250
//!     > A0A0 WRITE 2A82 2A02 4000 0000 0800 0800 2AFF 0000
//!     < A0A0 status=0C
//!     > A0A0 START 0000
//!     < A0A0 status=0C
//!     tap A0A0 1000,1000
//!     < A0A0 interrupt=82
//! "
//! .parse()?;
//!
//! assert!(trace.explain().contains("GSRT; GEVM with 2 moves; GTRU 0000"));
//! trace.replay_in_core()?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! To record one, write the [`header`], and give a [`Scribe`] a [`Record`] of each call that changes
//! the unit. After each, and at each of the unit's deadlines, take and record the interrupts of every
//! display that has a host.

mod meaning;
mod notation;
mod orders;
mod parse;
mod picture;
mod replay;
mod scribe;
mod step;

use std::fmt::Write;

use ibm2848_code::local::GraphicModel;

pub use self::{
    picture::ExpectedPicture,
    scribe::{Scribe, header},
    step::{Record, Step},
};

/// A unit, and a conversation with it that begins as it is switched on.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Trace {
    model: GraphicModel,
    displays: usize,
    /// Each record, with the line of the file on which it stands.
    records: Vec<(usize, Record)>,
}

impl Trace {
    /// The machine that it was written for.
    pub fn model(&self) -> GraphicModel {
        self.model
    }

    /// How many displays it expects, from A0 on.
    pub fn displays(&self) -> usize {
        self.displays
    }

    /// The trace written out again, with the meaning of each step as a comment.
    pub fn explain(&self) -> String {
        let mut scribe = Scribe::new(self.model);
        let mut text = header(self.model, self.displays);
        for (_, record) in &self.records {
            let _infallible = writeln!(text, "{}", scribe.record(record));
        }
        text
    }
}
