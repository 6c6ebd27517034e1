//! Seeded properties of the line discipline under arbitrary bytes.

use ibm2848_code::{Ascii8, Encoder, LineChar, Model, Sender, Text, UnitAddress, Wire};
use ibm2848_control_unit::{
    Cursor, Keys, UnitConfig, Units,
    remote::{Answer, Discipline, Reply},
};
use proptest::{prelude::*, sample::select, test_runner::RngSeed};

struct Line {
    wire: Wire,
    units: Units,
    discipline: Discipline,
}

impl Line {
    fn new(wire: Wire, cursor: Cursor) -> Self {
        let mut config = UnitConfig::new(UnitAddress::A0);
        (config.model, config.cursor) = (Model::One, cursor);
        Self { wire, units: Units::new([config]).unwrap(), discipline: Discipline::new(wire) }
    }

    fn feed(&mut self, bytes: &[u8]) -> Vec<Answer> {
        let mut answer = |byte: &u8| {
            let reply =
                self.discipline.receive(&mut self.units, self.wire.decode(Sender::Host, *byte));
            while let Some(job) = self.units.print_job() {
                self.units.printed(job.printer);
            }
            match reply? {
                Reply::Now(answer) => Some(answer),
                Reply::NothingToSend | Reply::AfterPrinting => {
                    self.discipline.resume(&mut self.units)
                }
            }
        };
        bytes.iter().filter_map(&mut answer).collect()
    }

    fn encode(&self, ascii8: &[u8]) -> Vec<u8> {
        let mut bytes = Vec::new();
        Encoder::new(self.wire, Sender::Host)
            .encode(ascii8.iter().map(|byte| LineChar::from(Ascii8(*byte))), &mut bytes);
        bytes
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
