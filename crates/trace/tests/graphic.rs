//! A vector display's traces: reading, explaining, and what a replay says.

use std::{net::TcpListener, time::Duration};

use ibm2848_code::{
    Ebcdic, Wire,
    local::{Ccw, GraphicModel},
};
use ibm2848_graphic_unit::DisplayId;
use ibm2848_trace::{
    Peer, ReplayError,
    graphic::{Record, Scribe, Step, Trace, header},
};

fn parse(steps: &str) -> Result<Trace, String> {
    format!("trace 1\nterminal 2250\n{steps}").parse().map_err(|error| format!("{error}"))
}

/// Its steps begin on line 7.
fn running(orders: &str, steps: &str) -> Trace {
    let done = "< A0A0 status=0C";
    parse(&format!("> A0A0 WRITE {orders}\n{done}\n> A0A0 START 0000\n{done}\n{steps}")).unwrap()
}

const DIAGONAL: &str = "2A82 2A02 4000 0000 0800 0800 2AFF 0000";

#[test]
fn mistakes_name_their_line_and_what_is_allowed() {
    for (steps, expected) in [
        ("> A0A0 ERASE", "line 3: \"ERASE\""),
        ("> A0A0 WRITE 2A8", "line 3: \"2A8\" is not data"),
        ("> A0A0 WRITE \"A[\"", "this display has no '['"),
        ("> A0A0 WRITE 0000*40000", "at most 65530 bytes"),
        ("> A0A0 SENSE 0000", "takes only count="),
        ("> A0A0 STOP 0000 count=2", "takes no count="),
        ("\nattach A0A1", "line 4: there is no display A0A1: the header has displays=1"),
        ("keys A0A0 \"{pf32}\"", "no such key"),
        ("tap A0A0 4096,0", "x and y go from 0 to 4095"),
        ("pen A0A0 5", "use X,Y"),
        ("pen A0A0 5,5 down", "use pressed"),
        ("fault A0A0 fire", "use bus-out, equipment, data, output or input"),
        ("power A1 off", "use A0"),
        ("wipe A0A0 at=1,5", "\"1,5\" is not a time"),
        ("wipe A0A0 at=0.0000001", "up to six decimals"),
        ("wipe A0A0 at=2\nwipe A0A0 at=1", "line 4: time cannot go back"),
        ("picture A0A0 lamps=32", "numbers from 0 to 31"),
        ("picture A0A0\n| circle 1,1", "line 4: \"circle\""),
        ("| point 1,1", "belongs under `picture`"),
        ("screen A0A0", "use > < keys tap pen picture"),
    ] {
        let error = parse(steps).unwrap_err();
        assert!(error.contains(expected), "{steps:?} gave {error:?}");
    }
    for (text, expected) in [
        ("trace 1\nattach A0A0", "line 2: `terminal 2250` or `terminal 3250` comes straight after"),
        ("trace 1\nterminal 2251", "use 2250 or 3250"),
        ("trace 1\nterminal 3250 model=1", "for a 2250 model="),
        ("trace 1\nterminal 2250 displays=5", "use 1, 2, 3 or 4"),
    ] {
        let error = text.parse::<Trace>().unwrap_err().to_string();
        assert!(error.contains(expected), "{text:?} gave {error:?}");
    }
}

#[test]
fn case_encoding_and_line_ends_do_not_matter() {
    let clean =
        parse("> A0A0 WRITE 2A44 \"A #{quote}\" at=1.5\npicture A0A0\n| text 0,0 \"A\" large");
    let typed = "\u{FEFF}TRACE 1\r\nTerminal 2250\r\n>a0a0 write 2a 44\t\"a #{QUOTE}\" AT=1.500\r\nPICTURE a0a0\r\n|TEXT 0,0 \"a\" Large # note\r\n|\r\n";
    let saved: Vec<u8> = typed.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert!(Trace::is_meant_by(&saved));
    assert_eq!(Trace::from_bytes(&saved).ok(), Some(clean.unwrap()));
    assert!(!Trace::is_meant_by(b"trace 1 # terminal 2250\nscreen A0A0\n|TERMINAL"));
}

#[test]
fn explain_decodes_plain_hex() {
    for (steps, step, meaning) in [
        ("> A0A0 07 02AC", "> A0A0 STOP 02AC", "set the buffer address to 02AC, and stop"),
        ("> A0A0 27 FFFF", "> A0A0 START FFFF", "start the buffer at FFFF"),
        ("> A0A0 1B 84000001", "> A0A0 SET-INDICATORS 8400 0001", "light lamps 0, 5, 31"),
        ("> A0A0 01 C8C95A", "> A0A0 WRITE \"HI!\"", "write 3 bytes: \"HI!\""),
        (
            "> A0A0 01 2A822A024000000008000800 2A45C8C9 2AFF0000",
            "> A0A0 WRITE 2A82 2A02 4000 0000 0800*2 2A45 \"HI\" 2AFF 0000",
            "write 20 bytes: GSRT; GEVM with 2 moves; GECP L \"HI\"; GTRU 0000",
        ),
        (
            "> A0A0 04 count=4\n< A0A0 status=0C 00A0000B",
            "< A0A0 status=0C 00A0 000B",
            "light pen detect, character mode; the buffer address is 000B",
        ),
        (
            "> A0A0 0E\n< A0A0 status=0C 401FFF",
            "< A0A0 status=0C 401F FF",
            "function key 31 was pressed",
        ),
        ("> A0A0 0E\n< A0A0 status=0C 900000", "< A0A0 status=0C 9000 00", "CANCEL was pressed"),
        (
            "> A0A0 12\n< A0A0 status=0C 04700800",
            "< A0A0 status=0C 0470",
            "the beam is at 1136,2048",
        ),
        ("< A0A0 status=02 sense=02", "< A0A0 status=02 sense=02", "unit check: buffer running"),
    ] {
        let explained = parse(steps).unwrap().explain();
        let last = explained.lines().last().unwrap();
        assert!(last.starts_with(step) && last.ends_with(&format!("# {meaning}")), "{last}");
    }
    let batch = "trace 1\nterminal 3250\n> A0A0 27 FFFF\n> A0A0 01 0001 2200 0006 2302 0001 C300";
    let explained = batch.parse::<Trace>().unwrap().explain();
    assert!(explained.contains("# switch Continuous Refresh on"), "{explained}");
    assert!(
        explained.contains("stops the program; 1 byte for 2302; restart at 2200"),
        "{explained}"
    );
}

