//! What `ibm2848d --terminal 2250 --demo` shows: a menu, and three things to do with the pen.
//!
//! It is also a tour of [`ibm2848_gam::graphic`]. Each module imports only from those below it.
//!
//! | module | shows how to |
//! | --- | --- |
//! | `menu` | label a picture, and answer the pen and the function keys |
//! | `solid` | animate, by sending only what has changed |
//! | `sketch` | read back what the buffer's own program has stored |
//! | `pad` | lay out a buffer so that one part of it can grow |
//! | `tracking` | write a program that runs in the buffer, with deferred detects |
//! | `system` | give the [console] something to talk to |
//! | `polyhedron`, `page` | (geometry, and what every picture has) |

mod menu;
mod pad;
mod page;
mod polyhedron;
mod sketch;
mod solid;
mod system;
mod tracking;

use std::{convert::Infallible, time::Duration};

use ibm2848_gam::{
    Dd,
    graphic::{self, Control, Dcb, GraphicModel, Picture},
};
use menu::Choice;
use system::MakeBelieve;
use tracing::warn;

use crate::console::{self, Console, Exit};

const BETWEEN_TRIES: Duration = Duration::from_millis(500);

/// Runs the demonstration on the display of `dd`, until it is dropped. A display that cannot be
/// reached, or is lost, is dialled again.
pub async fn run(dd: &Dd) -> Infallible {
    let mut logged = String::new();
    loop {
        let Err(error) = serve(dd).await;
        if error.to_string() != logged {
            warn!(%error, "the demonstration has no display, and is dialling it again");
            logged = error.to_string();
        }
        tokio::time::sleep(BETWEEN_TRIES).await;
    }
}

/// Each choice keeps all that it knows to itself, and ends at CANCEL, which is how a reset comes.
async fn serve(dd: &Dd) -> Result<Infallible, console::Error> {
    let dcb = &mut Dcb::open(dd).await?;
    loop {
        erase(dcb).await?;
        match menu::run(dcb).await? {
            Some(Choice::Sketch) => sketch::run(dcb).await?,
            Some(Choice::Solid) => solid::run(dcb).await?,
            Some(Choice::Console) => operate(dcb).await?,
            None => {}
        }
    }
}

/// Leaves nothing of a visitor's in the buffer, not even where the 3250 receives its batched writes.
async fn erase(dcb: &mut Dcb) -> Result<(), graphic::Error> {
    if dcb.model() == GraphicModel::Ibm3250 {
        dcb.set_continuous_refresh(false).await?;
    }
    let zeros = vec![0; dcb.storage().length.into()];
    dcb.gwrite_buf(&Picture::from_bytes(dcb.origin(), zeros)?).await
}

async fn operate(dcb: &mut Dcb) -> Result<(), console::Error> {
    dcb.gcntrl(Control::Ind(&[])).await?;
    let (mut console, mut system) = (Console::new().exit("*MENU"), MakeBelieve::new());
    while let Exit::FunctionKey(_) = console.run(dcb, &mut system).await? {}
    Ok(())
}
