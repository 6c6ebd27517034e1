//! The orders of a buffer program, and the data that follows them.

use ibm2848_code::local::GraphicModel;

use crate::beam::{Beam, Size};

/// The first byte of every order.
const SET_MODE: u8 = 0x2A;

/// The first pair of GSRT and GSRTE.
pub(crate) const START_TIMER: u16 = 0x2A82;

/// A character that takes no room.
pub(crate) const NULL: u8 = 0x00;
pub(crate) const NEW_LINE: u8 = 0x15;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Order {
    /// GEPM, GEVM, GEPI2, GEVI2, GECF and GECP.
    Enter(Mode),
    /// GNOP2.
    NoOp2,
    /// GNOP4.
    NoOp4,
    /// GEOS.
    EndSequence,
    /// GSRT.
    StartTimer,
    /// GSRTE.
    StartTimerExtended {
        disables_keyboards: bool,
        manual_input: Option<(ManualOperation, u16)>,
    },
    /// GDRD.
    DeferDetects,
    /// GESD.
    EnableSwitchDetects,
    /// GDPD.
    DisableDetects,
    /// GENSD.
    EnableNoSwitchDetects,
    /// GPDI.
    PermitInterrupts,
    /// GSXY.
    StorePosition(u16),
    /// GMVA.
    MoveAddress(u16, u16),
    /// GMVD.
    MoveData(u16, u16),
    /// GTDD.
    TransferOnDetect(u16),
    /// GTND.
    TransferOnNoDetect(u16),
    /// GTRU.
    Transfer(u16),
    /// GTCT, with its count.
    TransferOnCount(u16, u16),
    Undefined,
}

/// What the data after an order means.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Mode {
    Absolute(Figure),
    Incremental(Figure),
    Characters { size: Size, is_protected: bool },
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Figure {
    Point,
    Vector,
}

/// What a GSRTE does with the manual input register.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum ManualOperation {
    Test,
    End,
    Cancel,
    FunctionKey,
}

pub(crate) const fn is_order(pair: u16) -> bool {
    pair.to_be_bytes()[0] == SET_MODE
}

impl Order {
    /// The order whose pairs `pair` gives, counted from 0, and how many it has.
    pub fn decode(model: GraphicModel, pair: impl Fn(u16) -> u16) -> (Self, u16) {
        let has_extensions = model == GraphicModel::Ibm3250;
        let enter = |mode| (Self::Enter(mode), 1);
        let characters = |size, is_protected| enter(Mode::Characters { size, is_protected });
        match pair(0).to_be_bytes()[1] {
            0x00 => enter(Mode::Absolute(Figure::Point)),
            0x02 => enter(Mode::Absolute(Figure::Vector)),
            0x04 => enter(Mode::Incremental(Figure::Point)),
            0x05 => enter(Mode::Incremental(Figure::Vector)),
            0x40 => characters(Size::Basic, false),
            0x41 => characters(Size::Large, false),
            0x44 => characters(Size::Basic, true),
            0x45 => characters(Size::Large, true),
            0x80 => (Self::NoOp2, 1),
            0x81 if has_extensions && pair(1) == 0x2AFB => {
                (Self::TransferOnCount(pair(2), pair(3)), 4)
            }
            0x81 => (Self::EndSequence, 1),
            0x82 if has_extensions && pair(1) & 0x2000 == 0 => Self::extended(pair(1), pair(2)),
            0x82 => (Self::StartTimer, 1),
            0x83 => (Self::DeferDetects, 1),
            0x84 => (Self::EnableSwitchDetects, 1),
            0x85 => (Self::DisableDetects, 1),
            0x86 => (Self::EnableNoSwitchDetects, 1),
            0x87 => (Self::PermitInterrupts, 1),
            0xC0 => (Self::NoOp4, 2),
            0xEA => (Self::StorePosition(pair(1)), 2),
            0xEB => (Self::MoveAddress(pair(1), pair(2)), 3),
            0xEC => (Self::MoveData(pair(1), pair(2)), 3),
            0xFC => (Self::TransferOnDetect(pair(1)), 2),
            0xFD => (Self::TransferOnNoDetect(pair(1)), 2),
            0xFF => (Self::Transfer(pair(1)), 2),
            _ => (Self::Undefined, 1),
        }
    }

    fn extended(flags: u16, address: u16) -> (Self, u16) {
        let operation = match flags & 0b111 {
            0b100 => Some(ManualOperation::Test),
            0b101 => Some(ManualOperation::End),
            0b110 => Some(ManualOperation::Cancel),
            0b111 => Some(ManualOperation::FunctionKey),
            _ => None,
        };
        let order = Self::StartTimerExtended {
            disables_keyboards: flags & 0b1000 != 0,
            manual_input: operation.map(|operation| (operation, address)),
        };
        (order, if operation.is_some() { 3 } else { 2 })
    }
}

/// Where two pairs of absolute data send the beam, and whether it is lit.
pub(crate) fn absolute(x: u16, y: u16) -> (Beam, bool) {
    (Beam::absolute(x, y), x & 0x4000 == 0)
}

/// The raster units in a pair of incremental data, and whether the beam is lit.
pub(crate) fn increment(pair: u16) -> ([i8; 2], bool) {
    (pair.to_be_bytes().map(|byte| byte.cast_signed() >> 1), pair & 1 == 0)
}
