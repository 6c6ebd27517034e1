//! Seeded properties of the line discipline under arbitrary bytes.

use ibm2848_code::{Ascii8, Encoder, LineChar, Model, Sender, Text, UnitAddress, Wire};
use ibm2848_control_unit::{
    Cursor, Keys, Screen, UnitConfig, Units,
    remote::{Answer, Discipline, Reply},
};
use proptest::{prelude::*, sample::select, test_runner::RngSeed};

#[derive(Clone)]
struct Line {
    wire: Wire,
    units: Units,
    discipline: Discipline,
    /// Bytes on the paper.
    printed: usize,
}

impl Line {
    fn new(wire: Wire, cursor: Cursor) -> Self {
        let mut config = UnitConfig::new(UnitAddress::A0);
        (config.model, config.cursor) = (Model::One, cursor);
        Self {
            wire,
            units: Units::new([config]).unwrap(),
            discipline: Discipline::new(wire),
            printed: 0,
        }
    }

    fn feed(&mut self, bytes: &[u8]) -> Vec<Answer> {
        let mut answer = |byte: &u8| {
            let reply =
                self.discipline.receive(&mut self.units, self.wire.decode(Sender::Host, *byte));
            self.print();
            match reply? {
                Reply::Now(answer) => Some(answer),
                Reply::NothingToSend | Reply::AfterPrinting => {
                    self.discipline.resume(&mut self.units)
                }
            }
        };
        bytes.iter().filter_map(&mut answer).collect()
    }

    fn print(&mut self) {
        while let Some(job) = self.units.print_job() {
            self.printed += job.paper.len();
            self.units.printed(job.printer);
        }
    }

    fn encode(&self, ascii8: &[u8]) -> Vec<u8> {
        let mut bytes = Vec::new();
        Encoder::new(self.wire, Sender::Host)
            .encode(ascii8.iter().map(|byte| LineChar::from(Ascii8(*byte))), &mut bytes);
        bytes
    }

    /// What people see: both screens with their cursors, and whether anything was printed.
    fn appearance(&self) -> (Vec<Screen>, usize) {
        let displays = self.units.iter().flat_map(|unit| unit.config().displays());
        let screens = displays.map(|at| self.units.display(at).unwrap().screen().clone());
        (screens.collect(), self.printed)
    }

    fn suffer(&mut self, pieces: &[Piece]) {
        for piece in pieces {
            match piece {
                Piece::Sound(ascii8) => drop(self.feed(&self.encode(ascii8))),
                Piece::Noise(bytes) => drop(self.feed(bytes)),
                Piece::Keys(keys) => {
                    drop(self.units.press("A0A0".parse().unwrap(), &keys.parse::<Keys>().unwrap()));
                }
            }
        }
    }
}

