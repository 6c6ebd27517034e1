//! Channel programs, command by command. The codes and counts are those of IBM's IGG019OA.

use ibm2848_code::{Ebcdic, local::Ccw};

use super::{Span, characters::NULL};

const WRITE: u8 = 0x01;
const READ_BUFFER: u8 = 0x02;
const SENSE: u8 = 0x04;
const READ_CURSOR: u8 = 0x06;
const STOP: u8 = 0x07;
const ALARM: u8 = 0x0B;
const READ_MANUAL_INPUT: u8 = 0x0E;
const INSERT_CURSOR: u8 = 0x0F;
const READ_XY: u8 = 0x12;
const SET_INDICATORS: u8 = 0x1B;
const REMOVE_CURSOR: u8 = 0x1F;
const START: u8 = 0x27;

/// The count that IBM gives a command that moves no data.
const NO_DATA: u16 = 2;

/// On a 3250 this is no address: a start sets continuous-refresh mode, and a stop ends it.
const MODE_SWITCH: u16 = 0xFFFF;

/// Commands chained one to the next. Its addresses and lengths must be within a buffer.
#[derive(Debug, Default)]
pub(super) struct Program(Vec<Ccw>);

impl Program {
    pub fn ccws(&self) -> &[Ccw] {
        &self.0
    }

    pub fn stop(self, address: u16) -> Self {
        self.then(Ccw::control(STOP, ebcdic(&address.to_be_bytes())))
    }

    pub fn start(self, address: u16) -> Self {
        self.then(Ccw::control(START, ebcdic(&address.to_be_bytes())))
    }

    /// It also turns the buffer-running bit on, without which a detect would raise no attention.
    pub fn enter_continuous_refresh(self) -> Self {
        self.start(MODE_SWITCH)
    }

    pub fn leave_continuous_refresh(self) -> Self {
        self.stop(MODE_SWITCH)
    }

    pub fn write(self, address: u16, bytes: &[u8]) -> Self {
        match bytes {
            [] => self.stop(address),
            _ => self.stop(address).then(Ccw::write(WRITE, ebcdic(bytes))),
        }
    }

    /// It also removes any cursor there.
    pub fn clear(self, span: Span) -> Self {
        self.write(span.address, &vec![NULL; span.length.into()])
    }

    pub fn read(self, span: Span) -> Self {
        self.stop(span.address).then(Ccw::other(READ_BUFFER, span.length))
    }

    pub fn read_cursor(self, span: Span) -> Self {
        self.stop(span.address).then(Ccw::other(READ_CURSOR, span.length))
    }

    pub fn insert_cursor(self, address: u16) -> Self {
        self.stop(address).then(Ccw::other(INSERT_CURSOR, NO_DATA))
    }

    pub fn remove_cursor(self, address: u16) -> Self {
        self.stop(address).then(Ccw::other(REMOVE_CURSOR, NO_DATA))
    }

    pub fn read_manual_input(self) -> Self {
        self.then(Ccw::other(READ_MANUAL_INPUT, 3))
    }

    pub fn read_xy(self) -> Self {
        self.then(Ccw::other(READ_XY, 4))
    }

    pub fn sense(self) -> Self {
        self.then(Ccw::other(SENSE, 4))
    }

    pub fn alarm(self) -> Self {
        self.then(Ccw::other(ALARM, NO_DATA))
    }

    /// Key 0's lamp is the highest bit.
    pub fn set_indicators(self, lamps: u32) -> Self {
        self.then(Ccw::control(SET_INDICATORS, ebcdic(&lamps.to_be_bytes())))
    }

    fn then(mut self, ccw: Option<Ccw>) -> Self {
        self.0.push(ccw.expect("the code is of its kind, and a buffer fits in one command"));
        self
    }
}

/// Whether `ccw` changes the buffer address register, in which a stop has left its address.
pub(super) fn sets_address(ccw: &Ccw) -> bool {
    matches!(ccw.code(), STOP | START) && ccw.data() != ebcdic(&MODE_SWITCH.to_be_bytes())
}

/// Whether `ccw` brings data from the display.
pub(super) fn is_input(ccw: &Ccw) -> bool {
    matches!(ccw.code(), READ_BUFFER | READ_CURSOR | READ_MANUAL_INPUT | READ_XY | SENSE)
}

fn ebcdic(bytes: &[u8]) -> Vec<Ebcdic> {
    bytes.iter().copied().map(Ebcdic).collect()
}
