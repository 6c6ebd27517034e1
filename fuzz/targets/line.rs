//! Any bytes on a remote line, with an operator typing. The recording must replay.

#![no_main]

use std::fmt::Write;

use ibm2848_code::{Model, Sender, UnitAddress, Wire};
use ibm2848_control_unit::{
    Attachment, Cursor, Keys, UnitConfig, Units,
    remote::{Answer, Discipline, Reply},
};
use ibm2848_trace::{Recorder, Step, Trace};

/// These bytes press a key as well as going to the line.
const FIRST_KEY: u8 = 0x90;
const KEYS: [&str; 7] = ["{start}", "A", "{enter}", "{erase}", "{newline}", "{left}", "{print}"];

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((&setup, bytes)) = input.split_first() else { return };
    let wire = Wire::ALL[usize::from(setup) % Wire::ALL.len()];
    let mut config = UnitConfig::new(UnitAddress::A0);
    (config.model, config.cursor) = (Model::One, Cursor::ALL[usize::from(setup >> 7)]);
    let display = config.displays().next().unwrap();
    let mut text = ibm2848_trace::header(wire, Attachment::Remote, &[config.clone()]);
    let mut units = Units::new([config]).unwrap();
    let (mut discipline, mut recorder) = (Discipline::new(wire), Recorder::new(wire));

    for &byte in bytes {
        if let Some(keys) = KEYS.get(usize::from(byte.wrapping_sub(FIRST_KEY))) {
            let keys: Keys = keys.parse().unwrap();
            if units.press(display, &keys).is_ok() {
                recorder.happened(&Step::Keys(display, keys));
            }
            print(&mut units);
        }
        let received = wire.decode(Sender::Host, byte);
        recorder.heard(received);
        let reply = discipline.receive(&mut units, received);
        print(&mut units);
        match reply {
            Some(Reply::Now(answer)) => recorder.answered(&answer, false),
            Some(_) => {
                let answer = discipline.resume(&mut units).unwrap();
                recorder.answered(&answer, answer == Answer::Eot);
            }
            None => {}
        }
    }

    recorder.happened(&Step::Screen(display, units.display(display).unwrap().into()));
    for entry in recorder.take_finished() {
        writeln!(text, "{entry}").unwrap();
    }
    let trace: Trace = text.parse().unwrap_or_else(|error| panic!("{error}\n{text}"));
    trace.replay_in_core(wire).unwrap_or_else(|error| panic!("{error}\n{text}"));
});

fn print(units: &mut Units) {
    while let Some(job) = units.print_job() {
        units.printed(job.printer);
    }
}
