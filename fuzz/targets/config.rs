//! Any bytes as a configuration file.

#![no_main]

use ibm2848_server::config::Config;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // This setting would open whatever file the fuzzer made up.
    if ibm2848_code::text::decode(bytes).is_ok_and(|text| text.to_lowercase().contains("token")) {
        return;
    }
    match Config::parse("fuzz.toml".as_ref(), bytes)
        .and_then(|config| config.check().map(|()| config))
    {
        Ok(config) => assert!(format!("{config:#}").contains("Line")),
        Err(error) => assert!(error.to_string().contains("fuzz.toml"), "{error}"),
    }
});
