//! Conversations with an IBM 2250 or 3250. `docs/graphic/traces.md` describes the format.

mod meaning;
mod notation;
mod orders;
mod picture;
mod scribe;
mod step;

pub use self::{
    picture::ExpectedPicture,
    scribe::{Scribe, header},
    step::{Record, Step},
};
