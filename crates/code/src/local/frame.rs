//! The frames of the local attachment, to and from bytes.

use bytes::{BufMut, BytesMut};

use super::{Ccw, Ending, GraphicModel, Sense, UnitStatus};
use crate::{Ascii8, DeviceAddress, Ebcdic, Model, UnitAddress};

/// The version of the frames that this crate speaks.
pub const VERSION: u8 = 1;

/// The most data that one frame carries.
pub const MAX_COUNT: u16 = 65_530;

const MAGIC: [u8; 4] = *b"2848";
const HEADER: usize = 3;

const ATTACH: u8 = 0x01;
const COMMAND: u8 = 0x02;
const BEGIN_CHAIN: u8 = 0x03;
const END_CHAIN: u8 = 0x04;
const CONTROL: u8 = 0x05;
const RESET: u8 = 0x06;
const ATTACHED: u8 = 0x81;
const REFUSED: u8 = 0x82;
const ENDED: u8 = 0x83;
const INTERRUPT: u8 = 0x84;
const CHAIN_BEGUN: u8 = 0x85;

const FIRST_UNIT: u8 = 0x00;
const GRAPHIC: u8 = 0x02;
const LINE_ADDRESSING: u8 = 0x01;
const NONDESTRUCTIVE_CURSOR: u8 = 0x02;
const KEYBOARD: u8 = 0x04;

/// Bytes that are not a frame. Nothing after them can be trusted, so the connection must close.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FrameError {
    /// The type byte is none that this sender uses.
    #[error("{0:02X} is not a frame type of the local attachment")]
    UnknownType(u8),
    /// The body does not fit the type.
    #[error("a frame of type {kind:02X} has a malformed body of {length} bytes")]
    Malformed {
        /// The type byte.
        kind: u8,
        /// The length of the body.
        length: usize,
    },
    /// The other end speaks another version.
    #[error(
        "the other end speaks version {0} of the local attachment, and this end version {VERSION}"
    )]
    Version(u8),
}

/// What the host sends.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum HostFrame {
    /// Asks for a device.
    Attach {
        /// Its unit, or `None` for the first on the line.
        unit: Option<UnitAddress>,
        /// Its address.
        device: DeviceAddress,
    },
    /// Starts a command.
    Command(Ccw),
    /// The commands that follow are one channel program, and no keys should go in between them.
    BeginChain,
    /// That program has ended, whether or not it ran to its last command.
    EndChain,
    /// A system reset, for a vector display. It ends as a command does.
    Reset,
}

/// What is at the end of a connection.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[expect(clippy::struct_excessive_bools, reason = "the features are independent of each other")]
pub struct Device {
    /// Whether it is the 1053 and not a display.
    pub is_printer: bool,
    /// The model of its control unit.
    pub model: Model,
    /// Whether it can write at a line address.
    pub line_addressing: bool,
    /// Whether its cursor is the nondestructive one.
    pub nondestructive_cursor: bool,
    /// Whether it has a keyboard.
    pub keyboard: bool,
}

/// What the 2848 sends.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum UnitFrame {
    /// The device now belongs to this connection.
    Attached(Device),
    /// Why the 2848 is closing the connection.
    Refused(String),
    /// The end of the oldest command.
    Ended(Ending),
    /// Status that no command asked for.
    Interrupt(UnitStatus),
    /// The answer to [`HostFrame::BeginChain`].
    ChainBegun,
    /// As [`Attached`](Self::Attached), when the device is a vector display.
    AttachedGraphic(GraphicModel),
}

impl HostFrame {
    /// Appends this frame to `out`.
    pub fn encode(&self, out: &mut BytesMut) {
        match self {
            Self::Attach { unit, device } => {
                let unit = unit.map_or(FIRST_UNIT, |unit| Ascii8::from(unit).0);
                put_frame(out, ATTACH, &MAGIC, [VERSION, unit, Ascii8::from(*device).0]);
            }
            Self::Command(ccw) => {
                let [high, low] = ccw.count().to_be_bytes();
                let is_control = !Ccw::is_write(ccw.code()) && !ccw.data().is_empty();
                put_frame(
                    out,
                    if is_control { CONTROL } else { COMMAND },
                    &[ccw.code(), high, low],
                    ccw.data().iter().map(|byte| byte.0),
                );
            }
            Self::BeginChain => put_frame(out, BEGIN_CHAIN, &[], []),
            Self::EndChain => put_frame(out, END_CHAIN, &[], []),
            Self::Reset => put_frame(out, RESET, &[], []),
        }
    }

    /// Takes the first frame off `input`, or returns `None` until all of it has come.
    pub fn decode(input: &mut BytesMut) -> Result<Option<Self>, FrameError> {
        let kinds = [ATTACH, COMMAND, BEGIN_CHAIN, END_CHAIN, CONTROL, RESET];
        take_frame(input, &kinds, |kind, body| match (kind, body.split_first_chunk()) {
            (ATTACH, Some((&MAGIC, [version, address @ ..]))) => {
                check_version(*version)?;
                Ok(Self::attach(address))
            }
            (COMMAND, _) => Ok(Self::command(body)),
            (CONTROL, _) => Ok(Self::control(body)),
            (BEGIN_CHAIN, _) => Ok(body.is_empty().then_some(Self::BeginChain)),
            (END_CHAIN, _) => Ok(body.is_empty().then_some(Self::EndChain)),
            (RESET, _) => Ok(body.is_empty().then_some(Self::Reset)),
            _ => Ok(None),
        })
    }

