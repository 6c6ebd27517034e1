//! Any bytes as a script for `btam run`.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Err(error) = ibm2848_host::script::parse(bytes) {
        let message = error.to_string();
        assert!(message.contains("line ") && !message.contains(char::is_control), "{message:?}");
    }
});
