//! Which of a terminal's keys stands for which of the 2260's.
//!
//! The control keys are ones that neither a terminal driver, telnet, tmux nor screen keeps for itself.

use ibm2848_code::Character;
use ibm2848_control_unit::{Key, KeyError, Keys};

use super::terminal::Input;
use crate::{
    operator::{Notice, Stroke},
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

impl From<Key> for Action {
    fn from(key: Key) -> Self {
        Self::Stroke(Stroke::Key(key))
    }
}

#[derive(Debug, Default)]
pub struct Bindings {
    /// What has come since a `{`, which a 2260 lacks and which so can begin the name of a key.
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

    pub fn feed(&mut self, input: Input, server_echoes: bool, actions: &mut Vec<Action>) {
        let return_only_sends = std::mem::take(&mut self.return_only_sends);
        match (self.name.take(), input) {
            (Some(name), Input::Character('}')) => {
                let action = named(&name);
                self.return_only_sends =
                    !matches!(action, Action::Stroke(Stroke::Key(Key::Character(_))));
                actions.push(action);
            }
            (Some(mut name), Input::Character(letter))
                if letter.is_ascii_alphabetic() && name.len() < LONGEST_NAME =>
            {
                name.push(letter);
                self.name = Some(name);
            }
            (Some(mut name), Input::Character('\x08' | '\x7f')) => {
                self.name = name.pop().map(|_| name);
            }
            (Some(name), input) => {
                actions.extend(['{'].into_iter().chain(name.chars()).map(typed));
                self.feed(input, server_echoes, actions);
            }
            (None, Input::Character('{')) => self.name = Some(String::new()),
            (None, Input::Return) if return_only_sends => {}
            (None, input) => match function(&input) {
                Some(action) => {
                    actions.push(action);
                    self.return_only_sends = !server_echoes;
                }
                None => ordinary(input, actions),
            },
        }
    }
}

fn function(input: &Input) -> Option<Action> {
    let control = match *input {
        Input::Character(control @ '\x01'..='\x1a') => char::from(control as u8 + b'@'),
        Input::Function(number) => *['G', 'E', 'N', 'P'].get(usize::from(number) - 1)?,
        _ => return None,
    };
    Some(match control {
        'G' => Key::Start.into(),
        'E' => Key::Erase.into(),
        'N' => Key::NewLine.into(),
        'P' => Key::Print.into(),
        'F' => Action::NextDisplay,
        'K' => Action::SwitchSymbols,
        'L' => Action::Redraw,
        'X' => Action::Leave,
        _ => return None,
    })
}

fn ordinary(input: Input, actions: &mut Vec<Action>) {
    let action = match input {
        Input::Character('\x08' | '\x7f') | Input::Left => Key::Backspace.into(),
        Input::Character('\x03' | '\x04') => Action::Tell("No such key. ^X leaves.".to_owned()),
        // Few keyboards have the not sign.
        Input::Character('^' | '~') => typed('¬'),
        Input::Character(character) => typed(character),
        Input::Return => Key::Enter.into(),
        Input::Up => Key::Up.into(),
        Input::Down => Key::Down.into(),
        Input::Right => Key::Advance.into(),
        Input::Delete => {
            actions.push(Key::Character(Character::SPACE).into());
            Key::Backspace.into()
        }
        Input::Function(_) | Input::OtherKey => Action::Tell("No such key.".to_owned()),
        Input::Paste(text) => Action::Stroke(Stroke::paste(&text)),
        Input::PasteTooLong => Action::Tell(Notice::PasteTooLong.to_string()),
        Input::Signal(Signal::Interrupt) => {
            actions.push(Action::Redraw);
            return ordinary(Input::Character('\x03'), actions);
        }
        Input::Signal(Signal::AbortOutput) => Action::Redraw,
        Input::Signal(Signal::AreYouThere) => Action::Tell("Yes, the 2848 is here.".to_owned()),
        Input::CursorInColumn(_) => return,
    };
    actions.push(action);
}

fn typed(character: char) -> Action {
    let refuse = |error: KeyError| Action::Tell(Notice::from(error).to_string());
    Key::try_from(character).map_or_else(refuse, Action::from)
}

fn named(name: &str) -> Action {
    match name.to_ascii_lowercase().as_str() {
        "next" => Action::NextDisplay,
        "symbols" => Action::SwitchSymbols,
        "staff" => Action::SignIn,
        "leave" => Action::Leave,
        _ => match format!("{{{name}}}").parse::<Keys>().as_deref() {
            Ok([key]) => (*key).into(),
            _ => Action::Tell(format!("No such key: {{{name}}}.")),
        },
    }
}
