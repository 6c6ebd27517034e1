//! The orders of a buffer program, by the names of IBM's macros.

pub const GEPM: u16 = 0x2A00;
pub const GEVM: u16 = 0x2A02;
pub const GEPI2: u16 = 0x2A04;
pub const GECF: u16 = 0x2A40;
pub const GECP: u16 = 0x2A44;
pub const GEOS: u16 = 0x2A81;
pub const GSRT: u16 = 0x2A82;
pub const GDRD: u16 = 0x2A83;
pub const GDPD: u16 = 0x2A85;
pub const GENSD: u16 = 0x2A86;
pub const GSXY: u16 = 0x2AEA;
pub const GMVD: u16 = 0x2AEC;
pub const GTDD: u16 = 0x2AFC;
pub const GTRU: u16 = 0x2AFF;

/// Added to an X, it moves the beam unlit.
pub const BLANK: u16 = 0x4000;

/// Halfwords as they lie in the buffer.
pub fn bytes(halfwords: &[u16]) -> Vec<u8> {
    halfwords.iter().flat_map(|halfword| halfword.to_be_bytes()).collect()
}
