//! BTAM's macros as lines of text, for `btam run` and `btam shell`.
//!
//! ```
//! use ibm2848_host::script;
//!
//! assert!(script::parse(b"read ti a0ff\r\nWRITE TA\r\n").is_ok());
//! let refusal = script::parse(b"OPEN\nREAD TX A0FF").unwrap_err();
//! assert!(refusal.to_string().starts_with("line 2, column 6"));
//! ```

mod help;
mod interpreter;
mod parser;
mod report;
mod statement;
mod words;

use std::path::Path;

use tokio_util::sync::CancellationToken;

pub(crate) use self::{
    help::completions,
    interpreter::{Flow, Interpreter},
    parser::Parser,
};
use self::{statement::Statement, words::Mistake};
use crate::{
    Connection, Error,
    console::{name_of, note, read_file, say},
};

/// Why a script cannot be run.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ScriptError {
    /// The file is not text.
    #[error(transparent)]
    Encoding(#[from] ibm2848_code::text::DecodeError),
    /// A line is not a statement.
    #[error("line {line}, column {column}: {problem}")]
    Statement {
        /// The line, from 1.
        line: usize,
        /// The column, from 1.
        column: usize,
        /// What is wrong there.
        problem: String,
    },
}

/// Statements that have been checked, each with the number of its line.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Script(Vec<(usize, Statement)>);

/// Reads a script, however it was saved. It does no I/O, and no input makes it panic.
pub fn parse(bytes: &[u8]) -> Result<Script, ScriptError> {
    let text = ibm2848_code::text::decode(bytes)?;
    let mut parser = Parser::default();
    let mut statements = Vec::new();
    for (written, line) in text.lines().zip(1..) {
        let parsed = parser.parse(written).map_err(|Mistake { column, problem }| {
            ScriptError::Statement { line, column, problem }
        })?;
        statements.extend(parsed.map(|statement| (line, statement)));
    }
    Ok(Script(statements))
}

/// How a script is run.
#[derive(Debug, Clone, Copy, Default)]
pub struct Options {
    /// Show the bytes on the line from the start, as after `TRACE ON`.
    pub trace: bool,
    /// Go on after a statement has failed.
    pub keep_going: bool,
}

/// Runs the script in `path`, and shows each statement with its result. Nothing is sent unless the
/// whole script can be read.
pub async fn run(
    connection: &Connection,
    path: &Path,
    options: Options,
    stop: &CancellationToken,
) -> Result<(), Error> {
    let name = name_of(path);
    let Script(statements) =
        parse(&read_file(path)?).map_err(|error| Error::Script { name: name.clone(), error })?;
    let mut interpreter = Interpreter::new(connection, options.trace);
    let work = async {
        let mut failures = 0;
        for (line, statement) in &statements {
            say(statement)?;
            match interpreter.execute(statement, stop.cancelled()).await {
                Ok(Flow::Quit) => break,
                Ok(Flow::Continue) => {}
                Err(Error::Failed(why)) if options.keep_going => {
                    note(format_args!("{name}: line {line}: {why}"));
                    failures += 1;
                }
                Err(Error::Failed(why)) => {
                    return Err(Error::Failed(format!("{name}: line {line}: {why}")));
                }
                Err(error) => return Err(error),
            }
            if stop.is_cancelled() {
                return Err(Error::Failed(format!("{name}: interrupted at line {line}")));
            }
        }
        match failures {
            0 => Ok(()),
            _ => Err(Error::Failed(format!(
                "{name}: {failures} of {} statements failed",
                statements.len()
            ))),
        }
    };
    // Unlike a listing, a script that is cut short has left work undone.
    let result = work.await.map_err(|error| match error {
        Error::Output(error) => Error::Failed(format!("{name}: cannot write the output: {error}")),
        other => other,
    });
    result.and(interpreter.close().await)
}
