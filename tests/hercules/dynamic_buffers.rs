//! Buffers that the guest supplies while the channel program runs: late, never, and at random.

use std::env;

use crate::{
    harness::{
        Guest, LINE,
        btam::{self, ACK, EOT, STX, ascii8, message},
        buffers::{Units, no_buffer, reading, ring, writing},
        channel::{Status::*, *},
        local::{ATTENTION, ERASE, ebcdic},
        program::Program,
        tcam::{self, framed},
    },
    peer::{PATIENT, Peer, block, even},
    support::Daemon,
};

const STATION: &str = "main.A0.A0";
const LONGEST_TEXT: usize = 958;
/// A wait for a buffer that no test sits out.
const UNTIL_HALTED: &str = "bufferwait=600000";

#[derive(Debug, Clone, Copy)]
enum Scheme {
    Btam,
    Tcam(Units),
}

/// One text, to be written and read in buffers of one size.
#[derive(Debug)]
struct Case {
    scheme: Scheme,
    text: String,
    size: u16,
    delay: u32,
}

impl Case {
    fn random(random: &mut fastrand::Rng, longest: usize) -> Self {
        let size = [random.u16(1..8), random.u16(8..64), random.u16(64..1000)][random.usize(..3)];
        // Half of the texts end within a few bytes of a buffer's end.
        let mut length = random.usize(1..=longest);
        if random.bool() {
            length = length.next_multiple_of(size.into()).saturating_sub(random.usize(..5));
        }
        let length = length.clamp(1, longest);
        let units = Units { in_a_buffer: random.usize(1..5), pci: random.u8(..4) != 0 };
        let slowest = 4_000_000 / u32::try_from(length / usize::from(size) + 1).unwrap();
        Self {
            scheme: if random.bool() { Scheme::Btam } else { Scheme::Tcam(units) },
            text: (0..length).map(|_| random.uppercase()).collect(),
            size,
            delay: [0, random.u32(..2000), random.u32(..slowest)][random.usize(..3)],
        }
    }

    /// Runs `buffers` after `before`, and checks that the first `used` raised each of their PCIs once.
    #[track_caller]
    fn run(&self, guest: &mut Guest, before: &[Ccw], buffers: &[Ccw], used: usize) -> Outcome {
        let (program, pcis) = match self.scheme {
            Scheme::Btam => (ring(before, buffers, &[]), used),
            Scheme::Tcam(units) => {
                let pcis = if units.pci { used.div_ceil(units.in_a_buffer) } else { 0 };
                (units.after(before, buffers), pcis)
            }
        };
        let outcome = guest.run_dynamic(&program.with_delay(self.delay));
        assert_eq!((outcome.status, outcome.channel_check), (Normal, 0), "{self:?}");
        assert_eq!(guest.pcis(), pcis, "{self:?}");
        outcome
    }

    #[track_caller]
    fn write(&self, guest: &mut Guest, before: &[Ccw], data: &[u8]) {
        let buffers = writing(WRITE, data, self.size);
        assert_eq!(self.run(guest, before, &buffers, buffers.len()).residual, 0, "{self:?}");
    }

    /// Reads `length` bytes into the buffers. One that they just fill is left for the next.
    #[track_caller]
    fn read(&self, guest: &mut Guest, before: &[Ccw], length: usize) -> Vec<u8> {
        let size = usize::from(self.size);
        let outcome = self.run(guest, before, &reading(length, self.size), length / size + 1);
        assert_eq!(usize::from(outcome.residual), size - length % size, "{self:?}");
        outcome.stored
    }

    fn enter(&self, daemon: &Daemon) {
        assert_eq!(daemon.rows(STATION).concat(), self.text, "{self:?}");
        daemon.press(STATION, &format!("{{erase}}{{start}}{}{{enter}}", self.text));
    }

    fn on_remote(&self, daemon: &Daemon, guest: &mut Guest) {
        assert_eq!(guest.run(&tcam::select(0xA0, tcam::TO_ERASE)).stored, [ACK]);
        self.write(guest, &[], &framed(&self.text));
        assert_eq!(guest.run(&tcam::response()).stored, [ACK], "{self:?}");
        self.enter(daemon);
        let stored = self.read(guest, &tcam::poll(0xA0), self.text.len() + 1);
        assert_eq!(stored, message(0xA0, &self.text), "{self:?}");
    }

    fn on_local(&self, daemon: &Daemon, guest: &mut Guest) {
        self.write(guest, &[Ccw::input(ERASE, CC | SLI, 1)], &ebcdic(&self.text));
        self.enter(daemon);
        assert_eq!(guest.interruption(), (LINE, ATTENTION));
        assert_eq!(self.read(guest, &[], self.text.len()), ebcdic(&self.text), "{self:?}");
    }
}