    fn attach(address: &[u8]) -> Option<Self> {
        let &[unit, device] = address else { return None };
        let unit =
            if unit == FIRST_UNIT { None } else { Some(UnitAddress::from_ascii8(Ascii8(unit))?) };
        Some(Self::Attach { unit, device: DeviceAddress::from_ascii8(Ascii8(device))? })
    }

    fn command(body: &[u8]) -> Option<Self> {
        let (&[code, high, low], data) = body.split_first_chunk()?;
        let count = u16::from_be_bytes([high, low]);
        let ccw = Ccw::other(code, count).or_else(|| Ccw::write(code, ebcdic(data)))?;
        (ccw.count() == count && ccw.data().len() == data.len()).then_some(Self::Command(ccw))
    }

    fn control(body: &[u8]) -> Option<Self> {
        let (&[code, high, low], data @ [_, ..]) = body.split_first_chunk()? else { return None };
        let ccw = Ccw::control(code, ebcdic(data))?;
        (ccw.count() == u16::from_be_bytes([high, low])).then_some(Self::Command(ccw))
    }
}

impl UnitFrame {
    /// Appends this frame to `out`. Data past [`MAX_COUNT`] bytes is left off.
    pub fn encode(&self, out: &mut BytesMut) {
        match self {
            Self::Attached(device) => {
                let features = (u8::from(device.line_addressing) * LINE_ADDRESSING)
                    | (u8::from(device.nondestructive_cursor) * NONDESTRUCTIVE_CURSOR)
                    | (u8::from(device.keyboard) * KEYBOARD);
                put_frame(
                    out,
                    ATTACHED,
                    &[VERSION, device.is_printer.into(), device.model.number(), features],
                    [],
                );
            }
            Self::Refused(reason) => put_frame(out, REFUSED, &[], reason.bytes()),
            Self::Ended(ending) => {
                let [high, low] = ending.residual.to_be_bytes();
                let fixed =
                    [ending.status.bits(), ending.sense.bits(), ending.more.into(), high, low];
                put_frame(out, ENDED, &fixed, ending.data.iter().map(|byte| byte.0));
            }
            Self::Interrupt(status) => put_frame(out, INTERRUPT, &[status.bits()], []),
            Self::ChainBegun => put_frame(out, CHAIN_BEGUN, &[], []),
            Self::AttachedGraphic(model) => {
                put_frame(out, ATTACHED, &[VERSION, GRAPHIC, model.code(), 0], []);
            }
        }
    }

    /// Takes the first frame off `input`, or returns `None` until all of it has come.
    pub fn decode(input: &mut BytesMut) -> Result<Option<Self>, FrameError> {
        take_frame(input, &[ATTACHED, REFUSED, ENDED, INTERRUPT, CHAIN_BEGUN], |kind, body| {
            Ok(match (kind, body) {
                (ATTACHED, &[version, ref device @ ..]) => {
                    check_version(version)?;
                    Self::attached(device)
                }
                (REFUSED, reason) => {
                    Some(Self::Refused(String::from_utf8_lossy(reason).into_owned()))
                }
                (ENDED, &[status, sense, more @ (0 | 1), high, low, ref data @ ..]) => {
                    Some(Self::Ended(Ending {
                        status: UnitStatus::from_bits_retain(status),
                        sense: Sense::from_bits_retain(sense),
                        residual: u16::from_be_bytes([high, low]),
                        more: more == 1,
                        data: ebcdic(data),
                    }))
                }
                (INTERRUPT, &[status]) => {
                    Some(Self::Interrupt(UnitStatus::from_bits_retain(status)))
                }
                (CHAIN_BEGUN, []) => Some(Self::ChainBegun),
                _ => None,
            })
        })
    }

    fn attached(device: &[u8]) -> Option<Self> {
        if let &[GRAPHIC, model, _features] = device {
            return GraphicModel::from_code(model).map(Self::AttachedGraphic);
        }
        let &[kind @ (0 | 1), model, features] = device else { return None };
        Some(Self::Attached(Device {
            is_printer: kind == 1,
            model: Model::from_number(model)?,
            line_addressing: features & LINE_ADDRESSING != 0,
            nondestructive_cursor: features & NONDESTRUCTIVE_CURSOR != 0,
            keyboard: features & KEYBOARD != 0,
        }))
    }
}

fn check_version(version: u8) -> Result<(), FrameError> {
    if version == VERSION { Ok(()) } else { Err(FrameError::Version(version)) }
}

fn ebcdic(bytes: &[u8]) -> Vec<Ebcdic> {
    bytes.iter().copied().map(Ebcdic).collect()
}

fn put_frame(out: &mut BytesMut, kind: u8, fixed: &[u8], rest: impl IntoIterator<Item = u8>) {
    let body: Vec<u8> =
        fixed.iter().copied().chain(rest.into_iter().take(MAX_COUNT.into())).collect();
    out.put_u8(kind);
    out.put_uint(body.len() as u64, 2);
    out.put_slice(&body);
}

/// A wrong type is refused at its first byte, so that a stranger is not waited for.
fn take_frame<F>(
    input: &mut BytesMut,
    kinds: &[u8],
    parse: impl FnOnce(u8, &[u8]) -> Result<Option<F>, FrameError>,
) -> Result<Option<F>, FrameError> {
    if let Some(kind) = input.first().filter(|kind| !kinds.contains(kind)) {
        return Err(FrameError::UnknownType(*kind));
    }
    let Some(&[kind, high, low]) = input.first_chunk::<HEADER>() else { return Ok(None) };
    let length = usize::from(u16::from_be_bytes([high, low]));
    if input.len() < HEADER + length {
        return Ok(None);
    }
    let frame = input.split_to(HEADER + length);
    parse(kind, &frame[HEADER..])?.map(Some).ok_or(FrameError::Malformed { kind, length })
}
