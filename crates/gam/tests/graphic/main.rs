//! The 2250 and the 3250: the bytes of orders, and what goes over the connection.

mod attentions;
mod orders;
mod programs;
mod script;
mod updates;

/// The bytes of hexadecimal digits, which spaces may part.
fn hex(digits: &str) -> Vec<u8> {
    hex::decode(digits.replace(' ', "")).unwrap()
}
