//! Signs that a file is not what its options say. Each is a ground for a refusal that names the
//! option that fits, since reading it as it stands would print rubbish.

mod content;
mod encoding;
mod length;

pub use self::{
    content::{has_asa_control, has_machine_control, not_text},
    encoding::{Hercules, is_ascii_not_ebcdic, is_surely_ebcdic, is_utf_32, seems_ebcdic},
    length::{Unended, record_length},
};
