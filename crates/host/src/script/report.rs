//! How a DECB and the bytes on the line are shown.

use std::sync::{Arc, Mutex, PoisonError};

use ibm2848_btam::Decb;
use ibm2848_code::{Ascii8, Sender};
use ibm2848_trace::Scribe;

use super::statement::name_of;

/// The lines that show a DECB.
pub(super) fn decb(decb: &Decb) -> Vec<String> {
    let completion = decb.completion();
    let op_code = decb.op_type.code() | if decb.reset { 0x80 } else { 0 };
    let ending = format!(
        "DECB {} ({op_code:02X})  completion {:02X} {completion}  status {:02X}  sense {}",
        name_of(decb.op_type, decb.reset),
        completion.code(),
        decb.status().bits(),
        decb.sense(),
    );
    let response = |byte: Ascii8| byte.to_line().name().map_or(byte.to_string(), String::from);
    let pointer = decb.poll_pointer.as_ref().and_then(|at| Some((at.position(), at.station()?)));
    let buffers = decb.area.buffers().len();
    let details = [
        decb.station.map(|station| format!("station {station}")),
        Some(format!("length {}", decb.length)),
        (buffers > 1).then(|| format!("buffers {buffers}")),
        decb.addressing_response.map(|byte| format!("addressing {}", response(byte))),
        decb.text_response.map(|byte| format!("response {}", response(byte))),
        decb.negative_response.then(|| "flags 04 negative response".into()),
        pointer.map(|(position, station)| format!("poll pointer {position} ({station})")),
        (decb.retries > 0).then(|| format!("retries {}", decb.retries)),
    ];
    let details = details.into_iter().flatten().collect::<Vec<_>>().join("  ");
    let text = decb.text().map(|text| format!("text \"{}\"", text.shown()));
    [ending, details].into_iter().chain(text).collect()
}

pub(super) fn hex(bytes: impl IntoIterator<Item = u8>) -> String {
    bytes.into_iter().map(|byte| format!("{byte:02X}")).collect::<Vec<_>>().join(" ")
}

/// The transmissions that have not been shown yet. Its clones are the same tape.
#[derive(Debug, Clone, Default)]
pub(super) struct Tape(Arc<Mutex<Recording>>);

#[derive(Debug, Default)]
struct Recording {
    transmissions: Vec<(Sender, Vec<u8>)>,
    left_out: usize,
}

impl Tape {
    /// A wrap list can poll for hours. Only this many transmissions are kept, the newest.
    const LENGTH: usize = 40;
    /// An answer that arrives in pieces is joined, up to this many bytes.
    const LONGEST: usize = 2048;

    pub fn record(&self, sender: Sender, bytes: &[u8]) {
        let mut tape = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        match tape.transmissions.last_mut() {
            Some((Sender::ControlUnit, begun))
                if sender == Sender::ControlUnit && begun.len() < Self::LONGEST =>
            {
                begun.extend(bytes);
            }
            _ => tape.transmissions.push((sender, bytes.to_vec())),
        }
        if tape.transmissions.len() > Self::LENGTH {
            tape.transmissions.drain(..2);
            tape.left_out += 2;
        }
    }

    /// Empties the tape. Each transmission is given in the notation of traces, and then in hex.
    pub fn play(&self, scribe: &mut Scribe) -> Vec<String> {
        let tape = std::mem::take(&mut *self.0.lock().unwrap_or_else(PoisonError::into_inner));
        let gap = (tape.left_out > 0).then(|| format!("({} earlier transmissions)", tape.left_out));
        let shown = tape.transmissions.into_iter().flat_map(|(sender, bytes)| {
            [scribe.bytes(sender, &bytes).to_string(), format!("    {}", hex(bytes))]
        });
        gap.into_iter().chain(shown).collect()
    }
}
