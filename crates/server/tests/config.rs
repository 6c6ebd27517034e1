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
fn what_a_word_processor_has_put_in_is_named() {
    assert!(read("http\u{a0}= 80".as_bytes()).unwrap_err().contains("a no-break space"));
    assert!(read("http = “off”".as_bytes()).unwrap_err().contains("curly quotes"));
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

/// Long enough to be read in many sections, as `[[line]]` tables and as a list.
fn large_files() -> [String; 2] {
    let lines = |write: fn(usize) -> String| (0..3000).map(write).collect::<String>();
    let tables = lines(|number| {
        format!(
            "\n# [[line]] {number}\n[[ 'Line' ]]\n  name = \"\"\"\nl{number}\"\"\" # ]\nlisten = 0\n\n\
             [[Line.unit]]\nkeyboard = [\n  'none', # }}\n  'numeric',\n]\n"
        )
    });
    let list = lines(|number| {
        format!(
            "  {{ name = 'l{number}', listen = 0, unit = [{{ keyboard = ['none', 'numeric'] }}] }}, # ,\n\n"
        )
    });
    [
        format!("http = 'off'\ntelnet = 23\n{tables}"),
        format!("http = 'off'\nline = [\n{list}]\ntelnet = 23\n"),
    ]
}

#[test]
fn a_large_file_is_read_whole_in_either_form() {
    for file in large_files() {
        let config = read(file.as_bytes()).unwrap();
        assert_eq!((config.http, config.telnet.unwrap().port()), (None, 23));
        let names = config.lines.iter().map(|line| line.name.clone());
        assert!(names.eq((0..3000).map(|number| format!("l{number}"))));
        assert_eq!(format!("{config:#}").matches("keyboard none numeric").count(), 3000);
    }
}

#[test]
fn a_mistake_deep_in_a_large_file_is_given_its_line() {
    for file in large_files() {
        for (wrong, problem) in [("l2900!", "name: \"l2900!\" is not"), ("l7", "name: two lines")] {
            // A string's line is the one that it begins on.
            let before = &file[..file.find("l2900").unwrap() - 1];
            let line = before.matches('\n').count() + 1;
            let error = read(file.replace("l2900", wrong).as_bytes()).unwrap_err();
            assert!(
                error.starts_with(&format!("etc/site.toml, line {line}: {problem}")),
                "{error}"
            );
        }
        let error = read(format!("{file}oops\n").as_bytes()).unwrap_err();
        assert!(error.contains(&format!("line {}: oops: ", file.lines().count() + 1)), "{error}");
    }
    let [_, list] = large_files();
    assert!(
        read(format!("{list}http = 80").as_bytes()).unwrap_err().ends_with("http: is set twice")
    );
}

#[test]
fn a_file_that_cannot_be_written_and_a_misleading_network_are_warned_of() {
    let folder = tempfile::tempdir().unwrap();
    let warnings = |settings: &str| {
        let text = format!("[[line]]\n{settings}");
        Config::parse(&folder.path().join("site.toml"), text.as_bytes())
            .unwrap()
            .warnings()
            .join("\n")
    };
    assert_eq!(warnings("trace = 'a'\nallow = '::ffff:10.0.0.0/104'\nunit.printer = 'b'"), "");
    let absent = format!("the folder {} does not exist", folder.path().join("absent").display());
    assert!(warnings("trace = 'absent/a'").starts_with(&format!("line main: trace: {absent}")));
    assert!(
        warnings("unit.printer = 'absent/b'").starts_with(&format!("line main: printer: {absent}"))
    );
    assert!(warnings("unit.printer = '.'").contains("is a folder"));
    assert!(warnings("allow = '::ffff:10.0.0.0/8'").ends_with("write 10.0.0.0/8"));
}

#[test]
fn a_name_to_dial_is_kept_so_that_all_its_addresses_are_tried() {
    for (written, dialled) in
        [("'localhost:7'", "localhost:7"), ("7", "127.0.0.1:7"), ("'[::1]:7'", "[::1]:7")]
    {
        let text = described(format!("[[line]]\nconnect = {written}").as_bytes());
        assert!(text.contains(&format!("dials {dialled},")), "{text}");
    }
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

#[test]
fn a_line_of_vector_displays_has_settings_of_its_own() {
    let line = |settings: &str| format!("[[line]]\n{settings}");
    for (settings, unit) in [
        ("terminal = 2250", "2250 model 3, 32K buffer, displays A0 A1"),
        ("terminal = '2250'\n[[line.unit]]\nmodel = 1", "2250 model 1, 8K buffer, displays A0"),
        (
            "terminal = 3250\n[[line.unit]]\ndisplays = 4",
            "Refresh, 32K buffer, displays A0 A1 A2 A3",
        ),
    ] {
        assert!(described(line(settings).as_bytes()).trim_end().ends_with(unit), "{settings}");
    }
    for (settings, problem) in [
        ("terminal = 3270", "line 2: terminal: \"3270\" is not allowed: use 2260, 2250 or 3250"),
        ("terminal = 2250\nbaud = 2400", "line 3: baud: only a remote line"),
        ("terminal = 2250\nattachment = 'remote'", "line 3: attachment: a 2250 is always local"),
        ("terminal = 2250\nreset_keys = 'A'", "line 3: reset_keys: only its host can clear"),
        ("terminal = 2250\nreset_keys = '{erase}'", "line 3: reset_keys: no such key"),
        (
            "terminal = 2250\n[[line.unit]]\nmodel = 2",
            "line 4: model: \"2\" is not allowed: use 1 or 3",
        ),
        ("terminal = 3250\n[[line.unit]]\nmodel = 1", "line 4: model: a 3250 has no models"),
        ("terminal = 2250\n[[line.unit]]\ndisplays = 5", "line 4: displays: \"5\" is not allowed"),
        ("terminal = 2250\n[[line.unit]]\nprinter = true", "line 4: printer: no such setting"),
        (
            "terminal = 2250\n[[line.unit]]\n[[line.unit]]",
            "line 4: unit: this terminal has one unit",
        ),
    ] {
        let error = read(line(settings).as_bytes()).unwrap_err();
        assert!(error.contains(problem), "{error}");
    }
}
