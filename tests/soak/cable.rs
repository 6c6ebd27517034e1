//! A loopback proxy that behaves as a bad cable does.

use std::{
    io::{Read, Write},
    net::{Shutdown, SocketAddr, TcpListener, TcpStream},
    sync::{
        Arc,
        atomic::{AtomicU64, Ordering},
    },
    thread,
};

use fastrand::Rng;

#[derive(Debug, Clone, Copy)]
pub struct Cable {
    pub seed: u64,
    /// The chance that a character has one bit flipped.
    pub noise: f64,
    /// The chance that a character is lost, if none of its transmission has been.
    pub loss: f64,
    /// The chance that the connection breaks somewhere in a transmission.
    pub drop: f64,
}

#[derive(Debug)]
pub struct Laid {
    pub address: SocketAddr,
    pub drops: Arc<AtomicU64>,
}

impl Cable {
    /// Carries one connection after another to `unit`, for as long as the test program runs.
    pub fn lay(self, unit: SocketAddr) -> Laid {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let laid = Laid { address: listener.local_addr().unwrap(), drops: Arc::default() };
        let drops = laid.drops.clone();
        let (mut outward, mut inward) =
            (Rng::with_seed(2 * self.seed), Rng::with_seed(2 * self.seed + 1));
        thread::spawn(move || {
            for host in listener.incoming().flatten() {
                let Ok(unit) = TcpStream::connect(unit) else { return };
                thread::scope(|scope| {
                    scope.spawn(|| self.carry(&host, &unit, &mut outward, &drops));
                    self.carry(&unit, &host, &mut inward, &drops);
                });
            }
        });
        laid
    }

    fn carry(self, mut from: &TcpStream, mut to: &TcpStream, random: &mut Rng, drops: &AtomicU64) {
        let _ = to.set_nodelay(true);
        let mut bytes = [0; 2048];
        while let Ok(count @ 1..) = from.read(&mut bytes) {
            let mut carried = self.damage(&bytes[..count], random);
            let breaks = random.f64() < self.drop;
            if breaks {
                carried.truncate(random.usize(..=carried.len()));
                drops.fetch_add(1, Ordering::Relaxed);
            }
            if to.write_all(&carried).is_err() || breaks {
                break;
            }
        }
        let _ = (from.shutdown(Shutdown::Both), to.shutdown(Shutdown::Both));
    }

    fn damage(self, bytes: &[u8], random: &mut Rng) -> Vec<u8> {
        let flipped = |byte: &u8| {
            if random.f64() < self.noise { byte ^ (1 << random.u8(..8)) } else { *byte }
        };
        let mut carried: Vec<u8> = bytes.iter().map(flipped).collect();
        if let Some(at) = (0..carried.len()).find(|_| random.f64() < self.loss) {
            carried.remove(at);
        }
        carried
    }
}
