//! The configuration file: what it accepts, and what it says about the rest.

use std::path::Path;

use ibm2848_server::config::Config;

const SAMPLE: &str = r#"telnet = "127.0.0.1:2260"
http = "127.0.0.1:8260"

[[line]]
name = "main"
listen = "127.0.0.1:2848"
wire = "ascii"

[[line.unit]]
address = "A0"
model = 3
displays = 2
printer = "printer.txt"
"#;

fn read(bytes: &[u8]) -> Result<Config, String> {
    let config =
        Config::parse(Path::new("etc/site.toml"), bytes).map_err(|error| error.to_string())?;
    config.check().map_err(|error| error.to_string())?;
    Ok(config)
}

fn described(bytes: &[u8]) -> String {
    format!("{:#}", read(bytes).unwrap())
}

#[test]
fn relative_paths_start_at_the_file() {
    let config = read(SAMPLE.as_bytes()).unwrap();
    assert_eq!(
        config.lines[0].units[0].printer_file.as_deref(),
        Some(Path::new("etc/printer.txt"))
    );
}

#[test]
fn a_file_from_windows_reads_like_a_clean_one() {
    let windows = format!("\u{FEFF}{}", SAMPLE.replace('\n', "\r\n"));
    let utf16: Vec<u8> = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let ansi = [b"# caf\xE9\r\n", SAMPLE.as_bytes()].concat();
    for saved in [windows.as_bytes(), &utf16, &ansi] {
        assert_eq!(described(saved), described(SAMPLE.as_bytes()));
    }
}

#[test]
fn an_address_is_hex_however_it_is_written() {
    for (written, unit) in
        [("'a0'", "A0"), ("'0xA0'", "A0"), ("0xA0", "A0"), ("\"X'A0'\"", "A0"), ("40", "40")]
    {
        let text = described(SAMPLE.replace("\"A0\"", written).as_bytes());
        assert!(text.contains(&format!("unit {unit}:")), "{written}: {text}");
    }
}

#[test]
fn a_wrong_setting_names_the_file_the_line_the_key_and_what_is_allowed() {
    let unit = "displays = 2";
    let line = "wire = \"ascii\"";
    for (from, to, expected) in [
        ("model = 3", "model = 4", "line 11: model: \"4\" is not allowed: use 1, 2, 3, 21 or 22"),
        ("model = 3", "model = 21", "line 11: model: a model 21 is local only"),
        (
            unit,
            "displays = 9",
            "line 12: displays: \"9\" is not allowed: use for a model 3 a number from 1 to 8",
        ),
        (
            unit,
            "displais = 2",
            "line 12: displais: no such setting here: use attachment, address, model, displays",
        ),
        (
            unit,
            "displays = 3\nkeyboard = ['none', 'numeric']",
            "line 13: keyboard: 2 keyboards for 3 displays",
        ),
        (unit, "[[line.unit]]\naddress = 'a0'", "line 13: address: unit A0 is on this line twice"),
        (
            unit,
            "[[line.unit]]\nattachment = 'local'",
            "line 13: attachment: a line's units are all remote or all local",
        ),
        (
            "\"A0\"",
            "\"C0\"",
            "line 10: address: \"C0\" is not a control unit address: use two hex digits in 40-5F",
        ),
        ("\"A0\"", "A0", "line 10: address: string values must be quoted"),
        (
            "\"printer.txt\"",
            r#""C:\temp\new.txt""#,
            "line 13: printer: \"C:\\temp\\new.txt\" is not allowed",
        ),
        (
            line,
            "wire = 'ebcdic'",
            "line 7: wire: \"ebcdic\" is not allowed: use ascii, ascii8 or hercules-2703",
        ),
        (
            line,
            "wire = 'ascii8'\nparity = 'odd'",
            "line 8: parity: only the ascii wire has a parity",
        ),
        (line, "connect = 'host:1'", "line 7: connect: a line listens or connects"),
        (line, "idle_reset = -1", "line 7: idle_reset: \"-1\" is not allowed: use seconds"),
        (line, "reset_keys = ''", "line 7: reset_keys: 0 keys are not allowed: use 1 to 256"),
        (line, "reset_keys = '{clear}'", "line 7: reset_keys: no such key: \"clear\" is none of"),
        (
            line,
            "reset_keys = '1x'\n[[line.unit]]\naddress = 41\nkeyboard = 'numeric'",
            "line 7: reset_keys: a numeric keyboard of unit 41 has no X",
        ),
        ("telnet =", "public = true\ntelnet =", "line 1: public: staff need a token"),
        (line, "baud = [1200]", "line 7: baud: a list or table is not allowed here"),
        (
            line,
            "allow = ['10.0.0.0/33']",
            "line 7: allow: \"10.0.0.0/33\" is not allowed: use a network",
        ),
        (
            line,
            "[line.faults]\nnoise = 2",
            "line 8: noise: \"2\" is not allowed: use a chance from 0 to 1",
        ),
        (line, "[line.faults]\nunits_off = ['A1']", "line 8: units_off: this line has no unit A1"),
        (line, "[[line]]\nlisten = 2849", "line 7: name: two lines are called \"main\""),
        ("\"main\"", "'a.b'", "line 5: name: \"a.b\" is not allowed: use 1 to 32 letters"),
        (":2848", ":8260", "line 6: listen: 127.0.0.1:8260 is used twice"),
        (
            "127.0.0.1:8260",
            "0.0.0.0:8260",
            "line 2: http: 0.0.0.0:8260 is beyond loopback, so it needs a token",
        ),
    ] {
        let error = read(SAMPLE.replace(from, to).as_bytes()).unwrap_err();
        assert!(error.starts_with(&format!("etc/site.toml, {expected}")), "{to:?} gave {error}");
    }
}

#[test]
fn an_empty_file_is_not_taken_for_the_defaults() {
    assert!(
        read(b"# nothing\n")
            .unwrap_err()
            .ends_with("the file has no settings: add at least [[line]]")
    );
    assert_eq!(described(b"[[line]]"), format!("{:#}", Config::default()));
}

#[test]
fn a_token_is_never_shown() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("token"), "\u{FEFF}open sesame\r\n").unwrap();
    let config = Config::parse(
        &folder.path().join("site.toml"),
        b"http = '0.0.0.0:8260'\ntoken_file = 'token'",
    )
    .unwrap();
    config.check().unwrap();
    assert!(config.token.is_some());
    assert!(!format!("{config:#}{config:?}").contains("sesame"));
}
