//! Plays the host's and the operators' parts of a trace, and checks the 2848's.

pub(crate) mod connections;
mod core;
pub(crate) mod difference;
mod operator;
mod peer;
pub(crate) mod routes;
mod transcode;

use std::io;

use bytes::{Buf, BytesMut};
use ibm2848_code::{
    Sender, Station, Wire,
    local::{HostFrame, UnitFrame},
};

pub use self::peer::Peer;
use self::{core::Core, transcode::Transcoder};
use crate::{ExpectedScreen, Scribe, Step, Trace};

/// Why a replay stopped.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ReplayError {
    /// The 2848 did something else than the trace says.
    #[error("line {line}: {difference}")]
    Differs {
        /// The line of the trace.
        line: usize,
        /// What was expected and what was found, over several lines.
        difference: String,
    },
    /// The trace cannot be played on this wire, or against this installation.
    #[error("{0}")]
    Unsuitable(String),
    /// The 2848 or its HTTP routes could not be reached.
    #[error("cannot reach {what}: {cause}")]
    Unreachable {
        /// Which of them.
        what: String,
        /// What went wrong.
        cause: io::Error,
    },
}

/// A replay that found no difference.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub struct Replayed {
    /// Steps that were played or checked.
    pub steps: usize,
    /// Screens and papers that could not be seen, for lack of an HTTP address.
    pub unchecked: usize,
}

/// A connection: a remote line has one, and a local line one for each device.
type Link = Option<Station>;

/// What went wrong with a step, before its line number is known.
pub(crate) enum Failure {
    Differs(String),
    Other(ReplayError),
}

impl Failure {
    pub fn at(self, line: usize) -> ReplayError {
        match self {
            Self::Differs(difference) => ReplayError::Differs { line, difference },
            Self::Other(error) => error,
        }
    }

    /// What differs before the first step is the installation.
    pub fn before_steps(self) -> ReplayError {
        match self {
            Self::Differs(problem) => ReplayError::Unsuitable(problem),
            Self::Other(error) => error,
        }
    }
}

impl From<ReplayError> for Failure {
    fn from(error: ReplayError) -> Self {
        Self::Other(error)
    }
}

/// A 2848 that a trace can be played against.
trait Target {
    /// Connects `link` if it is not connected, and sends `bytes` on it.
    fn send(&mut self, link: Link, bytes: &[u8]) -> Result<(), Failure>;
    /// Takes `expected` off `link` if that is what comes, and otherwise gives all that came.
    /// Nothing expected means silence.
    fn receive(&mut self, link: Link, expected: &[u8]) -> Result<Option<Vec<u8>>, Failure>;
    fn links(&self) -> Vec<Link>;
    fn hang_up(&mut self, link: Link);
    /// Does what a person would: keys, a printer's state, power or a fault.
    fn operate(&mut self, step: &Step) -> Result<(), Failure>;
    /// A display's screen or a printer's paper, once `is_right` says so or waiting is of no more use.
    fn look(
        &mut self,
        at: Station,
        is_right: &dyn Fn(&ExpectedScreen) -> bool,
    ) -> Result<Option<ExpectedScreen>, Failure>;
}

impl Trace {
    /// Checks a running 2848 against this trace, and stops at the first difference. It blocks.
    ///
    /// With an HTTP address, it first erases the trace's displays, readies its printers and turns the
    /// line's faults off, because a trace begins with units that have just been switched on.
    pub fn replay(&self, peer: &Peer) -> Result<Replayed, ReplayError> {
        self.check_fits(peer.wire())?;
        self.play(&mut peer.open(self)?, peer.wire())
    }

    /// Checks this project's own control unit against the trace, with no I/O.
    pub fn replay_in_core(&self, wire: Wire) -> Result<Replayed, ReplayError> {
        self.check_fits(wire)?;
        self.play(&mut Core::new(self, wire)?, wire)
    }

    /// Whether `wire` can carry it. Bad parity and a wrong LRC need a wire that has them.
    pub fn fits(&self, wire: Wire) -> bool {
        self.check_fits(wire).is_ok()
    }

