//! Channel command words, and how a program of them ends.

pub const WRITE: u8 = 0x01;
pub const READ: u8 = 0x02;
pub const NO_OP: u8 = 0x03;
pub const SENSE: u8 = 0x04;
pub const TIC: u8 = 0x08;
pub const ENABLE: u8 = 0x27;

/// Chain data.
pub const CD: u8 = 0x80;
/// Chain command.
pub const CC: u8 = 0x40;
/// Suppress the indication of incorrect length.
pub const SLI: u8 = 0x20;
/// Read, but store nothing.
pub const SKIP: u8 = 0x10;
/// Interrupt when the channel comes to this CCW.
pub const PCI: u8 = 0x08;
/// The address is that of a list of addresses, one for each block of 2,048 bytes.
pub const IDA: u8 = 0x04;

pub const PROGRAM_CHECK: u8 = 0x20;
pub const PROTECTION_CHECK: u8 = 0x10;

pub const COMMAND_REJECT: Status = Status::Check(0x80);
pub const INTERVENTION_REQUIRED: Status = Status::Check(0x40);
pub const EQUIPMENT_CHECK: Status = Status::Check(0x10);
pub const DATA_CHECK: Status = Status::Check(0x08);
pub const LOST_DATA: Status = Status::Check(0x02);
pub const TIME_OUT: Status = Status::Check(0x01);

/// Where every program lies in storage.
pub const START: usize = 0x1000;

/// The address of CCW number `ccw`, from 0.
pub fn address_of(ccw: usize) -> usize {
    START + 8 * ccw
}

#[derive(Debug, Clone)]
pub struct Ccw {
    pub code: u8,
    pub flags: u8,
    pub count: u16,
    /// Empty for a command that sends nothing.
    pub data: Vec<u8>,
    /// Without one, the data or the room for it is given a place.
    pub address: Option<usize>,
}

impl Ccw {
    pub fn output(code: u8, flags: u8, data: &[u8]) -> Self {
        Self { data: data.to_vec(), ..Self::input(code, flags, data.len().try_into().unwrap()) }
    }

    pub fn input(code: u8, flags: u8, count: u16) -> Self {
        Self { code, flags, count, data: Vec::new(), address: None }
    }

    pub fn control(code: u8) -> Self {
        Self::input(code, SLI, 1)
    }

    pub fn tic(address: usize) -> Self {
        Self::input(TIC, 0, 0).at(address)
    }

    pub fn at(self, address: usize) -> Self {
        Self { address: Some(address), ..self }
    }
}

/// The unit status of an ending.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Status {
    /// Channel end and device end.
    Normal,
    /// With unit exception.
    Exception,
    /// With unit check, and this sense byte.
    Check(u8),
    /// Unit check alone, and this sense byte.
    Refused(u8),
    Other(u8),
}

impl From<u8> for Status {
    fn from(byte: u8) -> Self {
        match byte {
            0x0C => Self::Normal,
            0x0D => Self::Exception,
            0x0E => Self::Check(0),
            0x02 => Self::Refused(0),
            _ => Self::Other(byte),
        }
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Outcome {
    pub status: Status,
    /// The CCW that the program ended on, from 0.
    pub ccw: usize,
    pub residual: u16,
    pub incorrect_length: bool,
    /// The rest of the channel status.
    pub channel_check: u8,
    /// Every byte that the program's reads put in storage, whatever the residual count says.
    pub stored: Vec<u8>,
}

impl Status {
    /// An outcome with this status on CCW number `ccw`, whose count was used up.
    pub fn at(self, ccw: usize) -> Outcome {
        Outcome {
            status: self,
            ccw,
            residual: 0,
            incorrect_length: false,
            channel_check: 0,
            stored: Vec::new(),
        }
    }
}

impl Outcome {
    pub fn leaving(self, residual: u16) -> Self {
        Self { residual, ..self }
    }

    pub fn with_incorrect_length(self) -> Self {
        Self { incorrect_length: true, ..self }
    }

    pub fn with_channel_check(self, channel_check: u8) -> Self {
        Self { channel_check, ..self }
    }

    pub fn storing(self, stored: &[u8]) -> Self {
        Self { stored: stored.to_vec(), ..self }
    }
}