/// `SWEEP_SEED` chooses other cases, and `SWEEP_TIMES` multiplies their number.
fn sweep(count: u64, longest: usize) -> impl Iterator<Item = Case> {
    let setting = |name, default| env::var(name).map_or(default, |text| text.parse().unwrap());
    let mut random = fastrand::Rng::with_seed(setting("SWEEP_SEED", 2848) + count);
    (0..count * setting("SWEEP_TIMES", 1)).map(move |_| Case::random(&mut random, longest))
}

fn remote(flags: &[&str], options: &str) -> (Daemon, Guest) {
    let daemon = Daemon::start(flags);
    let guest = Guest::with_module(&format!("0040 2701 connect={} {options}", daemon.line()));
    (daemon, guest)
}

fn local(options: &str) -> (Daemon, Guest) {
    let daemon = Daemon::start(&["--attachment", "local"]);
    let statement = format!("0040 2260 connect={} device=A0 {options}", daemon.line());
    (daemon, Guest::with_module(&statement))
}

#[test]
#[ignore = "needs Hercules and the module"]
fn any_length_size_and_delay_is_right_on_a_line() {
    let (daemon, mut guest) = remote(&[], "");
    sweep(60, LONGEST_TEXT).for_each(|case| case.on_remote(&daemon, &mut guest));
}

#[test]
#[ignore = "needs Hercules and the module"]
fn any_length_size_and_delay_is_right_on_a_paced_line() {
    let (daemon, mut guest) = remote(&["--baud", "2400"], "");
    sweep(8, 120).for_each(|case| case.on_remote(&daemon, &mut guest));
}

#[test]
#[ignore = "needs Hercules and the module"]
fn any_length_size_and_delay_is_right_on_a_local_display() {
    let (daemon, mut guest) = local("");
    sweep(61, LONGEST_TEXT).for_each(|case| case.on_local(&daemon, &mut guest));
}

#[test]
#[ignore = "needs Hercules and the module"]
fn btam_writes_and_reads_through_its_ring_in_one_program_each() {
    let (daemon, mut guest) = remote(&[], "");
    // 48-byte buffers hold 44 characters. The lengths lie about the ends of the first two.
    for length in [1, 41, 42, 43, 44, 86, 87, 88, 139, LONGEST_TEXT] {
        let text: String = ('A'..='Z').cycle().take(length).collect();
        let mut before = btam::select(0xA0, 0xE0);
        before.extend([Ccw::input(READ, CC, 1), Ccw::output(WRITE, CD, &[STX])]);
        let buffers = writing(WRITE, &framed(&text)[1..], 44);
        let write = ring(&before, &buffers, &[Ccw::input(READ, 0, 1)]).with_delay(20_000);
        assert_eq!(guest.run_dynamic(&write), Normal.at(9).storing(&[ACK, ACK]), "{length}");
        assert_eq!(daemon.rows(STATION).concat(), text);

        daemon.press(STATION, &format!("{{erase}}{{start}}{text}{{enter}}"));
        let before = [btam::select(0xA0, 0x40), vec![Ccw::input(READ, CD, 2)]].concat();
        let outcome =
            guest.run_dynamic(&ring(&before, &reading(length, 44), &[]).with_delay(20_000));
        assert_eq!((outcome.status, outcome.stored), (Normal, message(0xA0, &text)), "{length}");
    }
}

#[test]
#[ignore = "needs Hercules and the module"]
fn a_write_that_never_gets_its_buffer_has_sent_the_others_and_can_be_restarted() {
    let cut_at = |first: &[u8], fence| vec![Ccw::output(WRITE, CD | SLI, first), fence];
    let cut = Normal.at(1).with_channel_check(PROGRAM_CHECK);

    let (mut peer, mut guest) = Peer::with_2701("bufferwait=0");
    for fence in [no_buffer(), Ccw::tic(address_of(0) | 1), Ccw::tic(0xFF_FFF8)] {
        assert_eq!(guest.run(&cut_at(&framed("ONE TWO")[..5], fence)), cut);
        peer.expect(&block("ONE TWO")[..5]);
        assert_eq!(guest.run(&[Ccw::output(WRITE, SLI, &framed("ONE TWO")[5..])]), Normal.at(0));
        peer.expect(&block("ONE TWO")[5..]);
    }
    guest.wait_for_log("the guest supplied no further buffer in time");

    let (daemon, mut guest) = local("");
    assert_eq!(guest.run(&cut_at(&ebcdic("ONE "), no_buffer())), cut);
    assert_eq!(daemon.rows(STATION)[0], "ONE");
    assert_eq!(guest.run(&[Ccw::output(WRITE, SLI, &ebcdic("TWO"))]), Normal.at(0));
    assert_eq!(daemon.rows(STATION)[0], "ONE TWO");

    // The guest learns of it if the part could not be sent.
    drop(daemon);
    assert_eq!(guest.run(&cut_at(&ebcdic("LOST"), no_buffer())).status, Refused(0x40));
}

