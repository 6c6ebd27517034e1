//! A name with an IPv4 and an IPv6 address meets the other end, whichever of them that uses.

use std::{
    io::Read,
    net::{IpAddr, Ipv4Addr, Ipv6Addr, TcpListener, TcpStream},
};

use crate::{
    harness::{
        Guest,
        btam::write_negative,
        channel::{INTERVENTION_REQUIRED, Status::Normal},
    },
    peer::{PATIENT, Peer, even},
    support::free_address,
};

const LOOPBACKS: [IpAddr; 2] = [IpAddr::V4(Ipv4Addr::LOCALHOST), IpAddr::V6(Ipv6Addr::LOCALHOST)];
/// Either family first. The second also repeats an address.
const HOSTS: [&str; 2] =
    ["127.0.0.1 both.test\n::1 both.test\n", "::1 both.test\n127.0.0.1 both.test\n::1 both.test\n"];

#[test]
#[ignore = "needs Hercules, the module and nss_wrapper"]
fn every_address_is_dialled() {
    for hosts in HOSTS {
        let port = free_address().port();
        let mut guest = Guest::with_hosts(hosts, &format!("0040 2701 connect=both.test:{port}"));
        for address in LOOPBACKS {
            let mut peer = Peer::listen_at((address, port).into());
            assert_eq!(guest.run(&write_negative()), Normal.at(0), "{address}");
            peer.expect(&even(&[0x04; 3]));
            drop(peer);
            assert_eq!(guest.run(&write_negative()).status, INTERVENTION_REQUIRED);
        }
    }
}

#[test]
#[ignore = "needs Hercules, the module and nss_wrapper"]
fn every_address_takes_a_call() {
    for hosts in HOSTS {
        let port = free_address().port();
        let statement = format!("0040 2701 listen=both.test:{port} {PATIENT}");
        let mut guest = Guest::with_hosts(hosts, &statement);
        for address in LOOPBACKS {
            let mut caller = TcpStream::connect((address, port)).unwrap();
            assert_eq!(guest.run(&write_negative()), Normal.at(0), "{address}");
            let mut received = [0; 3];
            caller.read_exact(&mut received).unwrap();
            assert_eq!(received, [0x84; 3]);
        }
    }
}

#[test]
#[ignore = "needs Hercules, the module and nss_wrapper"]
fn a_name_is_refused_if_another_program_listens_on_one_of_its_addresses() {
    let mut guest = Guest::with_hosts(HOSTS[0], "0040 2701 connect=both.test:1");
    for address in LOOPBACKS {
        let port = free_address().port();
        let _other = TcpListener::bind((address, port)).unwrap();
        let log = guest.command(&format!("attach 0041 2701 listen=both.test:{port}"));
        assert!(log.contains("Address already in use"), "{address}: {log}");
    }
}
