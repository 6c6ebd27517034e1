//! One running program, on pipes or on a pseudo-terminal.

#[cfg(unix)]
use std::os::fd::OwnedFd as Owned;
#[cfg(windows)]
use std::os::windows::io::OwnedHandle as Owned;
use std::{
    future::pending,
    io,
    process::{ExitStatus, Stdio},
    time::Duration,
};

use ibm2848_code::Model;
use process_wrap::tokio::{CommandWrap, KillOnDrop};
use tokio::{
    io::{AsyncRead, AsyncReadExt, AsyncWrite, AsyncWriteExt, copy, sink},
    process::{ChildStdout, Command},
    time::timeout,
};

use super::tree::Tree;
use crate::app::line_mode::{Event, Events, Input};

pub(super) const NO_TERMINALS: &str = "this system has no pseudo-terminals, which --terminal needs: \
    leave it out, or reach the program through a telnet server with btam bridge";

/// When a program has ended, its children have this long to finish its output.
const GRACE: Duration = Duration::from_millis(500);

/// When the display has hung up, the program and its children have this long to save and end.
const HANGING_UP: Duration = Duration::from_secs(2);

pub(super) struct Process {
    tree: Tree,
    input: Box<dyn AsyncWrite + Send + Unpin>,
    output: Box<dyn AsyncRead + Send + Unpin>,
    /// The program's side of its terminal, if it has one. Were this not held, our side would take a
    /// program that closes the terminal to open it again, as agetty and login do, to have gone.
    terminal: Option<Owned>,
}

impl Process {
    pub fn on_pipes(mut command: Command) -> io::Result<Self> {
        // One pipe for both keeps output and errors in the order that they were written.
        let (reader, writer) = io::pipe()?;
        let output = ChildStdout::from_std(Owned::from(reader).into())?;
        command.stdin(Stdio::piped()).stdout(writer.try_clone()?).stderr(writer);
        let mut command = CommandWrap::from(command);
        #[cfg(unix)]
        command.wrap(process_wrap::tokio::ProcessSession);
        #[cfg(windows)]
        command.wrap(process_wrap::tokio::JobObject);
        let mut child = command.wrap(KillOnDrop).spawn()?;
        let input = child.stdin().take().ok_or(io::ErrorKind::BrokenPipe)?;
        let tree = Tree::new(child);
        Ok(Self { tree, input: Box::new(input), output: Box::new(output), terminal: None })
    }

    #[cfg(unix)]
    pub fn on_terminal(command: Command, model: Model) -> io::Result<Self> {
        let [rows, columns] =
            [model.rows(), model.columns()].map(|size| size.try_into().unwrap_or(u16::MAX));
        let start = || -> pty_process::Result<Self> {
            let (terminal, program_side) = pty_process::open()?;
            terminal.resize(pty_process::Size::new(rows, columns))?;
            let held = Some(std::os::fd::AsFd::as_fd(&program_side).try_clone_to_owned()?);
            let child = pty_process::Command::from(command).spawn(program_side)?;
            let (output, input) = terminal.into_split();
            let tree = Tree::new(Box::new(child));
            Ok(Self { tree, input: Box::new(input), output: Box::new(output), terminal: held })
        };
        start().map_err(io::Error::other)
    }

    #[cfg(not(unix))]
    pub fn on_terminal(_: Command, _: Model) -> io::Result<Self> {
        Err(io::Error::new(io::ErrorKind::Unsupported, NO_TERMINALS))
    }

    /// Runs until the program has ended and its output has been given, or the display hangs up.
    /// Says how it ended.
    pub async fn run(mut self, lines: Input, events: Events) -> String {
        let line_end = if self.terminal.is_some() { "\r" } else { "\n" };
        // Either direction may close while the program runs on.
        let conversing = async {
            let output = forward(&mut self.output, &events, Duration::MAX);
            tokio::join!(output, feed(lines, &mut self.input, line_end));
            pending().await
        };
        let status = tokio::select! {
            biased;
            () = events.closed() => None,
            status = self.tree.wait_for_root() => Some(status),
            never = conversing => never,
        };
        let Some(status) = status else {
            self.hang_up().await;
            return "THE PROGRAM WAS HUNG UP".into();
        };
        self.finish(&events).await;
        format!("{}\nPRESS ENTER TO START IT AGAIN", in_words(status))
    }

    /// Kills the children of a program that has ended, and gives the rest of the output.
    async fn finish(self, events: &Events) {
        let Self { tree, mut output, terminal, .. } = self;
        drop(terminal);
        let _ = timeout(GRACE, forward(&mut output, events, Duration::MAX)).await;
        drop(tree);
        // A process that has escaped being killed may hold the output open.
        forward(&mut output, events, GRACE).await;
    }

    /// Does what a dropped line does, and kills whatever outlasts that.
    async fn hang_up(self) {
        let Self { mut tree, input, output, terminal } = self;
        #[cfg(unix)]
        tree.hang_up();
        // A terminal is closed, which reaches programs that we may not signal. An output pipe stays
        // open, or a program that says goodbye would die of SIGPIPE before it had saved.
        let pipe = terminal.is_none().then_some(output);
        drop((input, terminal));
        let discarding = async { copy(&mut pipe?, &mut sink()).await.ok() };
        let _ = timeout(HANGING_UP, async { tokio::join!(tree.wait_for_all(), discarding) }).await;
    }
}

fn in_words(status: io::Result<ExitStatus>) -> String {
    match status {
        Ok(status) if status.success() => "THE PROGRAM HAS ENDED".into(),
        Ok(status) => format!("THE PROGRAM ENDED WITH {status}"),
        Err(error) => format!("THE PROGRAM WAS LOST: {error}"),
    }
}

/// If the program stops reading, `lines` is closed, which tells the operator.
async fn feed(mut lines: Input, mut input: impl AsyncWrite + Unpin, line_end: &str) {
    while let Some(line) = lines.recv().await
        && input.write_all(line.replace('\n', line_end).as_bytes()).await.is_ok()
        && input.flush().await.is_ok()
    {}
}

/// Gives the output until it ends, or is silent for `patience`. It reads only when there is room
/// for what it reads, so nothing is lost if it is dropped.
async fn forward(mut output: impl AsyncRead + Unpin, events: &Events, patience: Duration) {
    let mut bytes = [0; 1024];
    while let Ok(room) = events.reserve().await
        && let Ok(Ok(count @ 1..)) = timeout(patience, output.read(&mut bytes)).await
    {
        room.send(Event::Output(bytes[..count].to_vec()));
    }
}
