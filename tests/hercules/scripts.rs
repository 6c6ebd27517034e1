//! What `build-module` and the demonstration's assembler say to wrong input.

use std::{fs, process::Command};

use tempfile::TempDir;

use crate::harness::project_file;

#[track_caller]
fn complaint(command: &mut Command) -> String {
    let output = command.output().unwrap();
    assert!(!output.status.success());
    String::from_utf8(output.stderr).unwrap()
}

#[test]
#[ignore = "needs bash"]
fn build_module_says_what_is_missing() {
    let folder = TempDir::new().unwrap();
    let source = folder.path().join("her cules");
    let mut build = Command::new(project_file("deploy/hercules/build-module"));
    assert!(complaint(&mut build).contains("usage: build-module HERCULES_SOURCE_DIR OUT_DIR"));

    build.arg(&source).arg(folder.path().join("out")).env("CC", "no-such-compiler");
    assert!(complaint(&mut build).contains("is not a folder"));
    fs::create_dir(&source).unwrap();
    for file in ["hercules.h", "config.h"] {
        assert!(complaint(&mut build).contains(&format!("has no {file}")));
        fs::write(source.join(file), "").unwrap();
    }
    assert!(complaint(&mut build).contains("there is no C compiler (no-such-compiler)"));
}

#[test]
#[ignore = "needs awk"]
fn the_assembler_names_the_line_that_is_wrong() {
    let folder = TempDir::new().unwrap();
    for (statement, why) in [
        (" B NOWHERE", "NOWHERE is not defined"),
        (" LA 1,4096", "4096 is out of range"),
        (" AP 0(1),0(1)", "AP is not an operation"),
        (" DC C'small'", "cannot hold s"),
        (" DC X'ABC'", "is not a constant"),
        (" L 1", "cannot read"),
        ("TOP BR 14", "TOP is defined twice"),
    ] {
        fs::write(folder.path().join("bad.asm"), format!("TOP SR 1,1\n{statement}\n")).unwrap();
        let mut assemble = Command::new("awk");
        assemble.arg("-f").arg(project_file("deploy/hercules/demo/assemble.awk")).arg("bad.asm");
        let said = complaint(assemble.current_dir(&folder));
        assert!(said.starts_with("bad.asm:2: ") && said.contains(why), "{statement}: {said}");
    }
}