#[test]
#[ignore = "needs Hercules and the module"]
fn the_wait_also_ends_for_a_guest_that_is_busy_and_takes_no_interruption() {
    let (mut peer, mut guest) = Peer::with_2701("bufferwait=20");
    let buffers = writing(WRITE, &framed("AB"), 2);
    let write = Units { in_a_buffer: 1, pci: true }.after(&[], &buffers);
    guest.start_dynamic(&write.with_delay(u32::MAX - 1));
    assert_eq!(peer.read_once(), block("AB")[..2]);
}

#[test]
#[ignore = "needs Hercules and the module"]
fn a_read_that_never_gets_its_buffer_meets_the_fence() {
    let (mut peer, mut guest) = Peer::with_2701(&format!("{PATIENT} bufferwait=0"));
    let whole = message(0xA0, "ONE TWO");
    let tcam = [Ccw::input(READ, CD | SLI, 4), no_buffer()];
    let cut = Normal.at(1).with_channel_check(PROGRAM_CHECK);

    guest.start(&tcam);
    peer.send(&block("@ONE TWO"));
    assert_eq!(guest.finish(), cut.clone().storing(&whole[..4]));
    assert_eq!(guest.run(&[Ccw::input(READ, 0, 6)]), Normal.at(0).storing(&whole[4..]));

    // The block ends with the buffer, and its bad LRC is still reported.
    guest.start(&tcam);
    peer.send(&[&block("@A")[..4], &[0]].concat());
    assert_eq!(guest.finish(), Outcome { status: DATA_CHECK, ..cut.storing(&message(0xA0, "A")) });

    // BTAM's fence takes the rest of the block, and its PCI tells of the loss.
    guest.start_dynamic(&ring(&[], &[Ccw::input(READ, CD | SLI, 4)], &[]));
    peer.send(&block("@ONE TWO"));
    assert_eq!(guest.finish(), Normal.at(1).leaving(192 - 6).storing(&whole[..4]));
    assert_eq!(guest.pcis(), 2);
}

#[test]
#[ignore = "needs Hercules and the module"]
fn damage_is_not_reported_before_the_guest_has_had_time_to_link_the_next_buffer() {
    const WAITED: &str = "no further buffer in time";
    let bad_lrc = [&block("@ABC")[..6], &[0]].concat();
    let units = Units { in_a_buffer: 3, pci: true };
    // The block ends in a buffer's first unit, in its second, and in its last.
    for (answer, size, status) in [
        (&bad_lrc, 9, DATA_CHECK),
        (&block("@A\x18"), 3, EQUIPMENT_CHECK),
        (&bad_lrc, 3, DATA_CHECK),
    ] {
        let (mut peer, mut guest) = Peer::with_2701(&format!("{PATIENT} bufferwait=0"));
        for (buffers, has_waited) in [(2, false), (1, true)] {
            let reads = vec![Ccw::input(READ, CD | SLI, size); 3 * buffers];
            guest.start_dynamic(&units.after(&[], &reads));
            guest.wait_for_pci();
            peer.send(answer);
            assert_eq!(guest.finish().status, status);
            assert_eq!(guest.log().contains(WAITED), has_waited, "units of {size}");
        }
    }
}

#[test]
#[ignore = "needs Hercules and the module"]
fn halt_io_cuts_the_wait_for_a_buffer_short() {
    let awaiting = |first: Ccw| Program::new(&[first, no_buffer()]);
    let halt = |guest: &mut Guest, first: Ccw| {
        guest.start_dynamic(&awaiting(first));
        guest.wait_for_pci();
        guest.halt();
        guest.finish()
    };

    let (mut peer, mut guest) = Peer::with_2701(&format!("{PATIENT} {UNTIL_HALTED}"));
    let outcome = halt(&mut guest, Ccw::output(WRITE, CD | PCI, &framed("ONE TWO")[..5]));
    assert_eq!(outcome, Exception.at(0));
    guest.run(&[Ccw::output(WRITE, SLI, &framed("ONE TWO")[5..])]);
    peer.expect(&block("ONE TWO")).send(&block("@LONG ENOUGH"));

    let outcome = halt(&mut guest, Ccw::input(READ, CD | PCI, 4));
    assert_eq!(outcome, Exception.at(0).storing(&ascii8("\x02@LO")));
    peer.expect_hang_up();
    assert_eq!(guest.run(&btam::write_negative()), Normal.at(0));
    peer.expect(&even(&[EOT; 3]));

    let (daemon, mut guest) = local(UNTIL_HALTED);
    assert_eq!(halt(&mut guest, Ccw::output(WRITE, CD | PCI, &ebcdic("ONE"))), Exception.at(0));
    assert_eq!(daemon.rows(STATION)[0], "ONE");
}
