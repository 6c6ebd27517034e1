//! From a file to lines of text: its encoding, its records and its carriage control.
//!
//! Each module imports only from those below it.
//!
//! | Module | |
//! | --- | --- |
//! | `reader` | the steps in their order |
//! | `misfit` | what the user is told when the options do not fit the file |
//! | `detect` | the signs of that |
//! | `carriage`, `machine` | carriage control |
//! | `printout` | overprinting |
//! | `records` | line ends, fixed records and variable records |
//! | `options` | what the user says about the file |
//! | `encoding`, `code_page` | bytes to characters |

mod carriage;
mod code_page;
mod detect;
mod encoding;
mod machine;
mod misfit;
mod options;
mod printout;
mod reader;
mod records;

pub use self::{
    encoding::{Encoding, UnknownEncoding},
    options::Listing,
};
pub(super) use self::{printout::FORM_FEED, reader::Content};
