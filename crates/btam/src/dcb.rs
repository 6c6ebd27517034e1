//! The data control block: what the lines of a group have in common.

use std::str::FromStr;

use crate::{BufferPool, Counts};

bitflags::bitflags! {
    /// ERROPT: what is done about errors. It parses from IBM's letters, as in `ERWC`.
    #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
    pub struct ErrOpt: u8 {
        /// Retry errors in polling and addressing. Only `N` turns this off.
        const E = 0x01;
        /// Also retry a block that was read badly, except with dynamic buffering.
        const R = 0x02;
        /// Also retry a block that was written badly, except with dynamic buffering.
        const W = 0x04;
        /// Keep counts in the LERB.
        const C = 0x08;
        /// No recovery and no counts.
        const N = 0x10;
        /// Serve requests for the on-line terminal test.
        const T = 0x20;
    }
}

/// Letters that are not an ERROPT.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{0:?} is not an ERROPT: use any of E, R, W, C and T, or N, or NT")]
pub struct InvalidErrOpt(String);

impl FromStr for ErrOpt {
    type Err = InvalidErrOpt;

    fn from_str(letters: &str) -> Result<Self, Self::Err> {
        let option = |letter: char| Self::from_name(&letter.to_ascii_uppercase().to_string());
        let options: Option<Self> = letters.trim().chars().map(option).collect();
        let consistent = |all: &Self| !all.contains(Self::N) || (Self::N | Self::T).contains(*all);
        options
            .filter(|all| !all.is_empty() && consistent(all))
            .ok_or_else(|| InvalidErrOpt(letters.to_owned()))
    }
}

/// The description of a line group, which [`open`](Self::open) turns into one.
#[derive(Debug, Clone)]
#[must_use]
pub struct Dcb {
    pub(crate) pool: Option<BufferPool>,
    pub(crate) dynamic: bool,
    pub(crate) erropt: ErrOpt,
    pub(crate) retries: u32,
    thresholds: Vec<Counts>,
}

impl Default for Dcb {
    fn default() -> Self {
        Self { pool: None, dynamic: false, erropt: ErrOpt::E, retries: 2, thresholds: Vec::new() }
    }
}

impl Dcb {
    /// A group with no pool, and `ERROPT=E`.
    pub fn new() -> Self {
        Self::default()
    }

    /// BUFCB: the pool that [`Area::Pool`](crate::Area::Pool) draws on.
    pub fn pool(self, pool: &BufferPool) -> Self {
        Self { pool: Some(pool.clone()), ..self }
    }

    /// BFTEK=D: a read from the pool takes as many buffers as its block needs.
    pub fn dynamic_buffering(self) -> Self {
        Self { dynamic: true, ..self }
    }

    /// ERROPT.
    pub fn erropt(self, erropt: ErrOpt) -> Self {
        Self { erropt, ..self }
    }

    /// How many times an error is retried. IBM's number is 2.
    pub fn retries(self, retries: u32) -> Self {
        Self { retries, ..self }
    }

    /// LERB: the thresholds of each line in turn. The last holds for any further lines.
    pub fn lerb(self, thresholds: impl IntoIterator<Item = Counts>) -> Self {
        Self { thresholds: thresholds.into_iter().collect(), ..self }
    }

    pub(crate) fn has(&self, option: ErrOpt) -> bool {
        match option {
            ErrOpt::T => self.erropt.contains(option),
            _ if self.erropt.contains(ErrOpt::N) => false,
            ErrOpt::E => true,
            ErrOpt::R | ErrOpt::W if self.dynamic => false,
            _ => self.erropt.contains(option),
        }
    }

    pub(crate) fn thresholds(&self, rln: usize) -> Counts {
        let own = self.thresholds.get(rln - 1).or(self.thresholds.last());
        own.copied().unwrap_or(Counts::DEFAULT_THRESHOLDS)
    }
}
