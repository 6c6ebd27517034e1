//! Where a console's lines come from, and where its entries go.

/// An operating system, as its typewriter console sees it.
pub trait System {
    /// Waits for what it does next. This is often cancelled, and must lose nothing then.
    fn next(&mut self) -> impl Future<Output = Event> + Send;

    /// Takes a command or a reply, which may be empty, or tells the operator why not.
    fn enter(&mut self, line: &str) -> Result<(), String>;
}

/// What a [`System`] does.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event {
    /// It has written a line. `*01 TEXT` awaits a reply, until `IEE600I REPLY TO 01 IS` comes.
    Message(String),
    /// It has written so much of a line, such as a prompt. An entry or a notice ends that line.
    Unfinished(String),
    /// Something has happened to the system itself, and the operator should know.
    Notice(String),
}
