//! Files, named pipes and devices, as Windows has them. A write waits until it is taken.

use std::{
    fs::File,
    io::{self, Write},
    path::Path,
};

/// A pipe or a device cannot be created, and takes nothing from a handle that only appends.
pub fn open(path: &Path) -> io::Result<File> {
    // A device such as `\\.\LPT1` has no file name, whereas `\\.\C:\paper.txt` is a file.
    let is_file = path.file_name().is_some() && !is_pipe(path);
    File::options().write(true).append(is_file).create(is_file).open(path)
}

pub fn is_pipe(path: &Path) -> bool {
    path.to_string_lossy().to_ascii_lowercase().starts_with(r"\\.\pipe\")
}

/// Each opening of a pipe is a new connection to its reader.
pub const REOPENS_PIPES: bool = false;

/// A pipe or a device has none. Its metadata would fail, or call it a file.
pub fn length(file: &File) -> io::Result<Option<u64>> {
    let is_on_disk = winapi_util::file::typ(file)?.is_disk();
    is_on_disk.then(|| Ok(file.metadata()?.len())).transpose()
}

pub fn longest_file() -> Option<u64> {
    None
}

/// A handle that appends has no right to shorten its file.
pub fn truncate(_: &File, path: &Path, length: u64) -> io::Result<()> {
    File::options().write(true).open(path)?.set_len(length)
}

/// A pipe's reader would take an empty write for the end.
pub fn write_some(mut stream: &File, bytes: &[u8]) -> io::Result<usize> {
    if bytes.is_empty() { Ok(0) } else { stream.write(bytes) }
}
