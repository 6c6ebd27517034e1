//! Messages, requests and entries.

use std::{io::Write, net::TcpStream};

use crate::operator::{WTO, WTOR, numbered, sit_down};

#[test]
fn every_model_shows_the_basic_display_of_figure_1_and_deletes_by_pen() {
    for display in [&["--model", "1"][..], &["--model", "3"], &["--terminal", "3250"]] {
        let (operator, _gam, mut host) = sit_down(display, &[]);
        host.write(numbered(1..=4));
        let rows = operator.sees(WTO, "MESSAGE 4.");
        let words = |line: usize| rows[line].split_whitespace().collect::<Vec<_>>().join(" ");
        assert_eq!(
            [1, 2, 40, 45, 48, 49, 50].map(words),
            [
                "*** USE LIGHT PEN TO DELETE MESSAGES ***",
                "*WTO MESSAGES",
                "*WTOR MESSAGES",
                "*** USE KEYBOARD TO ENTER COMMANDS ***",
                "*** USE LIGHT PEN TO SELECT OPTIONS ***",
                "*UNITS MSGE PRINT *YES *NO",
                "*COMMANDS MSGE HOLD *YES *NO",
            ]
        );

        operator.picks(38, "MESSAGE");
        operator.sees_underlined(38, "MESSAGE");
        operator.picks(38, "*NO");
        assert_eq!(operator.sees_no(38, "*NO"), rows);
        operator.picks(38, "M");
        operator.picks(38, "*YES");
        assert_eq!(operator.sees_no(38, "3.")[37..=39], numbered([1, 2, 4]));
        operator.picks(38, "2");
        operator.picks(38, "*ALL");
        assert!(operator.sees_no(38, "2.")[3..=39].concat() == "MESSAGE 4.");
    }
}

#[test]
fn a_request_sounds_the_alarm_and_stays_until_the_reply_is_accepted() {
    let (operator, gam, mut host) = sit_down(&[], &[]);
    host.write(["*00 IEC107D E 150,DLIBA1"]);
    assert_eq!(operator.sees(WTOR, "*00 IEC107D")[WTO], "*00 IEC107D E 150,DLIBA1");
    operator.hears(1);

    operator.types("wrong{cancel}");
    operator.types("r 00,x{backspace}u{end}");
    assert_eq!(host.read(), "R 00,U");
    let rows = operator.sees(WTO, "R 00,U");
    assert_eq!([&rows[WTOR][..3], &rows[46]], ["*00", ""]);
    host.write([" IEE600I REPLY TO 00 IS 'U'"]);
    operator.sees_no(WTOR, "*00");
    assert!(gam.printed("IEE600I").contains("DLIBA1\nR 00,U\n IEE600I"));

    host.write((1..=5).map(|number| format!("*0{number} IEF238A REPLY")));
    operator.sees(50, "WTOR WAITING");
    operator.picks(WTOR + 1, "*02");
    assert!(operator.sees(WTOR + 1, "*YES")[WTOR + 1].ends_with("*YES *NO"));
    operator.picks(WTOR + 1, "*YES");
    assert!(!operator.sees(WTOR + 1, "*05")[50].contains("WAITING"));
}

#[test]
fn an_entry_has_126_characters_and_outlasts_messages_that_come_as_it_is_typed() {
    let (operator, gam, mut host) = sit_down(&[], &[]);
    let entry = "0123456789".repeat(13)[..126].to_owned();
    operator.types(&entry[..80]);
    operator.sees(47, &entry[74..80]);
    host.write(["*01 MEANWHILE"]);
    operator.sees(WTOR, "MEANWHILE");
    operator.types(&format!("{}{{end}}", &entry[80..]));
    assert_eq!(host.read(), entry);
    assert_eq!(operator.sees(WTO, "0123")[WTO], entry[..74]);
    gam.printed(&entry);
}

#[test]
fn pasted_commands_each_arrive_once_and_whole_while_messages_come() {
    let (operator, _gam, mut host) = sit_down(&[], &[]);
    let commands = ["D T", "CANCEL A VERY LONG NAME", "D R", "R 1,U", "S RDR,00C", "Z"];
    let mut telnet = TcpStream::connect(operator.0.telnet()).unwrap();
    telnet.write_all(commands.map(|command| format!("{command}\r\n")).concat().as_bytes()).unwrap();
    for command in commands {
        host.write(numbered(1..=3));
        assert_eq!(host.read(), command);
    }
}

#[test]
fn a_prompt_shows_before_its_line_has_ended_and_an_empty_entry_is_sent() {
    let (operator, gam, mut host) = sit_down(&[], &[]);
    host.send("NAME? ");
    operator.sees(WTO, "NAME?");
    operator.types("{end}");
    assert_eq!(host.read(), "");
    host.write(["HELLO"]);
    assert_eq!(operator.sees(WTO, "HELLO")[38..=39], ["NAME?", "HELLO"]);
    assert!(gam.printed("HELLO").ends_with("\nNAME? \n\nHELLO\n"));
}

#[test]
fn a_message_is_only_ever_text() {
    let (operator, gam, mut host) = sit_down(&[], &[]);
    // In ASCII an asterisk is 2A, and 2A81 is the order that stops the display.
    host.send(b"*\x81*\x81\r\n **\x81\x00\x15\x1b[31m\x1b]0;title\x07red\r\n");
    host.send((0x20..=0xFE).chain(*b"\r\nstill {end} here\r\n").collect::<Vec<u8>>());
    let rows = operator.sees(WTO, "STILL (END) HERE");
    assert_eq!(rows[36..=37], ["*?*?", " **?RED"]);
    assert!(rows[38].starts_with(" !\"#$%&'()*+,-./0123456789:;<=>?@ABC"));
    assert!(!gam.printed("here").contains(|c: char| c.is_control() && c != '\n'));
}

#[test]
fn a_flood_rolls_off_and_is_all_in_the_hard_copy_with_each_line_whole() {
    let (operator, gam, mut host) = sit_down(&[], &[]);
    let lines: Vec<_> = (1..=2000).map(|number| format!("{number:05} {:.<100}end", "")).collect();
    host.write(&lines);
    let rows = operator.sees(WTO, "02000");
    assert_eq!(rows[3], lines[2000 - 37][..74]);
    assert!(gam.printed(&lines[1999]).lines().skip(1).eq(&lines));
    operator.hears(0);
}

#[test]
fn the_manuals_console_stops_when_it_is_full_with_a_warning_and_the_alarm() {
    let (operator, _gam, mut host) = sit_down(&[], &["--stop-when-full"]);
    host.write(numbered(1..=38));
    assert_eq!(operator.sees(49, "WTO WAITING-DELETE OR 'HOLD=NO'")[WTO], "MESSAGE 36.");
    operator.hears(1);
    operator.picks(4, "MESSAGE");
    operator.picks(4, "*ALL");
    let rows = operator.sees(WTO, "MESSAGE 38.");
    assert_eq!(rows[3..=WTO], numbered(2..=38));
    assert!(!rows[49].contains("WAITING"));
}

#[test]
fn nothing_is_lost_from_the_hard_copy_by_being_printed_over() {
    let (_operator, gam, mut host) = sit_down(&[], &[]);
    host.send("LONG FIRST MESSAGE\rSHORT\r\nAB\x08\x08CD\r\n");
    assert!(gam.printed("CD").ends_with("\nLONG FIRST MESSAGE\nSHORT\nAB  CD\n"));
}
