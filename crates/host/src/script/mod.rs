//! BTAM's macros as lines of text, for `btam run` and `btam shell`.
//!
//! ```
//! use ibm2848_host::script;
//!
//! assert!(script::parse(b"read ti a0ff\r\nWRITE TA\r\n").is_ok());
//! let refusal = script::parse(b"OPEN\nREAD TX A0FF").unwrap_err();
//! assert!(refusal.to_string().starts_with("line 2, column 6"));
//! ```

mod expectation;
mod help;
mod interpreter;
mod parser;
mod report;
mod statement;
mod words;

use std::path::Path;

use tokio_util::sync::CancellationToken;

use self::words::Mistake;
pub(crate) use self::{
    help::completions,
    interpreter::{Flow, Interpreter},
    parser::Parser,
    statement::Statement,
};
pub use crate::error::ScriptError;
use crate::{
    Connection, Error,
    console::{name_of, note, read_file, say},
};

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
        for (index, (line, statement)) in statements.iter().enumerate() {
            say(statement)?;
            let failure = match interpreter.execute(statement, stop.cancelled()).await {
                Ok(Flow::Quit) => break,
                Ok(Flow::Continue) => None,
                Ok(Flow::EndedInError(_)) if is_ending_judged(&statements[index + 1..]) => None,
                Ok(Flow::EndedInError(error)) => Some(error.to_string()),
                Err(Error::Failed(why)) => Some(why),
                Err(error) => return Err(error),
            };
            if let Some(why) = failure.map(|why| format!("{name}: line {line}: {why}")) {
                if !options.keep_going {
                    return Err(Error::Failed(why));
                }
                note(why);
                failures += 1;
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

/// Whether a statement before the next operation says how the last one should have ended.
fn is_ending_judged(following: &[(usize, Statement)]) -> bool {
    let statements = following.iter().map(|(_, statement)| statement);
    let is_end = |next: &&Statement| {
        matches!(next, Statement::Operation(_) | Statement::Twait | Statement::Quit)
    };
    statements.take_while(|next| !is_end(next)).any(Statement::judges_ending)
}
