//! The examples of the README and the docs work as they are written.
//!
//! Each `toml` block must pass `ibm2848d --check`. Each `sh` block must succeed in a folder that
//! has only `deploy` and `protocol-traces`; `reader.sh` does what a reader would do meanwhile. A
//! line whose comment mentions Ctrl-C is left running. A remark on the line above a block changes this:
//!
//! | remark | |
//! | --- | --- |
//! | `<!-- not run: REASON -->` | leaves the block out |
//! | `<!-- before: COMMANDS -->` | runs these first, as in `ibm2848d --demo`, or `press` and `answer` of `reader.sh` |

mod example;

use std::{
    env, fs,
    path::Path,
    process::{Command, Output, Stdio},
    thread,
};

use example::{Example, REPOSITORY};

const IBM2848D: &str = env!("CARGO_BIN_EXE_ibm2848d");
/// How many examples run at once.
const READERS: usize = 4;

#[test]
fn no_shell_example_hides_under_another_name() {
    for example in example::all() {
        assert!(!["bash", "shell", "zsh"].contains(&&*example.language), "{example}: call it sh");
    }
}

#[test]
fn every_configuration_passes_the_check() {
    try_all("toml", |example, folder| {
        let file = folder.join("example.toml");
        fs::write(&file, &example.text).unwrap();
        fs::write(folder.join("token"), "a token").unwrap();
        let mut check = Command::new(IBM2848D);
        if !example.text.contains("open = true") {
            check.env("IBM2848_TOKEN", "a token");
        }
        check.args(["--check", "--config"]).arg(file).output().unwrap()
    });
}

/// Each has namespaces of its own: its ports are free, only its folder and `/tmp` can be written,
/// and whatever it starts ends with it.
#[test]
#[ignore = "needs Linux, and the programs that .ci/docs installs"]
fn every_shell_example_succeeds() {
    let programs = Path::new(IBM2848D).parent().unwrap().display();
    let path = format!("{programs}:{}", env::var("PATH").unwrap());
    try_all("sh", |example, folder| {
        let script = [include_str!("reader.sh"), &as_run(&example.before), &as_run(&example.text)];
        Command::new("timeout")
            .args(["--signal=KILL", "60", "unshare", "--map-root-user", "--net", "--mount-proc"])
            .args([
                "--pid",
                "--kill-child",
                "bash",
                "-c",
                &script.join("\n"),
                "example",
                REPOSITORY,
            ])
            .env_clear()
            .envs([("PATH", &*path), ("LANG", "C.UTF-8"), ("TERM", "xterm")])
            .env("HOME", folder)
            .current_dir(folder)
            .stdin(Stdio::null())
            .output()
            .unwrap()
    });
}

/// Gives each example a folder of its own, and reports all that fail.
fn try_all(language: &str, run: impl Fn(&Example, &Path) -> Output + Sync) {
    let mut examples = example::all();
    examples.retain(|example| example.language == language);
    assert!(!examples.is_empty());
    let failure = |example: &Example| {
        let Output { status, stdout, stderr } = run(example, tempfile::tempdir().unwrap().path());
        println!("{example}: {status}");
        let printed = String::from_utf8_lossy(&[stdout, stderr].concat()).into_owned();
        (!status.success())
            .then(|| format!("\n{example}: {status}\n{}---\n{printed}", example.text))
    };
    let failures: String = thread::scope(|scope| {
        let shares = examples.chunks(examples.len().div_ceil(READERS));
        let readers: Vec<_> = shares
            .map(|share| scope.spawn(|| share.iter().filter_map(failure).collect::<String>()))
            .collect();
        readers.into_iter().map(|reader| reader.join().unwrap()).collect()
    });
    assert!(failures.is_empty(), "{failures}");
}

/// A reader waits for the daemon even after `&`, and does not wait for what runs until Ctrl-C.
fn as_run(commands: &str) -> String {
    let as_run = |line: &str| {
        let (command, comment) = line.rsplit_once(" # ").unwrap_or((line, ""));
        if line.starts_with("ibm2848d ") {
            command.trim_end().strip_suffix('&').unwrap_or(line).to_owned()
        } else if comment.contains("Ctrl-C") {
            format!("{{ {command}\n}} & leave_running $!")
        } else {
            line.to_owned()
        }
    };
    commands.replace("\\\n", "").lines().map(as_run).collect::<Vec<_>>().join("\n")
}
