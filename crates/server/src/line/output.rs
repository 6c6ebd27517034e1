//! Appends to a file, a named pipe or a device, and never waits for a reader.

use std::{
    fs::{File, OpenOptions},
    io::{self, ErrorKind, Write},
    path::Path,
    sync::Arc,
};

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
    /// last one left. Opening it again is what tells whether it has a reader.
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
            return write_some(device, bytes).inspect_err(|_| self.target = Target::Unknown);
        }
        let file = open(&self.path)?;
        let metadata = file.metadata()?;
        if metadata.is_file() {
            let length = metadata.len() + bytes.len() as u64;
            check_length(length)?;
            write_whole(&file, metadata.len(), bytes, self.durability)?;
            self.target = Target::File { length };
            return Ok(bytes.len());
        }
        let taken = write_some(&file, bytes)?;
        self.target = if is_pipe(&self.path) {
            Target::Pipe { _writer: file.into() }
        } else {
            Target::Device(file.into())
        };
        Ok(taken)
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
    let mut options = OpenOptions::new();
    #[cfg(unix)]
    {
        use rustix::fs::OFlags;
        let flags = (OFlags::NONBLOCK | OFlags::NOCTTY).bits().cast_signed();
        std::os::unix::fs::OpenOptionsExt::custom_flags(&mut options, flags);
    }
    options.append(true).create(true).open(path).map_err(|error| {
        if error.kind() != ErrorKind::PermissionDenied && is_pipe(path) {
            io::Error::new(ErrorKind::BrokenPipe, "nothing reads the pipe")
        } else {
            error
        }
    })
}

fn write_whole(
    mut file: &File,
    length: u64,
    bytes: &[u8],
    durability: Durability,
) -> io::Result<()> {
    let written = file.write_all(bytes).and_then(|()| match durability {
        Durability::Synced if !bytes.is_empty() => file.sync_data(),
        _ => Ok(()),
    });
    if written.is_err() && file.metadata()?.len() > length {
        // The text will come again, and must not follow a piece of itself.
        file.set_len(length)?;
    }
    written
}

/// Even an empty write reaches the system, which tells whether a device takes anything.
fn write_some(mut stream: &File, bytes: &[u8]) -> io::Result<usize> {
    match stream.write(bytes) {
        Err(error) if matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted) => {
            Ok(0)
        }
        written => written,
    }
}

#[cfg(unix)]
fn is_pipe(path: &Path) -> bool {
    use std::os::unix::fs::FileTypeExt;
    path.metadata().is_ok_and(|metadata| metadata.file_type().is_fifo())
}

#[cfg(not(unix))]
fn is_pipe(_: &Path) -> bool {
    false
}

/// A write beyond the limit that `ulimit -f` sets would end the process.
fn check_length(length: u64) -> io::Result<()> {
    #[cfg(unix)]
    let longest = rustix::process::getrlimit(rustix::process::Resource::Fsize).current;
    #[cfg(not(unix))]
    let longest = None;
    if length > longest.unwrap_or(u64::MAX) { Err(ErrorKind::FileTooLarge.into()) } else { Ok(()) }
}
