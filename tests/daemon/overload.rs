//! Peers and disks that misbehave on one line leave the others working.

use std::{io::Write, time::Duration};

use crate::{
    host::{ACK, EOT, ETX, GENERAL_POLL, HI, Host, NAK, STX, WRITE_DISPLAY, WRITE_PRINTER},
    support::Daemon,
};

fn two_lines(settings_of_the_bad_one: &str) -> Daemon {
    let line =
        |name| format!("[[line]]\nname = '{name}'\nlisten = 0\nwire = 'ascii8'\npoll_hold = 0\n");
    Daemon::with_toml(&format!("{}{}{settings_of_the_bad_one}", line("good"), line("bad")))
}

#[track_caller]
fn assert_good_line_works(daemon: &Daemon) {
    let mut host = Host::connect(daemon.line_named("good"));
    host.exchange(&WRITE_DISPLAY, &[ACK]);
    host.exchange(&HI, &[ACK]);
    assert_eq!(daemon.rows("good.A0.A0")[0], "HI▲");
}

#[test]
fn a_host_that_never_reads_is_no_longer_listened_to() {
    let daemon = two_lines("");
    let mut deaf = Host::connect(daemon.line_named("bad"));
    deaf.0.set_write_timeout(Some(Duration::from_millis(500))).unwrap();
    // Each NAK asks for a whole screen again.
    deaf.send(&[EOT, 0xA0, 0xA0, 0x50]);
    let naks = vec![NAK; 1 << 16];
    assert!((0..2000).any(|_| deaf.0.write_all(&naks).is_err()), "the daemon took 128 MB");

    assert_good_line_works(&daemon);
    daemon.press("bad.A0.A1", "STILL HERE");
}

#[test]
fn an_endless_block_is_an_overrun_and_old_history_is_forgotten() {
    let daemon = two_lines("");
    let mut host = Host::connect(daemon.line_named("bad"));
    host.exchange(&WRITE_PRINTER, &[ACK]);
    host.send(&[STX]);
    host.send(&[0xA1, 0xA2].repeat(700_000));
    assert_good_line_works(&daemon);
    host.exchange(&[ETX], &[EOT]);
    let trace = daemon.get("/api/lines/bad/trace");
    assert!(trace.len() <= 1 << 20 && trace.contains("began before this point"));
}

#[test]
fn a_flood_of_silent_connections_locks_nobody_out_and_does_not_flood_the_log() {
    let daemon = two_lines("");
    let mut seated = Host::connect(daemon.line_named("bad"));
    seated.exchange(&GENERAL_POLL, &[EOT]);
    let mut flood: Vec<Host> = (0..300).map(|_| Host::connect(daemon.line_named("bad"))).collect();
    flood.swap_remove(0).expect_closed();

    assert_good_line_works(&daemon);
    seated.exchange(&GENERAL_POLL, &[EOT]);
    drop(seated);
    Host::connect(daemon.line_named("bad")).exchange(&GENERAL_POLL, &[EOT]);
    let logged = daemon.log().matches("closed the oldest of 16 connections").count();
    assert!((1..150).contains(&logged), "{logged}");
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_makes_only_its_own_printer_not_ready() {
    let daemon = two_lines("[[line.unit]]\nprinter = '/dev/full'");
    let mut host = Host::connect(daemon.line_named("bad"));
    host.exchange(&WRITE_PRINTER, &[NAK]);
    host.exchange(&WRITE_DISPLAY, &[ACK]);
    assert_good_line_works(&daemon);
    daemon.wait_for_log("No space left on device");
}

#[test]
#[cfg(unix)]
fn a_block_that_only_partly_fits_the_disk_leaves_nothing_of_itself() {
    let folder = tempfile::tempdir().unwrap();
    let paper = folder.path().join("paper.txt");
    let old = "X".repeat(16 * 512 - 2);
    std::fs::write(&paper, &old).unwrap();
    let mut limited = std::process::Command::new("sh");
    limited
        .args(["-c", "ulimit -f 16; exec \"$0\" \"$@\"", crate::support::IBM2848D])
        .env("POSIXLY_CORRECT", "1");
    let daemon =
        Daemon::start_with(limited, &["--wire", "ascii8", "--printer", paper.to_str().unwrap()]);

    let mut host = Host::connect(daemon.line());
    host.exchange(&WRITE_PRINTER, &[ACK]);
    host.exchange(&HI, &[NAK]);
    assert_eq!(std::fs::read_to_string(&paper).unwrap(), old);
}
