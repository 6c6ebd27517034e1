//! Addresses of control units and devices, written in ASCII-8 as in terminal lists.

use std::{fmt, str::FromStr};

use crate::{Ascii8, LineChar};

/// Text that is not an address.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum AddressError {
    /// Not a control unit's address.
    #[error("{0:?} is not a control unit address: use two hex digits in 40-5F, A0-BF or E0-FF")]
    Unit(String),
    /// Not a device's address.
    #[error(
        "{0:?} is not a device address: use two hex digits in A0-B8, or FF for the general poll"
    )]
    Device(String),
    /// Not a unit's address followed by a device's.
    #[error(
        "{0:?} is not a station: use four hex digits, the unit and then the device, as in A0A1"
    )]
    Station(String),
}

/// The hex digits of `A0`, `a0`, `0xA0` or `X'A0'`, if there are exactly `count`.
fn hex_digits(text: &str, count: usize) -> Option<String> {
    let text = text.trim().to_ascii_uppercase();
    let quoted = || text.strip_prefix("X'")?.strip_suffix('\'');
    let digits = text.strip_prefix("0X").or_else(quoted).unwrap_or(&text);
    (digits.len() == count && digits.bytes().all(|digit| digit.is_ascii_hexdigit()))
        .then(|| digits.to_owned())
}

fn hex_byte(text: &str) -> Option<Ascii8> {
    u8::from_str_radix(&hex_digits(text, 2)?, 16).ok().map(Ascii8)
}

/// Which of up to 96 control units on a line.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct UnitAddress(LineChar);

impl UnitAddress {
    /// How many addresses there are.
    pub const COUNT: usize = 96;
    /// The unit of the sample installation in IBM's guide.
    pub const A0: Self = Self(Ascii8(0xA0).to_line());

    const FIRST: u8 = 0x20;

    /// The address that this character is on the line.
    pub const fn from_line(code: LineChar) -> Option<Self> {
        if code.bits() >= Self::FIRST { Some(Self(code)) } else { None }
    }

    /// The address with this byte in a terminal list.
    pub const fn from_ascii8(byte: Ascii8) -> Option<Self> {
        if byte.is_well_formed() { Self::from_line(byte.to_line()) } else { None }
    }

    /// The address of unit 1 to 96.
    pub fn from_number(number: u8) -> Option<Self> {
        (1..=96).contains(&number).then(|| Self(LineChar::from_bits(Self::FIRST + number - 1)))
    }

    /// Its number, from 1 for 40 to 96 for FF.
    pub const fn number(self) -> u8 {
        self.0.bits() - Self::FIRST + 1
    }
}

/// Which display or printer of a control unit, or all of them at once for a general poll.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct DeviceAddress(LineChar);

impl DeviceAddress {
    /// A0, the first display.
    pub const FIRST: Self = Self(Ascii8(0xA0).to_line());
    /// FF, which asks every device of a unit.
    pub const GENERAL_POLL: Self = Self(Ascii8(0xFF).to_line());

    /// The address that this character is on the line.
    pub const fn from_line(code: LineChar) -> Option<Self> {
        match Ascii8::from_line(code).0 {
            0xA0..=0xB8 | 0xFF => Some(Self(code)),
            _ => None,
        }
    }

    /// The address with this byte in a terminal list.
    pub const fn from_ascii8(byte: Ascii8) -> Option<Self> {
        if byte.is_well_formed() { Self::from_line(byte.to_line()) } else { None }
    }

    /// The address of device 1 to 25.
    pub fn from_number(number: u8) -> Option<Self> {
        (1..=25)
            .contains(&number)
            .then(|| Self(LineChar::from_bits(Self::FIRST.0.bits() + number - 1)))
    }

    /// Its number, from 1 for A0 to 25 for B8. The general poll has none.
    pub fn number(self) -> Option<u8> {
        (self != Self::GENERAL_POLL).then(|| self.0.bits() - Self::FIRST.0.bits() + 1)
    }

    /// The 25 addresses that a device can have, in order.
    pub fn all() -> impl Iterator<Item = Self> {
        (1..).map_while(Self::from_number)
    }
}

macro_rules! address_conversions {
    ($type:ident, $error:path) => {
        impl From<$type> for LineChar {
            fn from(address: $type) -> Self {
                address.0
            }
        }

        impl From<$type> for Ascii8 {
            fn from(address: $type) -> Self {
                address.0.into()
            }
        }

        /// Accepts `A0`, `a0`, `0xA0` and `X'A0'`.
        impl FromStr for $type {
            type Err = AddressError;

            fn from_str(text: &str) -> Result<Self, Self::Err> {
                hex_byte(text).and_then(Self::from_ascii8).ok_or_else(|| $error(text.to_owned()))
            }
        }

        impl fmt::Display for $type {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                fmt::Display::fmt(&Ascii8::from(*self), f)
            }
        }

        impl fmt::Debug for $type {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                write!(f, "{}({self})", stringify!($type))
            }
        }
    };
}

address_conversions!(UnitAddress, AddressError::Unit);
address_conversions!(DeviceAddress, AddressError::Device);

/// An entry of a terminal list: `A0A1` is device A1 of unit A0, and `A0FF` is its general poll.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Station {
    /// The control unit.
    pub unit: UnitAddress,
    /// The device on it.
    pub device: DeviceAddress,
}

impl Station {
    /// The general poll of `unit`.
    pub const fn general_poll(unit: UnitAddress) -> Self {
        Self { unit, device: DeviceAddress::GENERAL_POLL }
    }

    /// Whether this stands for a whole unit and not for one device.
    pub fn is_general_poll(self) -> bool {
        self.device == DeviceAddress::GENERAL_POLL
    }
}

/// Accepts `A0A1`, `a0a1`, `A0.A1`, `0xA0A1` and `X'A0A1'`.
impl FromStr for Station {
    type Err = AddressError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let digits = hex_digits(text, 4);
        let halves = digits.as_deref().map(|digits| digits.split_at(2));
        let dotted = || text.split_once('.').filter(|(unit, _)| hex_digits(unit, 2).is_some());
        let (unit, device) =
            halves.or_else(dotted).ok_or_else(|| AddressError::Station(text.to_owned()))?;
        Ok(Self { unit: unit.parse()?, device: device.parse()? })
    }
}

impl fmt::Display for Station {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.unit, self.device)
    }
}

impl fmt::Debug for Station {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Station({self})")
    }
}
