//! `btam shell`: the macros one at a time, with history and completion.

use std::{
    env,
    io::{self, IsTerminal},
    path::PathBuf,
};

use rustyline::{
    CompletionType, Config, Context, Editor, Helper, Highlighter, Hinter, Validator,
    completion::Completer, error::ReadlineError, history::DefaultHistory,
};

use crate::{
    Connection, Error,
    console::{note, say},
    script::{Flow, Interpreter, Parser, Statement, completions},
};

const WELCOME: &str =
    "BTAM shell. Try READ TI A0FF, or WRITE TS A0A0 HELLO. HELP lists the macros.";

#[derive(Helper, Highlighter, Hinter, Validator)]
struct Vocabulary {
    lists: Vec<String>,
}

impl Completer for Vocabulary {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        at: usize,
        _: &Context<'_>,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let typed = line[..at].rsplit([' ', ',']).next().unwrap_or_default();
        let start = at - typed.len();
        let before: Vec<&str> =
            line[..start].split([' ', ',']).filter(|word| !word.is_empty()).collect();
        let takes_list = match before[..] {
            [verb] => verb.eq_ignore_ascii_case("CHGNTRY"),
            [verb, _] => ["READ", "WRITE"].iter().any(|known| verb.eq_ignore_ascii_case(known)),
            _ => false,
        };
        let known = if takes_list {
            self.lists.iter().map(String::as_str).collect()
        } else {
            completions(&before)
        };
        let typed = typed.to_ascii_uppercase();
        let fitting = known.into_iter().filter(|word| word.starts_with(&typed));
        let spaced =
            |word: &str| if word.ends_with('=') { word.into() } else { format!("{word} ") };
        Ok((start, fitting.map(spaced).collect()))
    }
}

/// Carries out statements as they are typed, until QUIT or Ctrl-D. It goes on after any failure. If
/// the statements do not come from a terminal, a failure shows in the result.
pub async fn shell(connection: &Connection, trace: bool) -> Result<(), Error> {
    let at_terminal = io::stdin().is_terminal();
    let mut interpreter = Interpreter::new(connection, trace);
    let conversation = converse(&mut interpreter, at_terminal).await;
    interpreter.close().await?;
    match conversation? {
        failures @ 1.. if !at_terminal => {
            Err(Error::Failed(format!("{failures} of the statements failed")))
        }
        _ => Ok(()),
    }
}

/// Gives the number of statements that failed.
async fn converse(interpreter: &mut Interpreter<'_>, at_terminal: bool) -> Result<usize, Error> {
    let unusable =
        |error: &dyn std::error::Error| Error::Failed(format!("cannot read the input: {error}"));
    let config =
        Config::builder().auto_add_history(true).completion_type(CompletionType::List).build();
    let mut editor: Editor<Vocabulary, DefaultHistory> =
        Editor::with_config(config).map_err(|error| unusable(&error))?;
    let mut history = history_file().filter(|_| at_terminal);
    if let Some(file) = &history {
        // There is none the first time.
        let _ = editor.load_history(file);
    }
    let mut parser = Parser::default();
    let mut failures = 0;
    // An operation that ended in error counts as a failure until an EXPECT takes that over.
    let mut awaits_judgement = false;
    if at_terminal {
        say(WELCOME)?;
    }
    loop {
        editor.set_helper(Some(Vocabulary {
            lists: parser.list_names().map(String::from).collect(),
        }));
        // On a thread of its own, so that a NOWAIT poll goes on while the user thinks.
        let reading = tokio::task::spawn_blocking(move || (editor.readline("btam> "), editor));
        let typed;
        (typed, editor) = reading.await.map_err(|error| unusable(&error))?;
        let line = match typed {
            Ok(line) => line,
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => return Ok(failures),
            Err(error) => return Err(unusable(&error)),
        };
        if let Some(Err(error)) = history.as_ref().map(|file| editor.append_history(file)) {
            note(format_args!("the history is not being saved: {error}"));
            history = None;
        }
        // A paste can hold several lines.
        for written in line.trim_start_matches('\u{FEFF}').split(['\r', '\n']) {
            let outcome = match parser.parse(written) {
                Ok(Some(statement)) => {
                    if statement.judges_ending() || matches!(statement, Statement::Operation(_)) {
                        let was_waiting = std::mem::take(&mut awaits_judgement);
                        failures -= usize::from(was_waiting && statement.judges_ending());
                    }
                    interpreter.execute(&statement, interrupted(at_terminal)).await
                }
                Ok(None) => continue,
                Err(mistake) => Err(Error::Failed(mistake.to_string())),
            };
            match outcome {
                Ok(Flow::Continue) => {}
                Ok(Flow::EndedInError(error)) => {
                    note(error);
                    (failures, awaits_judgement) = (failures + 1, true);
                    break;
                }
                Ok(Flow::Quit) => return Ok(failures),
                Err(error @ Error::Output(_)) => return Err(error),
                Err(error) => {
                    note(error);
                    failures += 1;
                    break;
                }
            }
        }
    }
}

/// Away from a terminal, Ctrl-C keeps its usual effect.
async fn interrupted(at_terminal: bool) {
    if !at_terminal || tokio::signal::ctrl_c().await.is_err() {
        std::future::pending::<()>().await;
    }
}

fn history_file() -> Option<PathBuf> {
    let named = env::var_os("BTAM_HISTORY").map(PathBuf::from);
    named.or_else(|| Some(env::home_dir()?.join(".btam_history"))).filter(|file| file != "")
}
