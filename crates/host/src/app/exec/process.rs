//! One running program, on pipes or on a pseudo-terminal.

#[cfg(unix)]
use std::os::fd::OwnedFd as OwnedPipe;
#[cfg(windows)]
use std::os::windows::io::OwnedHandle as OwnedPipe;
use std::{
    future::pending,
    io,
    process::{ExitStatus, Stdio},
    time::Duration,
};

use ibm2848_code::Model;
use process_wrap::tokio::{ChildWrapper, CommandWrap, KillOnDrop};
use tokio::{
    io::{AsyncRead, AsyncReadExt, AsyncWrite, AsyncWriteExt},
    process::{ChildStdout, Command},
    time::timeout,
};
use tokio_util::sync::CancellationToken;

use crate::app::line_mode::{Event, Events, Input};

pub(super) const NO_TERMINALS: &str = "this system has no pseudo-terminals, which --terminal needs: \
    leave it out, or reach the program through a telnet server with btam bridge";

/// When a program has ended, its children have this long to finish its output.
const GRACE: Duration = Duration::from_millis(500);

pub(super) struct Process {
    tree: Tree,
    input: Box<dyn AsyncWrite + Send + Unpin>,
    output: Box<dyn AsyncRead + Send + Unpin>,
    line_end: &'static str,
}

/// A process and all that it has started. They are killed when this is dropped.
struct Tree {
    /// On Windows its job object holds the others.
    root: Box<dyn ChildWrapper>,
    #[cfg(unix)]
    _session: super::session::Session,
}

impl Tree {
    fn new(root: Box<dyn ChildWrapper>) -> Self {
        Self {
            #[cfg(unix)]
            _session: super::session::Session::led_by(root.id()),
            root,
        }
    }

    /// Waits for the root to end, and then ends the rest once the output is `closed` or overdue.
    async fn wait(mut self, closed: &CancellationToken) -> io::Result<ExitStatus> {
        // The wrapper itself would wait for the children too.
        let status = self.root.inner_mut().wait().await;
        let _ = timeout(GRACE, closed.cancelled()).await;
        status
    }
}

impl Process {
    pub fn on_pipes(mut command: Command) -> io::Result<Self> {
        // One pipe for both keeps output and errors in the order that they were written.
        let (reader, writer) = io::pipe()?;
        let output = ChildStdout::from_std(OwnedPipe::from(reader).into())?;
        command.stdin(Stdio::piped()).stdout(writer.try_clone()?).stderr(writer);
        let mut command = CommandWrap::from(command);
        #[cfg(unix)]
        command.wrap(process_wrap::tokio::ProcessSession);
        #[cfg(windows)]
        command.wrap(process_wrap::tokio::JobObject);
        let mut tree = Tree::new(command.wrap(KillOnDrop).spawn()?);
        let input = tree.root.stdin().take().ok_or(io::ErrorKind::BrokenPipe)?;
        Ok(Self { tree, input: Box::new(input), output: Box::new(output), line_end: "\n" })
    }

    #[cfg(unix)]
    pub fn on_terminal(command: Command, model: Model) -> io::Result<Self> {
        let [rows, columns] =
            [model.rows(), model.columns()].map(|size| size.try_into().unwrap_or(u16::MAX));
        let start = || -> pty_process::Result<Self> {
            let (terminal, program_side) = pty_process::open()?;
            terminal.resize(pty_process::Size::new(rows, columns))?;
            let child = pty_process::Command::from(command).spawn(program_side)?;
            let (output, input) = terminal.into_split();
            let tree = Tree::new(Box::new(child));
            Ok(Self { tree, input: Box::new(input), output: Box::new(output), line_end: "\r" })
        };
        start().map_err(io::Error::other)
    }

    #[cfg(not(unix))]
    pub fn on_terminal(_: Command, _: Model) -> io::Result<Self> {
        Err(io::Error::new(io::ErrorKind::Unsupported, NO_TERMINALS))
    }

    /// Runs until the program has ended and its output has been given, and says how it ended.
    pub async fn run(self, lines: Input, events: Events) -> String {
        let Self { tree, input, mut output, line_end } = self;
        let (killed, closed) = (CancellationToken::new(), CancellationToken::new());
        let waiting = async {
            let status = tree.wait(&closed).await;
            killed.cancel();
            status
        };
        let forwarding = async {
            forward(&mut output, &events, &killed).await;
            closed.cancel();
        };
        let (status, ()) = tokio::select! {
            ended = async { tokio::join!(waiting, forwarding) } => ended,
            never = feed(lines, input, line_end) => match never {},
        };
        let how = match status {
            Ok(status) if status.success() => "THE PROGRAM HAS ENDED".into(),
            Ok(status) => format!("THE PROGRAM ENDED WITH {status}"),
            Err(error) => format!("THE PROGRAM WAS LOST: {error}"),
        };
        format!("{how}\nPRESS ENTER TO START IT AGAIN")
    }
}

/// If the program stops reading, `lines` is closed, which tells the operator.
async fn feed(
    mut lines: Input,
    mut input: impl AsyncWrite + Unpin,
    line_end: &str,
) -> std::convert::Infallible {
    while let Some(line) = lines.recv().await
        && input.write_all(line.replace('\n', line_end).as_bytes()).await.is_ok()
        && input.flush().await.is_ok()
    {}
    drop(lines);
    pending().await
}

/// Gives all the output. A process that has escaped being `killed` may hold it open, so after that
/// a silence ends it too.
async fn forward(mut output: impl AsyncRead + Unpin, events: &Events, killed: &CancellationToken) {
    let mut bytes = [0; 1024];
    loop {
        let silence = async {
            killed.cancelled().await;
            tokio::time::sleep(GRACE).await;
        };
        let read = tokio::select! {
            biased;
            read = output.read(&mut bytes) => read,
            () = silence => return,
        };
        let Ok(count @ 1..) = read else { return };
        if events.send(Event::Output(bytes[..count].to_vec())).await.is_err() {
            return;
        }
    }
}
