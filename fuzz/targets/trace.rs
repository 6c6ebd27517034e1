//! Any bytes as a trace. One that is read must replay without a panic, and explain as itself.

#![no_main]

use ibm2848_trace::{ParseError, Trace, graphic};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    check(bytes, Trace::from_bytes, Trace::explain, |trace| {
        trace.replay_in_core(trace.wire()).is_ok()
    });
    // The second form reaches the steps from a corpus that has no vector display's header.
    for bytes in [bytes, &[b"trace 1\nterminal 3250 displays=2\n", bytes].concat()] {
        check(bytes, graphic::Trace::from_bytes, graphic::Trace::explain, |trace| {
            trace.replay_in_core().is_ok()
        });
    }
});

fn check<T>(
    bytes: &[u8],
    parse: fn(&[u8]) -> Result<T, ParseError>,
    explain: fn(&T) -> String,
    replays: fn(&T) -> bool,
) {
    let trace = match parse(bytes) {
        Ok(trace) => trace,
        Err(error) => return assert!(!error.to_string().contains(char::is_control), "{error:?}"),
    };
    let explained = explain(&trace);
    assert!(
        !explained.contains(|shown: char| shown.is_control() && shown != '\n'),
        "{explained:?}"
    );
    let again = parse(explained.as_bytes()).unwrap_or_else(|error| panic!("{error}\n{explained}"));
    assert_eq!(explain(&again), explained);
    assert_eq!(replays(&again), replays(&trace));
}
