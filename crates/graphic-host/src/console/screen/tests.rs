//! The expected behaviour is that of "Using the 2250" and "Error Handling" in IBM C28-6666.

use super::*;

fn screen_with(lines: impl IntoIterator<Item = impl AsRef<str>>) -> Screen {
    let mut screen = Screen::new();
    lines.into_iter().for_each(|line| screen.receive(line.as_ref()));
    screen
}

fn numbered(numbers: RangeInclusive<u32>) -> Vec<String> {
    numbers.map(|number| format!("M{number}")).collect()
}

/// From the top down.
fn wto(screen: &Screen) -> Vec<String> {
    screen.wto_lines().iter().rev().map(|(_, message)| message.text.clone()).collect()
}

fn wtor(screen: &Screen) -> Vec<&str> {
    screen.requests.shown().map(|line| line.map_or("", |message| &message.text[..3])).collect()
}

fn on_line(screen: &Screen, wanted: u8) -> Place {
    Place::Wto(screen.wto_lines().iter().find(|(line, _)| *line == wanted).unwrap().1.number)
}

#[test]
fn yes_deletes_one_message_and_all_those_above_it_too() {
    let mut screen = screen_with(numbered(1..=5));
    screen.pick(Pick::No(on_line(&screen, 38)));
    screen.pick(Pick::Yes(on_line(&screen, 38)));
    assert_eq!(wto(&screen), ["M1", "M2", "M3", "M5"]);
    screen.pick(Pick::All(on_line(&screen, 37)));
    assert_eq!(wto(&screen), ["M3", "M5"]);
}

#[test]
fn a_full_screen_rolls_or_else_warns_once_and_loses_nothing() {
    let mut screen = screen_with(numbered(1..=40));
    assert_eq!((wto(&screen), screen.take_alarm()), (numbered(4..=40), false));

    let mut screen = Screen::new();
    screen.messages.stops_when_full = true;
    let mut alarms = Vec::new();
    let mut count = 0;
    while screen.messages.takes_more() {
        count += 1;
        screen.receive(&format!("M{count}"));
        alarms.extend(screen.take_alarm().then_some(count));
    }
    assert_eq!(alarms, [38]);
    let mut seen = Vec::new();
    while !screen.wto_lines().is_empty() {
        seen.extend(wto(&screen));
        screen.pick(Pick::All(on_line(&screen, 39)));
    }
    assert_eq!((seen, screen.messages.any_waiting()), (numbered(1..=count), false));
}

#[test]
fn a_hold_keeps_the_area_still_but_not_the_requests_or_the_system() {
    let mut screen = screen_with(["M0"]);
    screen.pick(Pick::Hold(true));
    screen.receive("*01 ASKED");
    for line in numbered(1..=5000) {
        screen.receive(&line);
    }
    assert_eq!((wto(&screen), wtor(&screen)[0]), (vec!["M0".into()], "*01"));
    assert!(screen.messages.any_waiting() && screen.messages.takes_more());
    screen.pick(Pick::Hold(false));
    assert_eq!((wto(&screen), screen.messages.any_waiting()), (numbered(4964..=5000), false));
}

#[test]
fn a_request_stays_until_its_reply_is_accepted_and_a_fifth_waits_for_its_line() {
    let mut screen = screen_with((1..=5).map(|number| format!("*0{number} ASKED")));
    assert!(screen.take_alarm() && screen.requests.any_waiting());
    screen.entered("R 2,U");
    screen.receive(" IEF403I ANOTHER MESSAGE");
    screen.entered("IEE600I REPLY TO 02 IS TYPED");
    assert_eq!((screen.take_alarm(), wtor(&screen)), (false, vec!["*01", "*02", "*03", "*04"]));
    screen.receive(" IEE600I REPLY TO 02 IS 'U'");
    assert_eq!((screen.take_alarm(), wtor(&screen)), (true, vec!["*01", "*05", "*03", "*04"]));
    screen.receive(" IEE400I THESE MESSAGES CANCELLED - 01,04.");
    screen.receive("@05 ASKED AGAIN");
    assert_eq!(wtor(&screen), ["@05", "", "*03", ""]);

    screen.receive("IEA101A SPECIFY SYSTEM PARAMETERS");
    assert_eq!(wtor(&screen), ["IEA", "", "", ""]);
    screen.entered("");
    assert_eq!(wtor(&screen), [""; 4]);
}

