//! Files, named pipes and devices, as Unix has them.

use std::{
    fs::File,
    io::{self, ErrorKind, Write},
    os::unix::fs::{FileTypeExt, OpenOptionsExt},
    path::Path,
};

use rustix::{
    fs::OFlags,
    process::{Resource, getrlimit},
};

pub fn open(path: &Path) -> io::Result<File> {
    let flags = (OFlags::NONBLOCK | OFlags::NOCTTY).bits().cast_signed();
    File::options().append(true).create(true).custom_flags(flags).open(path)
}

pub fn is_pipe(path: &Path) -> bool {
    path.metadata().is_ok_and(|metadata| metadata.file_type().is_fifo())
}

/// Opening a pipe again is what tells whether it has a reader.
pub const REOPENS_PIPES: bool = true;

/// A pipe or a device has none.
pub fn length(file: &File) -> io::Result<Option<u64>> {
    file.metadata().map(|metadata| metadata.is_file().then_some(metadata.len()))
}

/// A write beyond the limit that `ulimit -f` sets would end the process.
pub fn longest_file() -> Option<u64> {
    getrlimit(Resource::Fsize).current
}

pub fn truncate(file: &File, _: &Path, length: u64) -> io::Result<()> {
    file.set_len(length)
}

/// Even an empty write reaches the system, which tells whether a device takes anything.
pub fn write_some(mut stream: &File, bytes: &[u8]) -> io::Result<usize> {
    match stream.write(bytes) {
        Err(error) if matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted) => {
            Ok(0)
        }
        written => written,
    }
}
