//! Appends to a file, a named pipe or a device, and on Unix never waits for a reader.

#[cfg_attr(unix, path = "unix.rs")]
#[cfg_attr(windows, path = "windows.rs")]
mod system;

use std::{
    fs::File,
    io::{self, ErrorKind, Write},
    path::Path,
    sync::Arc,
};

pub use self::system::is_pipe;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Durability {
    /// Wait until the text is on the disk.
    Synced,
    Cached,
}

/// A file is opened for each write, so one that was rotated or removed is begun again, and a
/// thousand printers hold no descriptors.
#[derive(Clone)]
pub struct Output {
    path: Arc<Path>,
    durability: Durability,
    target: Target,
}

/// What the path led to when it was last opened.
#[derive(Clone)]
enum Target {
    Unknown,
    File {
        length: u64,
    },
    /// Held open so that its reader sees no end of file, and so that a later reader gets what the
    /// last one left.
    Pipe {
        _writer: Arc<File>,
    },
    /// Held open, because closing hangs up a serial line and some devices open only once.
    Device(Arc<File>),
}

impl Output {
    pub fn new(path: &Path, durability: Durability) -> Self {
        Self { path: path.into(), durability, target: Target::Unknown }
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The length after the last write. A pipe or a device has none.
    pub fn file_length(&self) -> Option<u64> {
        match self.target {
            Target::File { length } => Some(length),
            Target::Unknown | Target::Pipe { .. } | Target::Device(_) => None,
        }
    }

    /// Says how much of `bytes` was taken. A file takes all of them or fails; a pipe or a device
    /// takes what it has room for. A pipe with no reader fails with [`ErrorKind::BrokenPipe`].
    pub fn append(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if let Target::Device(device) = &self.target {
            // One that has failed may have been unplugged, and is opened afresh next time.
            return system::write_some(device, bytes)
                .inspect_err(|_| self.target = Target::Unknown);
        }
        let file = open(&self.path)?;
        if let Some(old_length) = system::length(&file)? {
            let length = old_length + bytes.len() as u64;
            check_length(length)?;
            self.write_whole(&file, old_length, bytes)?;
            self.target = Target::File { length };
            return Ok(bytes.len());
        }
        let taken = system::write_some(&file, bytes)?;
        self.target = if system::REOPENS_PIPES && is_pipe(&self.path) {
            Target::Pipe { _writer: file.into() }
        } else {
            Target::Device(file.into())
        };
        Ok(taken)
    }

    fn write_whole(&self, mut file: &File, old_length: u64, bytes: &[u8]) -> io::Result<()> {
        let written = file.write_all(bytes).and_then(|()| match self.durability {
            Durability::Synced if !bytes.is_empty() => file.sync_data(),
            _ => Ok(()),
        });
        if written.is_err() && file.metadata()?.len() > old_length {
            // The text will come again, and must not follow a piece of itself.
            system::truncate(file, &self.path, old_length)?;
        }
        written
    }

    /// Fails if a file could not grow by `needed` bytes. A full disk still opens files and takes
    /// empty writes, so this writes to a nameless file beside it.
    pub fn check_room(&self, needed: usize) -> io::Result<()> {
        let Some(length) = self.file_length() else { return Ok(()) };
        check_length(length + needed as u64)?;
        let path = self.path.canonicalize()?;
        let probe = tempfile::tempfile_in(path.parent().unwrap_or(&path));
        match probe.and_then(|mut probe| probe.write_all(&vec![b' '; needed])) {
            Err(error) if is_full(&error) => Err(error),
            // The folder need not be writable for the file to be.
            _ => Ok(()),
        }
    }

    /// Runs `action` on a thread where a slow disk delays no other line.
    pub async fn unblocked<T: Send + 'static>(
        &mut self,
        action: impl FnOnce(&mut Self) -> io::Result<T> + Send + 'static,
    ) -> io::Result<T> {
        let mut output = self.clone();
        let result;
        (result, *self) =
            tokio::task::spawn_blocking(move || (action(&mut output), output)).await?;
        result
    }
}

pub fn is_full(error: &io::Error) -> bool {
    matches!(
        error.kind(),
        ErrorKind::StorageFull | ErrorKind::QuotaExceeded | ErrorKind::FileTooLarge
    )
}

fn open(path: &Path) -> io::Result<File> {
    system::open(path).map_err(|error| {
        if error.kind() != ErrorKind::PermissionDenied && is_pipe(path) {
            io::Error::new(ErrorKind::BrokenPipe, "nothing reads the pipe")
        } else {
            error
        }
    })
}

fn check_length(length: u64) -> io::Result<()> {
    let is_too_long = system::longest_file().is_some_and(|longest| length > longest);
    if is_too_long { Err(ErrorKind::FileTooLarge.into()) } else { Ok(()) }
}
