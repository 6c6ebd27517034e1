//! The manual input register, which tells the host of END, CANCEL and the function keys.

use crate::key::{Key, KeyError};

pub(crate) const END: u8 = 0xA0;
pub(crate) const CANCEL: u8 = 0x90;
pub(crate) const FUNCTION_KEY: u8 = 0x40;

/// The code of the card that lies over the function keys.
const OVERLAY: u8 = 0xFF;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub(crate) struct ManualInput {
    /// A key that waits for a timer order.
    request: Option<[u8; 3]>,
    register: Option<[u8; 3]>,
    /// Whether the host has yet to be told that the register is busy.
    has_attention: bool,
    pub is_disabled: bool,
}

impl ManualInput {
    /// Why the keyboards take no keys.
    pub fn lock(self) -> Option<KeyError> {
        if self.request.is_some() || self.is_busy() {
            Some(KeyError::Locked)
        } else {
            self.is_disabled.then_some(KeyError::Disabled)
        }
    }

    pub fn is_busy(self) -> bool {
        self.register.is_some()
    }

    /// Ignores a key that does not interrupt.
    pub fn request(&mut self, key: Key) {
        self.request = match key {
            Key::End => Some([END, 0, 0]),
            Key::Cancel => Some([CANCEL, 0, 0]),
            Key::Function(number) => Some([FUNCTION_KEY, number, OVERLAY]),
            _ => return,
        };
    }

    /// Takes a key that waits into the register, if it may.
    pub fn serve_request(&mut self) {
        if !self.is_disabled
            && !self.is_busy()
            && let Some(code) = self.request.take()
        {
            self.set(code);
        }
    }

    pub fn withdraw_request(&mut self) {
        self.request = None;
    }

    pub fn set(&mut self, code: [u8; 3]) {
        self.register = Some(code);
        self.has_attention = true;
    }

    pub fn read(&mut self) -> [u8; 3] {
        self.has_attention = false;
        self.register.take().unwrap_or_default()
    }

    pub fn take_attention(&mut self) -> bool {
        std::mem::take(&mut self.has_attention)
    }

    pub fn repeat_attention(&mut self) {
        self.has_attention = self.is_busy();
    }

    /// Frees the register as well, since no host would know to read it.
    pub fn cancel_attention(&mut self) {
        if self.has_attention {
            self.read();
        }
    }
}