    fn check_fits(&self, wire: Wire) -> Result<(), ReplayError> {
        let mut transcoder = Transcoder::new(self.wire, wire);
        self.steps.iter().try_for_each(|(line, step)| match transcoder.bytes(step) {
            Ok(_) => Ok(()),
            Err(lack) => {
                Err(ReplayError::Unsuitable(format!("line {line} needs a wire with {lack}")))
            }
        })
    }

    fn play(&self, target: &mut dyn Target, wire: Wire) -> Result<Replayed, ReplayError> {
        let mut player = Player {
            target,
            transcoder: Transcoder::new(self.wire, wire),
            scribe: Scribe::new(wire),
        };
        let mut replayed = Replayed::default();
        for (line, step) in &self.steps {
            let checked = player.step(step).map_err(|failure| failure.at(*line))?;
            *(if checked { &mut replayed.steps } else { &mut replayed.unchecked }) += 1;
        }
        let last_line = self.steps.last().map_or(1, |(line, _)| *line);
        for link in player.target.links() {
            player.expect(link, &[]).map_err(|failure| failure.at(last_line))?;
        }
        Ok(replayed)
    }
}

struct Player<'a> {
    target: &'a mut dyn Target,
    transcoder: Transcoder,
    /// Follows the conversation, so that a difference can be shown in its context.
    scribe: Scribe,
}

impl Player<'_> {
    /// Says whether the step could be checked.
    fn step(&mut self, step: &Step) -> Result<bool, Failure> {
        let bytes = self.transcoder.bytes(step).unwrap_or_default();
        match step {
            Step::Transmission(Sender::Host, _) => {
                self.scribe.bytes(Sender::Host, &bytes);
                self.target.send(None, &bytes)?;
            }
            Step::Transmission(Sender::ControlUnit, _) => self.expect(None, &bytes)?,
            Step::Attach(station) => self.target.send(Some(*station), &[])?,
            Step::Command(station, ccw) => {
                let mut frame = BytesMut::new();
                HostFrame::Command(ccw.clone()).encode(&mut frame);
                self.target.send(Some(*station), &frame)?;
            }
            Step::Ended(station, ending) => {
                self.expect_frame(*station, &UnitFrame::Ended(ending.clone()))?;
            }
            Step::Interrupt(station, status) => {
                self.expect_frame(*station, &UnitFrame::Interrupt(*status))?;
            }
            Step::HangUp(link) => {
                self.expect(*link, &[])?;
                self.scribe.step(step);
                self.target.hang_up(*link);
            }
            Step::Screen(station, expected) => return self.compare(*station, expected),
            Step::Paper(station, lines) => {
                return self.compare(
                    *station,
                    &ExpectedScreen { rows: lines.clone(), ..ExpectedScreen::default() },
                );
            }
            Step::Keys(..) | Step::Printer(..) | Step::Power(..) | Step::BufferParityError(_) => {
                self.target.operate(step)?;
            }
        }
        Ok(true)
    }

    fn expect_frame(&mut self, station: Station, frame: &UnitFrame) -> Result<(), Failure> {
        let mut bytes = BytesMut::new();
        frame.encode(&mut bytes);
        self.target.send(Some(station), &[])?;
        self.expect(Some(station), &bytes)
    }

    fn expect(&mut self, link: Link, expected: &[u8]) -> Result<(), Failure> {
        if let Some(found) = self.target.receive(link, expected)? {
            return Err(Failure::Differs(difference::answers(
                &self.scribe,
                link,
                expected,
                &found,
            )));
        }
        if link.is_none() {
            self.scribe.bytes(Sender::ControlUnit, expected);
        }
        Ok(())
    }

    fn compare(&mut self, station: Station, expected: &ExpectedScreen) -> Result<bool, Failure> {
        let Some(found) =
            self.target.look(station, &|found| difference::screens(expected, found).is_none())?
        else {
            return Ok(false);
        };
        difference::screens(expected, &found)
            .map_or(Ok(true), |difference| Err(Failure::Differs(format!("{station} {difference}"))))
    }
}

/// [`Target::receive`], for what has already come.
pub(crate) fn take_expected(unread: &mut BytesMut, expected: &[u8]) -> Option<Vec<u8>> {
    if unread.starts_with(expected) && expected.is_empty() == unread.is_empty() {
        unread.advance(expected.len());
        None
    } else {
        Some(unread.to_vec())
    }
}
