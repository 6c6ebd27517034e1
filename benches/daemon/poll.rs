//! A negative poll's round trip, with one unit on the line and with 96.

use ibm2848_code::{Command, Station, UnitAddress};

use crate::{
    baseline,
    host::{Host, general_poll, sequence},
    measure::{Samples, report},
    support::Daemon,
};

/// Short turns, so that whatever else the machine does falls on all alike.
const TURNS: usize = 200;
const POLLS_IN_A_TURN: usize = 960;

pub fn run() {
    let units: Vec<UnitAddress> = (1..).map_while(UnitAddress::from_number).collect();
    let flags: Vec<String> = units.iter().map(|unit| format!("--unit={unit}")).collect();
    let flags: Vec<&str> = flags.iter().map(String::as_str).chain(["--poll-hold=0"]).collect();
    let wrap_list =
        units.iter().map(|unit| sequence(Station::general_poll(*unit), Command::Poll)).collect();

    let (_responder, bare) = baseline::responder();
    let (one_unit, all_units) = (Daemon::start(&["--poll-hold=0"]), Daemon::start(&flags));
    let mut subjects = [
        (bare, vec![general_poll()]),
        (one_unit.line(), vec![general_poll()]),
        (all_units.line(), wrap_list),
    ]
    .map(|(address, polls)| (Host::connect(address), polls, Samples::default()));
    for _ in 0..TURNS {
        for (host, polls, samples) in &mut subjects {
            for poll in polls.iter().cycle().take(POLLS_IN_A_TURN) {
                samples.time(|| host.poll_in_vain(poll));
            }
        }
    }

    let [bare, one_unit, all_units] = subjects.map(|(_, _, mut samples)| samples.percentile(50));
    report("Negative poll, median", one_unit, "µs", ("C responder", bare));
    report("The same with 96 units", all_units, "µs", ("one unit", one_unit));
}
