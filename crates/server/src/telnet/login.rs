//! Asks for the token.

use tokio::time::timeout;
use tracing::{info, warn};

use super::{console::Console, ending::Ending, input::Input, protocol::Signal};
use crate::{hub::Hub, limits};

/// Inputs that follow the token stay with `console`.
pub async fn ask(console: &mut Console, hub: &Hub) -> Result<(), Ending> {
    let tries = async {
        console.connection.send("IBM 2260. This terminal asks for a token.\r\n");
        for _ in 0..limits::TOKEN_TRIES {
            console.connection.send("Token: ");
            let offered = read_line(console).await?;
            console.connection.send("\r\n");
            if hub.access.check_token(offered.trim()).await {
                info!(target: "audit", "signed in over telnet");
                return Ok(());
            }
            warn!("refused a wrong token over telnet");
            console.connection.send("That is not the token.\r\n");
        }
        Err(Ending::WrongToken)
    };
    timeout(limits::TOKEN_TIME, tries).await.unwrap_or(Err(Ending::NoToken))
}

async fn read_line(console: &mut Console) -> Result<String, Ending> {
    let mut line = String::new();
    loop {
        let inputs = console.connection.inputs();
        let end = inputs.iter().position(|input| *input == Input::Return);
        for input in inputs.drain(..end.map_or(inputs.len(), |end| end + 1)) {
            match input {
                Input::Character('\x03' | '\x04' | '\x18') | Input::Signal(Signal::Interrupt) => {
                    return Err(Ending::Left);
                }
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
        if console.connection.has_ended() {
            return Err(Ending::Left);
        }
        console.exchange(true).await;
    }
}
