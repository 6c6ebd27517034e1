//! Real clients, in a real terminal emulator. `.ci/telnet` installs them.

use crate::{CONTENTS, FIRST, MENU, SECOND, support::Daemon, tmux::Tmux};

#[test]
#[ignore = "needs tmux and inetutils-telnet"]
fn telnet_runs_the_demonstration() {
    let daemon = Daemon::start(&["--demo"]);
    let tmux = Tmux::connect("inetutils-telnet $host $port", &daemon);
    tmux.expect(MENU);
    tmux.expect("▶");
    tmux.press(&["7", "BSpace", "Escape", "1", "Enter"]);
    tmux.expect(CONTENTS);

    tmux.press(&["Enter", "2", "Enter"]);
    tmux.expect("TYPE THE NEW COREFILE");
    tmux.press(&["wrong", "F1"]);
    tmux.paste("a ¬ b\nsecond!");
    tmux.expect("no key for '!'");
    tmux.press(&["C-n", "third", "Enter", "1", "Enter"]);
    tmux.expect("ENTER FOR THE MENU");
    assert_eq!(daemon.rows(FIRST)[..3], ["A ¬ B▲", "SECOND.▲", "THIRD▲"]);

    tmux.press(&["C-p"]);
    daemon.wait_for_text("main.A0.A2", "THIRD");
    tmux.press(&["C-e"]);
    tmux.expect("No START on the screen");
    let full_row = "1234567890".repeat(8);
    tmux.press(&[&full_row, "C-g"]);
    tmux.expect(&format!("{full_row}\n▶\n"));
    tmux.press(&["C-f"]);
    tmux.expect(SECOND);
    tmux.press(&["C-x"]);
    tmux.expect("Goodbye.");
}

#[test]
#[ignore = "needs tmux and netcat-openbsd"]
fn netcat_runs_it_a_line_at_a_time() {
    let daemon = Daemon::start(&["--demo"]);
    let tmux = Tmux::connect("nc.openbsd $host $port", &daemon);
    tmux.expect(MENU);
    tmux.press(&["1", "Enter"]);
    tmux.expect(CONTENTS);
    tmux.expect("▶");

    tmux.press(&["C-e", "Enter"]);
    tmux.expect("No START on the screen");
    tmux.press(&["{start}2 one{newline}", "Enter", "two", "Enter"]);
    tmux.expect("COREFILE HAS BEEN CHANGED");
    tmux.press(&["1", "Enter"]);
    tmux.expect("ONE▲\nTWO");
    tmux.press(&["{leave}", "Enter"]);
    tmux.expect("Goodbye.");
}

#[test]
#[ignore = "needs tmux and five telnet clients"]
fn every_telnet_client_names_its_display_and_types() {
    for (client, follows_window) in [
        ("inetutils-telnet -l main.A0.A1 $host $port", true),
        ("telnet-ssl -l main.A0.A1 $host $port", true),
        ("busybox telnet -l main.A0.A1 $host $port", false),
        ("plink -telnet -l main.A0.A1 -P $port $host", false),
        ("kermit -Y -C \"set login userid main.A0.A1, telnet $host $port /telnet\"", true),
    ] {
        println!("{client}");
        let daemon = Daemon::start(&["--demo"]);
        let tmux = Tmux::connect(client, &daemon);
        tmux.expect(SECOND);
        tmux.expect(MENU);
        tmux.press(&["7", "BSpace", "1", "Enter"]);
        tmux.expect(CONTENTS);
        if follows_window {
            tmux.resize(60, 20);
            tmux.expect("Window too small: 60x20");
            tmux.resize(100, 30);
            tmux.expect(SECOND);
        }
        tmux.press(&["C-x"]);
        tmux.expect("Goodbye.");
    }
}

#[test]
#[ignore = "needs tmux and two telnet clients"]
fn the_commands_of_a_clients_prompt_type_nothing() {
    for (client, prompt) in [("inetutils-telnet", "telnet>"), ("telnet-ssl", "telnet-ssl>")] {
        let daemon = Daemon::start(&[]);
        let tmux = Tmux::connect(&format!("{client} $host $port"), &daemon);
        tmux.expect(FIRST);
        let mut typed = String::new();
        for command in ["send synch", "send ip", "send ao", "send brk", "send ayt", "send nop"] {
            tmux.press(&["C-l"]);
            tmux.expect_no(prompt);
            tmux.press(&["C-]"]);
            tmux.expect(prompt);
            tmux.press(&[command, "Enter", "x"]);
            typed.push('X');
            daemon.wait_for_text(FIRST, &typed);
        }
        assert_eq!(daemon.rows(FIRST).concat(), typed);
    }
}

#[test]
#[ignore = "needs tmux, socat and minicom"]
fn a_serial_terminal_with_flow_control_works_through_a_raw_port() {
    let daemon = Daemon::start(&["--demo"]);
    let serial_port = "socat pty,rawer,wait-slave,link=line tcp:$host:$port & until [ -e line ]; do sleep 1; done";
    let tmux = Tmux::connect(&format!("{serial_port}; minicom -o -b 9600 -D $PWD/line"), &daemon);
    tmux.expect(MENU);
    tmux.press(&["C-s", "1", "Enter"]);
    daemon.wait_for_text(FIRST, CONTENTS);
    tmux.expect(MENU);
    tmux.press(&["C-q"]);
    tmux.expect(CONTENTS);
}
