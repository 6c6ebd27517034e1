//! Any bytes from a telnet client.

#![no_main]

// The decoder is private, and the server has a way in only under `cargo fuzz`.
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| ibm2848_server::fuzz_telnet(bytes));
