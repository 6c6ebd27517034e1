//! The operator's console of the System/360 Model 91, as IBM C28-6666 describes it.
//!
//! A [`Console`] shows the messages of any [`System`] on an open display. [`serve`] is all of
//! `gam console`, whose system is a typewriter console of Hercules.
//!
//! ```no_run
//! use std::{collections::VecDeque, future::pending};
//!
//! use ibm2848_gam::graphic::Dcb;
//! use ibm2848_graphic_host::console::{Console, Error, Event, Exit, System};
//!
//! struct Parrot(VecDeque<String>);
//!
//! impl System for Parrot {
//!     async fn next(&mut self) -> Event {
//!         match self.0.pop_front() {
//!             Some(message) => Event::Message(message),
//!             None => pending().await,
//!         }
//!     }
//!
//!     fn enter(&mut self, line: &str) -> Result<(), String> {
//!         self.0.push_back(format!("YOU SAID {line}"));
//!         Ok(())
//!     }
//! }
//!
//! async fn show(dcb: &mut Dcb) -> Result<(), Error> {
//!     let (mut console, mut system) = (Console::new().exit("*MENU"), Parrot(VecDeque::new()));
//!     while console.run(dcb, &mut system).await? != Exit::Picked {}
//!     Ok(())
//! }
//! ```
//!
//! Each module imports only from those below it.
//!
//! | module | |
//! | --- | --- |
//! | `serve` | the command: it keeps a display and a guest, through their restarts |
//! | `guest` | a typewriter console of Hercules, as a system |
//! | `display` | the loop that writes the picture, and answers the pen and the keys |
//! | `session` | the console, and its dealings with its system |
//! | `layout` | the screen as orders, on the manual's lines |
//! | `screen` | what the screen holds, and what each message and pick does to it; no I/O |
//! | `hard_copy` | the printer |
//! | `system`, `error` | where the lines come from, and what can go wrong |

mod display;
mod error;
mod guest;
mod hard_copy;
mod layout;
mod screen;
mod serve;
mod session;
mod system;

pub use display::Exit;
pub use error::Error;
pub use guest::Guest;
pub use serve::serve;
pub use session::Console;
pub use system::{Event, System};
