//! The two bytes of each order, under the names of IBM's macros.

/// The first byte of every order.
pub const ORDER: u8 = 0x2A;

pub const GEPM: u8 = 0x00;
pub const GEVM: u8 = 0x02;
pub const GEPI2: u8 = 0x04;
pub const GEVI2: u8 = 0x05;
pub const GECF: u8 = 0x40;
pub const GECP: u8 = 0x44;
/// Added to GECF or GECP.
pub const LARGE: u8 = 0x01;

pub const GNOP2: u8 = 0x80;
pub const GEOS: u8 = 0x81;
pub const GSRT: u8 = 0x82;
pub const GDRD: u8 = 0x83;
pub const GESD: u8 = 0x84;
pub const GDPD: u8 = 0x85;
pub const GENSD: u8 = 0x86;
pub const GPDI: u8 = 0x87;
pub const GNOP4: u8 = 0xC0;
pub const GSXY: u8 = 0xEA;
pub const GMVA: u8 = 0xEB;
pub const GMVD: u8 = 0xEC;
/// The second word of GTCT, whose first is GEOS.
pub const GTCT: u8 = 0xFB;
pub const GTDD: u8 = 0xFC;
pub const GTND: u8 = 0xFD;
pub const GTRU: u8 = 0xFF;
