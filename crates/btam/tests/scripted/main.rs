//! The library against scripted 2848s, sound and faulty, on a virtual clock.

mod buffers;
mod everyday;
mod lists;
mod peer;
mod programs;
mod recovery;
mod sockets;
mod strays;
