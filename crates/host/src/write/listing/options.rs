//! What the user says about a file.

use std::num::NonZeroUsize;

use super::encoding::Encoding;

/// How a text was prepared for printing. The default is plain text.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Listing {
    /// Whether column 1 holds ASA carriage control.
    pub asa: bool,
    /// Whether each line begins with machine carriage control. It excludes `asa`.
    pub machine: bool,
    /// A file's encoding. Without one, UTF-8, UTF-16 and Windows-1252 are told apart.
    pub encoding: Option<Encoding>,
    /// The length in bytes of each line of a file that has no line ends.
    pub record_length: Option<NonZeroUsize>,
    /// How many lines a page of the paper has.
    pub page_length: NonZeroUsize,
}

impl Listing {
    /// Eleven inches at six lines to the inch.
    pub const DEFAULT_PAGE_LENGTH: NonZeroUsize = NonZeroUsize::new(66).unwrap();

    pub(in crate::write) const fn has_control(&self) -> bool {
        self.asa || self.machine
    }

    pub(in crate::write) fn is_ebcdic(&self) -> bool {
        self.encoding.and_then(Encoding::code_page).is_some()
    }
}

impl Default for Listing {
    fn default() -> Self {
        let page_length = Self::DEFAULT_PAGE_LENGTH;
        Self { asa: false, machine: false, encoding: None, record_length: None, page_length }
    }
}
