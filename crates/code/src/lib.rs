//! What both ends of an IBM 2848's cable agree on: codes, addresses, commands and wire formats.
//!
//! One character has a different byte in each place that it visits, so each place has its own type:
//!
//! ```
//! use ibm2848_code::{Ascii8, Character, Ebcdic, LineChar};
//!
//! let on_the_screen = Character::from_char('A').unwrap();
//! let on_the_line = LineChar::from(on_the_screen);
//! let in_the_channel = Ascii8::from(on_the_line);
//!
//! assert_eq!(on_the_line.bits(), 0x41);
//! assert_eq!(in_the_channel, Ascii8(0xA1));
//! assert_eq!(in_the_channel.to_ebcdic(), Ebcdic(0xC1));
//! ```
//!
//! No input makes a function of this crate panic.

mod address;
mod character;
mod command;
pub mod dialogue;
mod ebcdic;
mod line_char;
pub mod local;
mod model;
pub mod text;
mod wire;

pub use address::{AddressError, DeviceAddress, Station, UnitAddress};
pub use character::Character;
pub use command::{Command, Row};
pub use ebcdic::Ebcdic;
pub use line_char::{Ascii8, LineChar};
pub use model::{Model, PRINT_LINE_WIDTH, PRINTER_CAPACITY};
pub use text::Text;
pub use wire::{Encoder, Lrc, Parity, Received, Sender, Wire};

/// A word that is none of the names of a setting.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{found:?} is not allowed: use {allowed}")]
pub struct UnknownName {
    found: String,
    allowed: String,
}

/// Picks the choice whose `Display` form is `name`, ignoring case and surrounding space.
pub fn choose<T: Copy + std::fmt::Display>(name: &str, choices: &[T]) -> Result<T, UnknownName> {
    let names: Vec<String> = choices.iter().map(T::to_string).collect();
    if let Some(index) = names.iter().position(|known| known.eq_ignore_ascii_case(name.trim())) {
        return Ok(choices[index]);
    }
    let allowed = match names.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} or {last}", rest.join(", ")),
        _ => names.concat(),
    };
    Err(UnknownName { found: name.to_owned(), allowed })
}

/// Gives a field-less enum `ALL`, `Display` and `FromStr` from one list of names.
#[doc(hidden)]
#[macro_export]
macro_rules! named {
    ($type:ident { $($variant:ident => $name:literal),+ $(,)? }) => {
        impl $type {
            /// Every value.
            pub const ALL: &[Self] = &[$(Self::$variant),+];
        }

        impl std::fmt::Display for $type {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(match self { $(Self::$variant => $name),+ })
            }
        }

        impl std::str::FromStr for $type {
            type Err = $crate::UnknownName;

            fn from_str(name: &str) -> Result<Self, Self::Err> {
                $crate::choose(name, Self::ALL)
            }
        }
    };
}
