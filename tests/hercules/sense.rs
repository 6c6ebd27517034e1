//! OS/VS1 waits for Sense in a short loop of TEST I/O, so it must be over when START I/O returns.

use crate::{
    harness::{
        Guest,
        channel::{Status::*, *},
    },
    support::Daemon,
};

#[test]
#[ignore = "needs Hercules and the module"]
fn sense_has_ended_at_the_first_test_io() {
    let daemon = Daemon::start(&["--attachment", "local"]);
    let line = daemon.line();
    let mut guest = Guest::with_module(&format!(
        "0040 2701 connect={line}\n0041 2260 connect={line} device=A0\n0042 1053 connect={line} device=A2"
    ));
    for device in 0x0040..=0x0042 {
        guest.select(device).run(&[Ccw::input(0xFE, SLI, 1)]);
        assert_eq!(guest.run_at_once(&[Ccw::input(SENSE, 0, 1)]), Normal.at(0).storing(&[0x80]));
        // A chain that only begins with Sense still runs to its end.
        let chain = [Ccw::input(SENSE, CC | PCI, 1), Ccw::control(NO_OP)];
        let outcome = guest.run(&chain);
        assert_eq!((outcome.status, outcome.ccw), (Normal, 1));
    }
}