#[test]
fn a_system_that_confirms_nothing_has_accepted_what_it_does_not_refuse() {
    let mut screen = screen_with(["00 IEF247I REPLY 3 CHAR DEVICE NAME OR CANCEL"]);
    for (lines, expected) in [
        (&["IEE700I REPLY 00 IGNORED"][..], "00 "),
        (&["IEF403I ANOTHER MESSAGE", "IEE700I REPLY 00 IGNORED"], "00 "),
        (&["IEF403I ANOTHER MESSAGE"], ""),
    ] {
        screen.entered("REPLY 00,'CANCEL'");
        assert_eq!(wtor(&screen)[0], "00 ");
        for line in lines {
            screen.receive(line);
        }
        assert_eq!(wtor(&screen)[0], expected);
    }
}

#[test]
fn messages_go_round_the_tables_as_in_figure_3_and_an_error_takes_only_those_away() {
    let mut screen = screen_with(numbered(1..=12));
    screen.units.ask();
    screen.pick(Pick::Verb(0));
    let lines: Vec<_> = screen.wto_lines().iter().map(|(line, _)| *line).collect();
    assert_eq!((lines, wto(&screen)), (vec![39, 38, 37, 36, 35, 7, 6, 5, 4, 3], numbered(3..=12)));
    screen.pick(Pick::All(on_line(&screen, 4)));

    screen.pick(Pick::Hold(true));
    screen.pick(Pick::Message(on_line(&screen, 39)));
    screen.fail(0x1234);
    screen.pick(Pick::Restart);
    assert_eq!(wto(&screen), [numbered(1..=2), numbered(5..=12)].concat());
    assert_eq!((screen.units.table(), screen.commands, screen.flagged), (None, None, None));
    assert!(screen.messages.holds());
}

#[test]
fn the_table_takes_the_first_96_units_of_the_answer_that_was_asked_for() {
    const LABEL: &str =
        " 529 UNIT TYPE STATUS  VOLSER VOLSTATE   UNIT TYPE STATUS  VOLSER VOLSTATE";
    const ROW: &str =
        " 529 150  3350 S       MVSRES PRIV/RSDNT 151  3350 A-BSY   MVS000 PRIV/RSDNT";
    let mut screen = Screen::new();
    screen.units.ask();
    for line in
        [" IEE450I 10.15.26 UNIT STATUS 529", LABEL, ROW, " 530 ADD ONE MORE", " 529 00E  1403 O"]
    {
        screen.receive(line);
    }
    let table = screen.units.table().unwrap().iter();
    let units: Vec<_> = table.map(|unit| format!("{} {}", unit.address, unit.status)).collect();
    assert_eq!(units, ["150 SYSRES", "151 ALLOC", "00E UNALLOC"]);
    (0..60).for_each(|_| screen.receive(ROW));
    assert_eq!((screen.units.table().unwrap().len(), wto(&screen).len()), (96, 1));

    screen.receive(LABEL);
    screen.receive(ROW);
    assert_eq!(wto(&screen).len(), 3);
}

#[test]
fn each_of_several_plain_replies_is_accepted_or_refused_by_itself() {
    let mut screen = screen_with(["00 IEF247I REPLY", "01 IEC107D REPLY", "02 IEF238A REPLY"]);
    for entry in ["R 00,'U'", "R 01,'U'", "R 02,'U'", "D X"] {
        screen.entered(entry);
    }
    for line in ["IEE302I 191 ONLINE", "IEE700I REPLY 01 IGNORED", "IEE305I D COMMAND INVALID"] {
        screen.receive(line);
    }
    assert_eq!(wtor(&screen), ["01 ", "", "", ""]);
}

#[test]
fn nip_is_known_to_ask_though_no_line_is_free_and_its_messages_always_roll() {
    let mut screen = screen_with((1..=4).map(|number| format!("*0{number} ASKED")));
    screen.messages.stops_when_full = true;
    screen.receive("IEA760A SPECIFY VIRTUAL STORAGE SIZE");
    assert!(screen.requests.is_nip_asking());
    screen.receive("IEA101A SPECIFY SYSTEM PARAMETERS");
    (0..40).for_each(|_| screen.receive("IEA208I FUNCTION INOPERATIVE"));
    assert!(!screen.messages.any_waiting());
    screen.receive(" IEE101A READY");
    assert!(screen.messages.any_waiting());
}