/// Pure noise seldom addresses a unit, so fragments of real traffic are mixed in.
#[derive(Debug, Clone)]
enum Piece {
    Sound(Vec<u8>),
    Noise(Vec<u8>),
    Keys(&'static str),
}

fn garbage() -> impl Strategy<Value = Vec<Piece>> {
    let sequence =
        (select(&[0xA0, 0xA1, 0xA2, 0xFF][..]), select(&[0x40, 0x50, 0xA0, 0xB0, 0xE0][..]));
    let piece = prop_oneof![
        sequence.prop_map(|(device, command)| Piece::Sound(vec![0x04, 0xA0, device, command])),
        prop::collection::vec(select(&[0x02, 0x03, 0x06, 0x15, 0x0A, 0x55, 0xBD, 0xA1][..]), 1..6)
            .prop_map(Piece::Sound),
        prop::collection::vec(any::<u8>(), 0..30).prop_map(Piece::Noise),
        select(
            &["{start}", "A", "{enter}", "{erase}", "{newline}", "{left}", "{up}", "{print}"][..]
        )
        .prop_map(Piece::Keys),
    ];
    prop::collection::vec(piece, 0..60)
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 400, rng_seed: RngSeed::Fixed(2848), ..ProptestConfig::default() })]

    #[test]
    fn no_stream_panics_or_grows_the_memory(
        wire in select(Wire::ALL),
        cursor in select(Cursor::ALL),
        pieces in garbage(),
        endless_block in select(&[0xA0, 0xA2][..]),
    ) {
        let mut line = Line::new(wire, cursor);
        let opening = line.encode(&[0x04, 0x04, 0xA0, endless_block, 0xA0, 0x02]);
        let text = line.encode(&[0xA1; 6000]);
        let used = allocation_counter::measure(|| {
            for _ in 0..5 {
                line.suffer(&pieces);
            }
            line.feed(&opening);
            line.feed(&text);
        });
        // A printer's block, and a message and a print for each display.
        prop_assert!(used.bytes_current < 4096, "{used:?}");
    }

    #[test]
    fn a_run_of_stx_before_a_reset_changes_nothing(
        cursor in select(Cursor::ALL),
        pieces in garbage(),
        run in 1..5_usize,
        reset in select(&[0x04, 0x01][..]),
    ) {
        let mut line = Line::new(Wire::Ascii8, cursor);
        line.suffer(&pieces);
        let mut plain = line.clone();
        // An STX after a message acknowledges it, which is the one thing that such a run may do.
        let acknowledges = line.clone().feed(&[0x15]).iter().any(|again| matches!(again, Answer::Block(_)));
        plain.feed(&[if acknowledges { 0x06 } else { reset }, reset]);

        line.feed(&[vec![0x02; run], vec![reset]].concat());
        prop_assert_eq!(line.appearance(), plain.appearance());
    }

    #[test]
    fn text_taken_in_runs_is_text_taken_one_by_one(
        wire in select(Wire::ALL),
        cursor in select(Cursor::ALL),
        pieces in garbage(),
        device in select(&[0xA0, 0xA2][..]),
        command in select(&[0xA0, 0xB0, 0xE0][..]),
        text in prop::collection::vec(prop_oneof![60 => 0x05..=0xFF_u8, 1 => 0x00..=0x02_u8], 0..400),
    ) {
        let mut singly = Line::new(wire, cursor);
        singly.suffer(&pieces);
        singly.feed(&singly.encode(&[0x04, 0x04, 0xA0, device, command]));
        let mut in_runs = singly.clone();
        let block = singly.encode(&[&[0x02], &text[..], &[0x03]].concat());
        let (last, block) = block.split_last().unwrap();

        singly.feed(block);
        let received: Vec<_> = block.iter().map(|byte| wire.decode(Sender::Host, *byte)).collect();
        let mut rest = &received[..];
        while !rest.is_empty() {
            let (taken, reply) = in_runs.discipline.receive_next(&mut in_runs.units, rest);
            prop_assume!(reply.is_none());
            rest = &rest[taken..];
        }
        in_runs.print();
        prop_assert_eq!(in_runs.feed(&[*last]), singly.feed(&[*last]));
        prop_assert_eq!(in_runs.appearance(), singly.appearance());
    }

    #[test]
    fn after_any_garbage_a_clean_sequence_works(
        wire in select(Wire::ALL),
        cursor in select(Cursor::ALL),
        pieces in garbage(),
    ) {
        let mut line = Line::new(wire, cursor);
        line.suffer(&pieces);
        // Garbage that ends in ETX takes one character for its LRC, which is why hosts send several EOTs.
        line.feed(&line.encode(&[0x04]));

        let answers = line.feed(&line.encode(&[0x04, 0xA0, 0xA1, 0xE0, 0x02, 0xAF, 0xAB, 0x03]));
        prop_assert_eq!(answers, [Answer::Ack, Answer::Ack]);
        let screen = line.units.display("A0A1".parse().unwrap()).unwrap().screen();
        let shown: String = screen.rows().map(|row| Text::from(row).shown()).collect();
        prop_assert_eq!(shown.trim_end(), "OK");
    }
}
