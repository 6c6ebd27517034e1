//! What must hold for any bytes that a client sends.

use super::{
    bindings::Bindings,
    decoder::{Decoded, Decoder},
    terminal::Input,
};
use crate::{limits, station::Family};

/// Decodes `pieces` as they would arrive with no pause between them.
pub fn decode<'a>(pieces: impl IntoIterator<Item = &'a [u8]>) -> (Decoded, Decoder) {
    let (mut found, mut decoder) = (Decoded::default(), Decoder::default());
    for piece in pieces {
        decoder.feed(piece, &mut found);
    }
    decoder.pause(&mut found);
    (found, decoder)
}

/// Takes `bytes` through the telnet decoder and the key bindings.
///
/// # Panics
///
/// If either breaks one of its promises.
pub fn fuzz_telnet(bytes: &[u8], family: &dyn Family) {
    let (whole, decoder) = decode([bytes]);
    assert_eq!(whole, decode(bytes.chunks(1)).0, "cutting the stream changed its meaning");
    assert!(whole.replies.len() <= 3 * bytes.len(), "the replies outgrew what they answer");
    assert!(
        !decoder.is_other_protocol() || whole == Decoded::default(),
        "another protocol was heard"
    );

    let (mut bindings, mut actions) = (Bindings::default(), Vec::new());
    for input in whole.inputs {
        assert!(!matches!(&input, Input::Paste(text) if text.len() > limits::PASTE));
        bindings.feed(input, family, decoder.protocol.server_echoes(), &mut actions);
    }
}
