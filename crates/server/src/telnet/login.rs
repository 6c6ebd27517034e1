//! Asks for the token.

use std::time::Duration;

use tokio::time::{sleep, timeout};
use tracing::warn;

use super::{Ending, client::Client, terminal::Input};
use crate::{config::Token, limits};

/// Makes guessing slow.
const AFTER_WRONG_TOKEN: Duration = Duration::from_millis(500);

/// Inputs that follow the token stay with `client`.
pub async fn ask(client: &mut Client, token: &Token) -> Result<(), Ending> {
    let tries = async {
        client.send("IBM 2260. This terminal asks for a token.\r\n");
        for _ in 0..limits::TOKEN_TRIES {
            client.send("Token: ");
            let offered = read_line(client).await?;
            client.send("\r\n");
            if token.matches(offered.trim().as_bytes()) {
                return Ok(());
            }
            warn!("refused a wrong token over telnet");
            sleep(AFTER_WRONG_TOKEN).await;
            client.send("That is not the token.\r\n");
        }
        Err(Ending::WrongToken)
    };
    timeout(limits::TOKEN_TIME, tries).await.unwrap_or(Err(Ending::NoToken))
}

async fn read_line(client: &mut Client) -> Result<String, Ending> {
    let mut line = String::new();
    loop {
        let inputs = client.inputs();
        let end = inputs.iter().position(|input| *input == Input::Return);
        let taken = inputs.extract_if(..end.map_or(inputs.len(), |end| end + 1), |input| {
            !matches!(input, Input::CursorInColumn(_))
        });
        for input in taken {
            match input {
                Input::Character('\x03' | '\x04' | '\x18') => return Err(Ending::Left),
                Input::Character('\x08' | '\x7f') => drop(line.pop()),
                Input::Character('\x15') => line.clear(),
                _ if line.len() > limits::TOKEN_FILE => {}
                Input::Character(typed) => line.push(typed),
                Input::Paste(pasted) => line.push_str(&pasted),
                _ => {}
            }
        }
        if end.is_some() {
            return Ok(line);
        }
        // The session wants the first answer to its probe, and no more.
        inputs.truncate(1);
        if client.has_ended() {
            return Err(Ending::Left);
        }
        client.exchange(true).await;
    }
}
