//! A 2260: a screen, the keyboard in front of it, and the message that it holds for the host.

use ibm2848_code::{Character, Text, dialogue::Dialogue};

use crate::{Cursor, Key, KeyError, Keyboard, Screen, UnitConfig};

/// Why a keyboard is locked. ERASE unlocks it in every case.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Lock {
    /// ENTER was pressed, and the host has not taken the message.
    Entered,
    /// PRINT was pressed, and the printer is not free.
    Printer,
    /// A local host gave a command that leaves the keyboard locked.
    Host,
}

/// What ENTER fixed. Later changes to the screen do not touch it.
#[derive(Debug, Clone)]
pub(crate) struct Message {
    /// Tells it from one that was entered after an ERASE.
    pub serial: u64,
    pub text: Text,
}

/// A display station.
#[derive(Debug, Clone)]
pub struct Display {
    screen: Screen,
    keyboard: Keyboard,
    can_print: bool,
    lock: Option<Lock>,
    message: Option<Message>,
    dialogue: Dialogue,
    writes: u64,
    /// What PRINT left for the printer.
    to_print: Option<Text>,
}

impl Display {
    pub(crate) fn new(unit: &UnitConfig, keyboard: Keyboard) -> Self {
        let screen = Screen::new(unit.model, unit.cursor);
        Self {
            screen,
            keyboard,
            can_print: unit.printer,
            lock: None,
            message: None,
            dialogue: Dialogue::default(),
            writes: 0,
            to_print: None,
        }
    }

    /// What it shows.
    pub fn screen(&self) -> &Screen {
        &self.screen
    }

    /// Its keyboard.
    pub fn keyboard(&self) -> Keyboard {
        self.keyboard
    }

    /// Why its keyboard is locked, if it is.
    pub fn lock(&self) -> Option<Lock> {
        self.to_print.as_ref().map(|_| Lock::Printer).or(self.lock)
    }

    /// Whether it holds an entered message that no host has taken.
    pub fn has_message(&self) -> bool {
        self.message.is_some()
    }

    /// How many whole, sound blocks a host has written to it.
    pub fn writes(&self) -> u64 {
        self.writes
    }

    /// How far it and its host have come with each other.
    pub fn dialogue(&self) -> Dialogue {
        self.dialogue
    }

    pub(crate) fn dialogue_mut(&mut self) -> &mut Dialogue {
        &mut self.dialogue
    }

    pub(crate) fn count_write(&mut self) {
        self.writes += 1;
        self.dialogue.answer();
    }

    /// The screen, for a host that is about to store in it or erase it.
    pub(crate) fn screen_to_write(&mut self) -> &mut Screen {
        self.dialogue.change_screen();
        &mut self.screen
    }

    pub(crate) fn erase_entered_start(&mut self) {
        self.screen.erase_entered_start();
    }

    pub(crate) fn message(&self) -> Option<&Message> {
        self.message.as_ref()
    }

    /// The host has the message `serial`: unlock, unless the operator has withdrawn it meanwhile.
    pub(crate) fn deliver(&mut self, serial: u64) {
        self.dialogue.take(serial);
        self.dialogue.awaits_poll = true;
        if self.message.take_if(|message| message.serial == serial).is_some() {
            self.screen.note_taken();
            self.screen.erase_entered_start();
            self.lock = None;
        }
    }

    /// Unlocks the keyboard. A message that waits goes on waiting.
    pub(crate) fn restore_keyboard(&mut self) {
        self.lock = None;
    }

    pub(crate) fn take_message(&mut self) -> Option<Message> {
        let message = self.message.take()?;
        self.dialogue.take(message.serial);
        self.screen.note_taken();
        Some(message)
    }

    pub(crate) fn set_locked_by_host(&mut self, locked: bool) {
        self.lock = locked.then_some(Lock::Host);
    }

    pub(crate) fn wants_printer(&self) -> bool {
        self.to_print.is_some()
    }

    pub(crate) fn take_print(&mut self) -> Option<Text> {
        self.to_print.take()
    }

    pub(crate) fn check_has(&self, key: Key) -> Result<(), KeyError> {
        match (self.keyboard, key) {
            (Keyboard::None, _) => Err(KeyError::NoKeyboard),
            (Keyboard::Numeric, Key::Character(typed)) if typed.to_char().is_ascii_alphabetic() => {
                Err(KeyError::NoSuchKey(typed.to_char()))
            }
            _ => Ok(()),
        }
    }

    /// The guide's key table, row for row.
    pub(crate) fn press(&mut self, key: Key) -> Result<(), KeyError> {
        if self.lock().is_some() && key != Key::Erase {
            return Err(KeyError::Locked);
        }
        let screen = &mut self.screen;
        match (key, screen.cursor_kind()) {
            (Key::Erase, _) => {
                screen.erase();
                self.dialogue.erase();
                (self.lock, self.message, self.to_print) = (None, None, None);
            }
            (Key::Enter, _) => {
                self.dialogue.enter();
                self.message =
                    Some(Message { serial: self.dialogue.entered, text: screen.enter() });
                self.lock = Some(Lock::Entered);
            }
            (Key::Print, _) if self.can_print => self.to_print = Some(screen.print()),
            (Key::Print, _) | (Key::Up | Key::Down | Key::Advance, Cursor::Destructive) => {
                screen.store(Character::SPACE);
            }
            (Key::Start, _) => screen.start(),
            (Key::Up, Cursor::Nondestructive) => screen.move_by(-1, 0),
            (Key::NewLine, _) => screen.store(Character::NEW_LINE),
            (Key::Down, Cursor::Nondestructive) => screen.move_by(1, 0),
            (Key::Advance, Cursor::Nondestructive) => screen.move_by(0, 1),
            (Key::Backspace, _) => screen.move_by(0, -1),
            (Key::Character(typed), _) => screen.store(typed),
        }
        Ok(())
    }
}