#[test]
fn every_byte_is_read_as_it_was_written_in_text_and_out_of_it() {
    let model = GraphicModel::Ibm2250Model3;
    for order in [[0x2A, 0x02], [0x2A, 0x44]] {
        let bytes = (0..=u8::MAX).flat_map(|byte| [order[0], order[1], byte, byte]).chain([0x2A]);
        let bytes: Vec<u8> = bytes.collect();
        let write = Ccw::write(0x01, bytes.iter().copied().map(Ebcdic).collect()).unwrap();
        let record = Record::new(Duration::from_micros(1), Step::Command(DisplayId::ALL[0], write));
        let written = header(model, 1) + &Scribe::new(model).record(&record).to_string();
        let in_hex: Vec<String> = bytes.iter().map(|byte| format!("{byte:02X}")).collect();
        let by_hand = parse(&format!("\n> A0A0 01 {} at=0.000001", in_hex.join(" ")));
        assert_eq!(written.parse().ok(), Some(by_hand.unwrap()), "{written}");
    }
}

#[test]
fn a_replay_shows_the_first_difference() {
    for (steps, expected) in [
        ("tap A0A0 100,100\n< A0A0 interrupt=80", "found    < A0A0 interrupt=82"),
        ("tap A0A0 100,900\n< A0A0 interrupt=82", "found    nothing from A0A0"),
        ("tap A0A0 100,100\nhangup A0A0 at=1", "line 8: the answer differs"),
        ("> A0A0 SENSE count=4\n< A0A0 status=0C 0000 0000", "# buffer running; the buffer"),
        ("picture A0A0\n| vector 0,0 2048,2047", "found    | vector 0,0 2048,2048"),
        ("picture A0A0 stopped", "expected stopped\n  found    running"),
        ("keys A0A0 \"A\"", "line 7: there is no cursor"),
    ] {
        let error = running(DIAGONAL, steps).replay_in_core().unwrap_err().to_string();
        assert!(error.contains(expected), "{steps:?} gave {error}");
    }
}

#[test]
fn a_step_with_a_time_does_not_wait() {
    // A key is taken at a timer order, and these come every 25 ms.
    let at = |time| {
        running(DIAGONAL, &format!("keys A0A0 \"{{end}}\" at=0.001\n< A0A0 interrupt=80 {time}"))
    };
    assert!(at("at=0.024999").replay_in_core().is_err());
    assert_eq!(at("at=0.025").replay_in_core().unwrap().steps, 6);
    assert_eq!(at("").replay_in_core().unwrap().steps, 6);
}

/// What a replay says when nothing answers.
fn over_tcp(trace: &Trace) -> ReplayError {
    let silent = TcpListener::bind("127.0.0.1:0").unwrap();
    let peer = Peer::new(silent.local_addr().unwrap(), Wire::default());
    trace.replay(&peer.with_patience(Duration::from_millis(20))).unwrap_err()
}

#[test]
fn what_only_the_core_can_replay_is_refused_over_tcp_with_its_reason() {
    let no_switch = "2A82 2A86 2A00 0800 0800 2AFF 0000";
    let stops_in_second_frame = "2A82 2A80 2A82 2A81";
    let still_running = "> A0A0 SENSE count=2 at=0.01\n< A0A0 status=0C more 0200";
    for (orders, steps, reason) in [
        (no_switch, "pen A0A0 2048,2048\n< A0A0 interrupt=82", "a pen that is held or moved"),
        (DIAGONAL, "fault A0A0 data\n< A0A0 interrupt=82", "a fault or a wipe"),
        (stops_in_second_frame, still_running, "how much time passes"),
    ] {
        let trace = running(orders, steps);
        trace.replay_in_core().unwrap();
        let ReplayError::Unsuitable(message) = over_tcp(&trace) else { panic!("{steps}") };
        let expected = format!("line 8 cannot be replayed over TCP: it depends on {reason}");
        assert!(message.starts_with(&expected), "{message}");
    }
}

#[test]
fn a_wrong_trace_is_left_for_the_daemon_to_contradict() {
    let error = over_tcp(&running(DIAGONAL, "< A0A0 interrupt=82")).to_string();
    assert!(error.starts_with("cannot reach the 2250 model 3 at 127.0.0.1"), "{error}");
}

#[test]
fn a_press_of_a_held_pen_needs_only_an_operator() {
    let steps = "pen A0A0 90,90\npen A0A0 100,100 pressed\npen A0A0 off\n< A0A0 interrupt=82";
    let error = over_tcp(&running(DIAGONAL, steps)).to_string();
    assert_eq!(error, "line 8 needs an operator: give the daemon's HTTP address");
}
