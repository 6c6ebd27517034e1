//! Any bytes as a trace. One that is read must replay without a panic, and explain as itself.

#![no_main]

use ibm2848_trace::Trace;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let trace = match Trace::from_bytes(bytes) {
        Ok(trace) => trace,
        Err(error) => return assert!(!error.to_string().contains(char::is_control), "{error:?}"),
    };
    let explained = trace.explain();
    assert!(
        !explained.contains(|shown: char| shown.is_control() && shown != '\n'),
        "{explained:?}"
    );
    let again: Trace = explained.parse().unwrap_or_else(|error| panic!("{error}\n{explained}"));
    assert_eq!(again.explain(), explained);
    assert_eq!(
        again.replay_in_core(trace.wire()).is_ok(),
        trace.replay_in_core(trace.wire()).is_ok()
    );
});
