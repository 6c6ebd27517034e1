//! The error recovery procedures: what to try after an error, if anything.

use crate::{Cause, Dcb, ErrOpt, OpType};

/// The operation that retries `asked`. `moved_text` says whether the failed try got as far as text.
pub(super) fn retry(dcb: &Dcb, asked: OpType, cause: &Cause, moved_text: bool) -> Option<OpType> {
    let option = match (moved_text, asked.is_read()) {
        (false, _) => ErrOpt::E,
        (true, true) => ErrOpt::R,
        (true, false) => ErrOpt::W,
    };
    if !dcb.has(option) || !asked.has_reset_form() {
        return None;
    }
    let afresh = asked.addresses().then_some(asked);
    match cause {
        Cause::AreaFull | Cause::PoolDry | Cause::Halted => None,
        _ if asked.is_read() => match cause {
            Cause::NoConnection(_) => afresh,
            Cause::NoAnswer | Cause::NotReady if !moved_text => afresh.or(Some(OpType::ReadRepeat)),
            // What came may have been a block. Two flipped bits turn the EOT of a new poll into an
            // acknowledgement of it, where NAK needs four.
            _ => Some(OpType::ReadRepeat),
        },
        Cause::Rejected => Some(OpType::WriteContinue),
        _ if !moved_text => afresh,
        // The text may have arrived. Sent again, it must land on itself, and not after itself.
        _ => afresh.filter(|_| asked != OpType::WriteInitial),
    }
}
