//! The limits of a configuration and of a token.

use std::{fmt::Write, fs};

use crate::{KIB, MIB, capped, support::IBM2848D};

/// What `--check` prints, or else its complaint, which must come with status 2.
#[track_caller]
fn check_file(flag: &str, contents: impl AsRef<[u8]>) -> Result<String, String> {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, contents).unwrap();
    let output = capped(IBM2848D).args(["--check", flag]).arg(file.path()).output().unwrap();
    let complaint = String::from_utf8(output.stderr).unwrap();
    match output.status.code() {
        Some(0) => Ok(String::from_utf8(output.stdout).unwrap()),
        Some(2) if complaint.len() < 2 * KIB => Err(complaint),
        _ => panic!("{}: {complaint:.2000}", output.status),
    }
}

#[track_caller]
fn check(configuration: impl AsRef<[u8]>) -> Result<String, String> {
    check_file("--config", configuration)
}

#[track_caller]
fn assert_refused(checked: Result<String, String>, reason: &str) {
    let complaint = checked.map(drop).expect_err(reason);
    assert!(complaint.contains(reason), "{complaint}");
}

fn lines(count: usize, settings: &str) -> String {
    (0..count).fold(String::new(), |mut file, number| {
        write!(file, "[[line]]\nname = 'l{number}'\nlisten = 0\n{settings}").unwrap();
        file
    })
}

#[test]
fn ten_thousand_lines() {
    let unit = "[[line.unit]]\naddress = 'A0'\nmodel = 1\ndisplays = 24\n";
    assert_eq!(check(lines(10_000, unit)).unwrap().matches("model 1").count(), 10_000);
    assert_refused(check(lines(10_001, unit)), "at most 10000 lines");
}

#[test]
fn a_file_of_32_mib() {
    let comment = format!("#{}\n", "-".repeat(3300));
    let mut file = lines(10_000, &comment);
    file.push_str(&" ".repeat(32 * MIB - file.len()));
    assert_eq!(check(&file).unwrap().matches("listens on").count(), 10_000);
    assert_refused(check(file + " "), "longer than 33554432 bytes");
}

#[test]
fn a_unit_for_each_address() {
    let addresses = (0x40..=0x5F).chain(0xA0..=0xBF).chain(0xE0..=0xFF);
    let units: Vec<_> =
        addresses.map(|unit| format!("[[line.unit]]\naddress = '{unit:X}'\n")).collect();
    let line = lines(1, &units.concat());
    assert_eq!(check(&line).unwrap().matches("model 3").count(), 96);
    assert_refused(check(line + "[[line.unit]]"), "at most 96 units");
}

#[test]
fn a_line_of_4_mib() {
    let line = |length: usize| format!("[[line]]\nname = 'a{}'", " ".repeat(length - 19));
    assert!(check(line(4 * MIB)).is_ok());
    assert_refused(check(line(4 * MIB + 1)), "at most 4 MiB");
}

#[test]
fn thirty_megabytes_of_lines_are_refused() {
    assert_refused(check("[[line]]\n".repeat(3_400_000)), "line 10001: line: one process runs");
}

/// No more than 4 MiB is ever parsed at once, so these stand for files of any length.
#[test]
fn a_large_file_of_any_other_shape_is_refused() {
    let deep = format!("{}=1\n", ["a"; 70].join("."));
    for (start, repeated) in [
        ("[[line]]\n", &b"[[line.unit]]\n"[..]),
        ("", b"[[a]]\n"),
        ("", deep.as_bytes()),
        ("line = [", b"{},"),
        ("[[line]]\nunit = [", b"{a=1},"),
        ("a = ", b"["),
        ("a = '", b"\x80"),
    ] {
        let file = [start.as_bytes(), &repeated.repeat(5 * MIB / repeated.len())].concat();
        assert_refused(check(file), ", line ");
    }
}

/// These are as large as the parser is ever given.
#[test]
fn the_dearest_sections_are_refused() {
    let list = format!("a = [{}]", "1,".repeat(2 * MIB - 8));
    let tables: Vec<_> = (0..99_000).map(|number| format!("k{number}.a=1\n")).collect();
    for file in [list, tables.concat()] {
        assert_refused(check(file), "no such setting");
    }
}

#[test]
fn the_ranges_of_settings() {
    let of_length = |length| format!("'{}'", "a".repeat(length));
    for (setting, allowed, refused) in [
        ("name", &*of_length(32), &*of_length(33)),
        ("reset_keys", &of_length(256), &of_length(257)),
        ("idle_reset", "86400", "86401"),
        ("faults.noise", "1", "1.001"),
        ("unit.displays", "8", "9"),
        ("unit.model = 2\nunit.displays", "16", "17"),
        ("unit.model = 1\nunit.displays", "24", "25"),
    ] {
        assert!(check(format!("[[line]]\n{setting} = {allowed}")).is_ok(), "{setting}");
        assert_refused(check(format!("[[line]]\n{setting} = {refused}")), "not allowed");
    }
}

#[test]
fn a_token_of_256_characters_in_a_file_of_1_kib() {
    let token = |length, file_length| {
        check_file("--token-file", format!("{:file_length$}", "t".repeat(length)))
    };
    assert!(token(256, KIB).is_ok());
    assert_refused(token(257, KIB), "1 to 256");
    assert_refused(token(256, KIB + 1), "longer than 1024 bytes");
}
