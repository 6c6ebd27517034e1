//! The console towards its display: it writes the picture, and answers the pen and the keys.

use std::time::Duration;

use ibm2848_gam::graphic::{self, Attention, Control, Dcb, Picture};
use tokio::time::{Instant, sleep_until};

use super::{Console, Error, System, layout, screen::Pick};

/// Each write starts the picture again, so a flood must leave the beam time to draw all of it.
const BETWEEN_WRITES: Duration = Duration::from_millis(100);

/// What the operator has done that is for the console's caller. It may run the console again.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Exit {
    /// The pen has picked the [exit](Console::exit).
    Picked,
    /// A function key was pressed.
    FunctionKey(u8),
    /// CANCEL was pressed, and has emptied the entry area.
    Cancel,
}

impl Console {
    /// Shows the console of `system` on `dcb`, until the operator does something that is not the
    /// console's business. It may be cancelled.
    pub async fn run(&mut self, dcb: &mut Dcb, system: &mut impl System) -> Result<Exit, Error> {
        let mut shown = None;
        loop {
            let picture =
                layout::picture(&self.screen, dcb.origin()).map_err(graphic::Error::from)?;
            let sounds_alarm = self.screen.take_alarm();
            let writing = async {
                dcb.update(&picture).await?;
                if sounds_alarm { dcb.gcntrl(Control::Alm).await } else { Ok(()) }
            };
            // A display that hangs must not hold up the system.
            let (written, has_changed) = self.work_during(writing, system).await;
            written?;
            // A detect that is waiting now was aimed at the picture before.
            let mut aimed_at = shown.replace(picture);
            let mut attention = dcb.waiting_attention();
            if attention.is_none() {
                aimed_at.clone_from(&shown);
                attention = self.until_change(dcb, system, has_changed).await?;
            }
            while let Some(next) = attention {
                if let Some(exit) = self.answer(next, aimed_at.as_ref(), system)? {
                    return Ok(exit);
                }
                attention = dcb.waiting_attention();
            }
        }
    }

    /// Works until there is an attention, or it is time to show what has changed.
    async fn until_change(
        &mut self,
        dcb: &mut Dcb,
        system: &mut impl System,
        mut has_changed: bool,
    ) -> Result<Option<Attention>, Error> {
        let earliest = Instant::now() + BETWEEN_WRITES;
        loop {
            tokio::select! {
                biased;
                attention = dcb.attention() => return Ok(Some(attention?)),
                () = sleep_until(earliest), if has_changed => return Ok(None),
                changed = self.work(system) => has_changed |= changed,
            }
        }
    }

    fn answer(
        &mut self,
        attention: Attention,
        picture: Option<&Picture<Pick>>,
        system: &mut impl System,
    ) -> Result<Option<Exit>, Error> {
        let last_error = self.last_error.take();
        match attention {
            Attention::Entry(line) => self.enter(line.trim_end(), system),
            Attention::Cancel => return Ok(Some(Exit::Cancel)),
            Attention::FunctionKey { number, .. } => return Ok(Some(Exit::FunctionKey(number))),
            Attention::LightPen(detect) => {
                let Some(&pick) = picture.and_then(|picture| picture.label_of(&detect)) else {
                    return Ok(None);
                };
                self.screen.pick(pick);
                match pick {
                    Pick::Units => self.ask_for_units(system),
                    Pick::Restart => self.last_error = last_error,
                    Pick::Exit => return Ok(Some(Exit::Picked)),
                    _ => {}
                }
            }
            // The console has no GEOS, so only a damaged buffer comes to one.
            Attention::AsynchronousError(sense) | Attention::EndOfSequence(sense) => {
                self.screen.fail(sense.address());
                if last_error == Some(sense.address()) {
                    return Err(Error::Repeated(sense.address()));
                }
                self.last_error = Some(sense.address());
            }
            _ => {}
        }
        Ok(None)
    }
}
