//! Which of a terminal's keys stands for which of the station's.
//!
//! The control keys are ones that neither a terminal driver, telnet, tmux nor screen keeps for itself.

use super::terminal::Input;
use crate::{
    operator::Notice,
    station::{Family, Key, Stroke},
    telnet::protocol::Signal,
};

/// The longest name of a key is `backspace`.
const LONGEST_NAME: usize = 9;

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Action {
    Stroke(Stroke),
    /// Only a notice comes of it.
    Tell(String),
    NextDisplay,
    SwitchSymbols,
    Redraw,
    SignIn,
    Leave,
}

#[derive(Debug, Default)]
pub struct Bindings {
    /// What has come since a `{`, which no station has and which so can begin the name of a key.
    name: Option<String>,
    /// Whether the next Return is only what makes netcat send the key before it.
    return_only_sends: bool,
}

impl Bindings {
    pub fn unfinished_name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// Nothing has come for a while, so the next Return was not on one line with the last key.
    pub fn pause(&mut self) {
        self.return_only_sends = false;
    }

    pub fn feed(
        &mut self,
        input: Input,
        family: &dyn Family,
        server_echoes: bool,
        actions: &mut Vec<Action>,
    ) {
        let return_only_sends = std::mem::take(&mut self.return_only_sends);
        match (self.name.take(), input) {
            (Some(name), Input::Character('}')) => {
                let action = named(&name, family);
                self.return_only_sends =
                    !matches!(action, Action::Stroke(Stroke::Key(Key::Character(_))));
                actions.push(action);
            }
            (Some(mut name), Input::Character(letter)) if goes_on(&name, letter) => {
                name.push(letter);
                self.name = Some(name);
            }
            (Some(mut name), Input::Character('\x08' | '\x7f')) => {
                self.name = name.pop().map(|_| name);
            }
            (Some(name), input) => {
                for typed in ['{'].into_iter().chain(name.chars()) {
                    actions.extend(keys(&typed.to_string(), family));
                }
                self.feed(input, family, server_echoes, actions);
            }
            (None, Input::Character('{')) => self.name = Some(String::new()),
            (None, Input::Return) if return_only_sends => {}
            (None, input) => match function(&input, family) {
                Some(function) => {
                    actions.extend(function);
                    self.return_only_sends = !server_echoes;
                }
                None => actions.extend(ordinary(input, family)),
            },
        }
    }
}

/// A name is letters, and may end in a number.
fn goes_on(name: &str, next: char) -> bool {
    let fits = next.is_ascii_alphabetic() || (next.is_ascii_digit() && !name.is_empty());
    fits && name.len() < LONGEST_NAME
}

fn function(input: &Input, family: &dyn Family) -> Option<Vec<Action>> {
    let map = family.key_map();
    let control = match *input {
        Input::Character(control @ '\x01'..='\x1a') => char::from(control as u8 + b'@'),
        Input::Function(number) => {
            return Some(keys(map.function.get(usize::from(number) - 1)?, family));
        }
        _ => return None,
    };
    Some(match control {
        'F' => vec![Action::NextDisplay],
        'K' => vec![Action::SwitchSymbols],
        'L' => vec![Action::Redraw],
        'X' => vec![Action::Leave],
        _ => keys(map.control.iter().find(|(letter, _)| *letter == control)?.1, family),
    })
}

fn ordinary(input: Input, family: &dyn Family) -> Vec<Action> {
    let tell = |notice: &str| Action::Tell(notice.to_owned());
    let how_to_leave = || tell("No such key. ^X leaves.");
    match input {
        Input::Character('\x08' | '\x7f') | Input::Left => keys("{backspace}", family),
        Input::Character('\x03' | '\x04') => vec![how_to_leave()],
        // Few keyboards have the not sign.
        Input::Character('^' | '~') => keys("¬", family),
        Input::Character(character) => keys(&character.to_string(), family),
        Input::Return => keys("{enter}", family),
        Input::Up => vec![named("up", family)],
        Input::Down => vec![named("down", family)],
        Input::Right => keys("{right}", family),
        Input::Delete => keys(" {backspace}", family),
        Input::Function(_) | Input::OtherKey => vec![tell("No such key.")],
        Input::Paste(text) => vec![Action::Stroke(family.paste(&text).into())],
        Input::PasteTooLong => vec![Action::Tell(Notice::PasteTooLong.to_string())],
        Input::Signal(Signal::Interrupt) => vec![Action::Redraw, how_to_leave()],
        Input::Signal(Signal::AbortOutput) => vec![Action::Redraw],
        Input::Signal(Signal::AreYouThere) => vec![tell("Yes, the 2848 is here.")],
        Input::CursorInColumn(_) => Vec::new(),
    }
}

fn keys(written: &str, family: &dyn Family) -> Vec<Action> {
    match family.keys(written) {
        Ok(keys) => keys.into_iter().map(|key| Action::Stroke(Stroke::Key(key))).collect(),
        Err(error) => vec![Action::Tell(Notice::from(error).to_string())],
    }
}

fn named(name: &str, family: &dyn Family) -> Action {
    match name.to_ascii_lowercase().as_str() {
        "next" => Action::NextDisplay,
        "symbols" => Action::SwitchSymbols,
        "staff" => Action::SignIn,
        "leave" => Action::Leave,
        _ => match family.keys(&format!("{{{name}}}")).as_deref() {
            Ok([key]) => Action::Stroke(Stroke::Key(*key)),
            _ => Action::Tell(format!("No such key: {{{name}}}.")),
        },
    }
}
