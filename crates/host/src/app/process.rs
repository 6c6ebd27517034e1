//! One running program, with its input and output as channels.

use std::{
    io::{self, Read},
    process::Stdio,
    thread,
};

use ibm2848_code::{Model, Station, Text};
use tokio::{
    io::AsyncWriteExt,
    process::{Child, Command},
    sync::mpsc,
};
use tokio_util::task::AbortOnDropHandle;

use super::Program;

/// How many messages wait for a program whose standard input is full.
const WAITING_MESSAGES: usize = 64;

/// What a process does.
#[derive(Debug)]
pub(super) enum Event {
    Output(Vec<u8>),
    /// It has ended, as the text says, and all its output has been given.
    Ended(String),
}

/// It is killed when this is dropped.
#[derive(Debug)]
pub(super) struct Process {
    child: Child,
    input: mpsc::Sender<String>,
    output: mpsc::Receiver<Vec<u8>>,
    _feeder: AbortOnDropHandle<()>,
}

impl Process {
    /// Runs the program directly. No shell sees its arguments or its input.
    pub fn start(program: &Program, station: Station, model: Model) -> io::Result<Self> {
        // One pipe for both keeps output and errors in the order that they were written.
        let (pipe, writer) = io::pipe()?;
        let mut child = Command::new(&program.name)
            .args(&program.arguments)
            .env("BTAM_STATION", station.to_string())
            .env("LINES", model.rows().to_string())
            .env("COLUMNS", model.columns().to_string())
            .env("TERM", "dumb")
            .stdin(Stdio::piped())
            .stdout(writer.try_clone()?)
            .stderr(writer)
            .kill_on_drop(true)
            .spawn()?;
        let mut stdin = child.stdin.take().ok_or(io::ErrorKind::BrokenPipe)?;

        let (input, mut lines) = mpsc::channel::<String>(WAITING_MESSAGES);
        let (written, output) = mpsc::channel(1);
        thread::Builder::new().spawn(move || forward(pipe, &written))?;
        let feeder = tokio::spawn(async move {
            while let Some(line) = lines.recv().await
                && stdin.write_all(line.as_bytes()).await.is_ok()
            {}
        });
        Ok(Self { child, input, output, _feeder: AbortOnDropHandle::new(feeder) })
    }

    /// Gives it a message as a line. False if it has stopped reading.
    pub fn feed(&self, message: &Text) -> bool {
        self.input.try_send(format!("{message}\n")).is_ok()
    }

    /// It is safe to cancel.
    pub async fn next_event(&mut self) -> Event {
        match self.output.recv().await {
            Some(bytes) => Event::Output(bytes),
            None => Event::Ended(match self.child.wait().await {
                Ok(status) if status.success() => "THE PROGRAM HAS ENDED".into(),
                Ok(status) => format!("THE PROGRAM ENDED WITH {status}"),
                Err(error) => format!("THE PROGRAM WAS LOST: {error}"),
            }),
        }
    }
}

fn forward(mut pipe: impl Read, output: &mpsc::Sender<Vec<u8>>) {
    let mut bytes = [0; 1024];
    while let Ok(count @ 1..) = pipe.read(&mut bytes)
        && output.blocking_send(bytes[..count].to_vec()).is_ok()
    {}
}
