//! On Hyperion the module fetches a write's data itself. Both versions must then behave alike.

use crate::{
    harness::{
        btam::{ETX, STX, ascii8},
        channel::{Status::*, *},
        program::word,
        tcam::framed,
    },
    peer::{PATIENT, Peer, block, even},
};

const BLOCK: usize = 2048;

#[test]
#[ignore = "needs Hercules and the module"]
fn each_pci_comes_once_wherever_its_ccw_stands() {
    let (mut peer, mut guest) = Peer::with_2701(PATIENT);
    let write = |flags, text| Ccw::output(WRITE, flags, &ascii8(text));
    let program = [
        write(CD | PCI, "A"),
        write(CC | PCI, "B"),
        write(CC | PCI, "C"),
        Ccw::tic(address_of(4)),
        write(CD | PCI, "D"),
        write(CC, "E"),
        Ccw::input(READ, PCI, 1),
    ];
    guest.start(&program);
    peer.expect(&even(b"ABCDE")).send(&[0x06]);
    assert_eq!((guest.finish(), guest.pcis()), (Normal.at(6).storing(&[0x06]), 5));

    guest.start(&program[6..]);
    peer.send(&[0x06]);
    assert_eq!((guest.finish(), guest.pcis()), (Normal.at(0).storing(&[0x06]), 1));
}

#[test]
#[ignore = "needs Hercules and the module"]
fn a_data_chain_may_begin_anywhere_in_a_long_program() {
    let (mut peer, mut guest) = Peer::with_2701(PATIENT);
    // Hyperion refuses command retry at the 255th call of a device.
    for before in 251..258 {
        let mut program = vec![Ccw::output(WRITE, CC, &ascii8("A")); before];
        program.extend(
            [(CD | PCI, "B"), (0, "C")]
                .map(|(flags, text)| Ccw::output(WRITE, flags, &ascii8(text))),
        );
        assert_eq!((guest.run(&program), guest.pcis()), (Normal.at(before + 1), 1));
        peer.expect(&even(format!("{}BC", "A".repeat(before)).as_bytes()));
    }
}

#[test]
#[ignore = "needs Hercules and the module"]
fn a_write_follows_indirect_data_addresses() {
    let (mut peer, mut guest) = Peer::with_2701(PATIENT);
    let text: String = ('A'..='Z').cycle().take(BLOCK + 20).collect();
    let data = framed(&text);
    let parts =
        [(0x30000 - 5, &data[..5]), (0x10000, &data[5..][..BLOCK]), (0x20000, &data[5 + BLOCK..])];
    for (address, part) in parts {
        guest.store(address, part);
    }
    // The list itself crosses into another block.
    let list = 0x8000 - 4;
    guest.store(list, &parts.map(|(address, _)| word(address)).concat());
    let write = Ccw::input(WRITE, IDA, data.len().try_into().unwrap()).at(list);
    assert_eq!(guest.run(&[write]), Normal.at(0));
    peer.expect(&block(&text));
}

#[test]
#[ignore = "needs Hercules and the module"]
fn a_write_sends_nothing_from_storage_that_it_may_not_fetch() {
    const SECRET: usize = 0x10000;
    let (mut peer, mut guest) = Peer::with_2701(PATIENT);
    guest.store(SECRET, &ascii8("SECRET"));
    guest.store(0x8000, &word(0xFF_F000));
    guest.protect(SECRET);
    for (flags, address, check) in
        [(0, SECRET, PROTECTION_CHECK), (0, 0xFF_F000, PROGRAM_CHECK), (IDA, 0x8000, PROGRAM_CHECK)]
    {
        let bad = Ccw::input(WRITE, flags | SLI, 6).at(address);
        let outcome = guest.run(std::slice::from_ref(&bad));
        assert_eq!((outcome.ccw, outcome.channel_check), (0, check), "{address:X}");

        let outcome = guest.run(&[Ccw::output(WRITE, CD, &[STX]), bad]);
        assert_eq!((outcome.ccw, outcome.channel_check), (1, check), "{address:X}");
        assert_eq!(guest.run(&[Ccw::output(WRITE, 0, &[ETX])]), Normal.at(0));
        peer.expect(&block(""));
    }
}

#[test]
#[ignore = "needs Hercules and the module"]
fn outside_system_370_mode_the_log_warns_of_hyperions_prefetching() {
    let (mut peer, mut guest) = Peer::with_2701("bufferwait=0");
    guest.run_in_esa_mode("tests/hercules/harness/esa.asm");
    peer.expect(&block("AB"));
    if guest.is_hyperion() {
        guest.wait_for_log("have the guest use one buffer for each write");
    }
}
