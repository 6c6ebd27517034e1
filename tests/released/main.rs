//! What users have stored with a released version still opens whole.
//!
//! Each release has a folder, named for its version and its commit, of files that it read or wrote.
//! They are never edited. A `.check` or `.output` file is what that release printed for the file of
//! the same name.

mod frames;
mod sign_in;
#[path = "../support/mod.rs"]
mod support;

use std::{
    fs,
    path::{Path, PathBuf},
    process::Command,
};

use ibm2848_trace::Trace;
use support::{BTAM, Daemon, IBM2848D};

const RELEASES: [&str; 2] = ["0.1.0-7a9f54b", "0.1.0-4490f36"];
/// Traces that replay only as far as a line.
const DIFFERING: [(&str, usize); 2] = [
    // It recorded a wrong result: each block of an erase and write erased, and not just the first.
    ("0.1.0-7a9f54b/traces/script.trace", 35),
    // Its size limit fell before the answer to this line, so it differed in that release too.
    ("0.1.0-7a9f54b/traces/limit.trace", 17),
];

/// Those of every release that has any.
fn files(folder: &str, extension: &str) -> Vec<PathBuf> {
    let released = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released");
    let folders = RELEASES.map(|release| released.join(release).join(folder));
    let listings = folders.iter().filter(|it| it.exists()).map(|it| it.read_dir().unwrap());
    let mut files: Vec<_> = listings.flatten().map(|file| file.unwrap().path()).collect();
    files.retain(|file| file.extension().is_some_and(|found| found == extension));
    assert!(!files.is_empty());
    files
}

#[track_caller]
fn output_of(command: &mut Command) -> String {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn btam(daemon: &Daemon) -> Command {
    let mut command = Command::new(BTAM);
    command.args(["--connect", &daemon.line().to_string()]);
    command
}

#[test]
fn a_configuration_gives_the_same_installation() {
    for file in files("config", "toml") {
        let mut check = Command::new(IBM2848D);
        check.current_dir(file.parent().unwrap()).env("IBM2848_TOKEN", "a token");
        let printed = output_of(check.args(["--check", "--config"]).arg(file.file_name().unwrap()));
        assert_eq!(printed, fs::read_to_string(file.with_extension("check")).unwrap());
    }
}

#[test]
fn a_trace_replays() {
    for file in files("traces", "trace") {
        let trace: Trace = fs::read_to_string(&file).unwrap().parse().unwrap();
        let replayed =
            trace.replay_in_core(trace.wire()).map(drop).map_err(|error| error.to_string());
        match DIFFERING.iter().find(|(name, _)| file.ends_with(name)) {
            Some((_, line)) => assert!(replayed.unwrap_err().starts_with(&format!("line {line}:"))),
            None => assert_eq!(replayed, Ok(()), "{}", file.display()),
        }
        output_of(Command::new(BTAM).arg("explain").arg(file));
    }
}

#[test]
fn a_script_has_the_same_completions() {
    let completions = |printed: &str| {
        printed.lines().filter(|line| line.contains("DECB ")).map(str::to_owned).collect::<Vec<_>>()
    };
    for file in files("scripts", "btam") {
        let daemon = Daemon::start(&[]);
        daemon.press("main.A0.A1", "{start}HI{enter}");
        let printed = output_of(btam(&daemon).arg("run").arg(&file));
        let released = fs::read_to_string(file.with_extension("output")).unwrap();
        assert_eq!(completions(&printed), completions(&released));
    }
}

#[test]
fn a_printers_file_is_only_added_to() {
    for file in files(".", "txt") {
        let old = fs::read_to_string(file).unwrap();
        let paper = tempfile::NamedTempFile::new().unwrap();
        fs::write(&paper, &old).unwrap();
        let daemon = Daemon::start(&["--printer", paper.path().to_str().unwrap()]);
        output_of(btam(&daemon).args(["write", "A0A2", "MORE ¬{newline}"]));
        assert_eq!(fs::read_to_string(&paper).unwrap(), old + "MORE ¬\n");
    }
}
