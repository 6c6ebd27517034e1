//! `gam console`: one console, through any restart of its display or its guest.

use std::{convert::Infallible, time::Duration};

use ibm2848_gam::{Dd, graphic::Dcb};
use tokio::time::{sleep, timeout};
use tokio_util::sync::CancellationToken;
use tracing::{info, warn};

use super::{Console, Error, Guest};

const BETWEEN_TRIES: Duration = Duration::from_millis(500);

/// How long a display has to go dark at the end.
const CLOSING: Duration = Duration::from_secs(2);

/// How long a display that keeps failing is left alone, while the hard copy goes on.
const BYPASS: Duration = Duration::from_secs(10);

/// Runs `console` for `guest` on the display of `dd`, until `stop`. The display must be there at the
/// start. After that, neither its going away nor the guest's is an error.
pub async fn serve(
    dd: &Dd,
    mut guest: Guest,
    mut console: Console,
    stop: &CancellationToken,
) -> Result<(), Error> {
    let Some(opened) = stop.run_until_cancelled(Dcb::open(dd)).await else { return Ok(()) };
    let mut display = Some(opened?);
    stop.run_until_cancelled(keep_showing(dd, &mut display, &mut guest, &mut console)).await;
    let closing = async {
        if let Some(dcb) = display {
            let _hung = timeout(CLOSING, dcb.close()).await;
        }
    };
    let finished = console.finish(&mut guest).await;
    tokio::join!(guest.hang_up(), closing);
    finished
}

async fn keep_showing(
    dd: &Dd,
    display: &mut Option<Dcb>,
    guest: &mut Guest,
    console: &mut Console,
) -> Infallible {
    loop {
        let Some(dcb) = display else {
            *display = Some(tokio::select! {
                dcb = open_again(dd) => dcb,
                never = console.run_unseen(guest) => match never {},
            });
            continue;
        };
        // No key and no pick leaves this console.
        let Err(error) = console.run(dcb, guest).await else { continue };
        warn!(%error, "the console has lost its display, and is dialling it again");
        *display = None;
        if matches!(error, Error::Repeated(_)) {
            let _ = timeout(BYPASS, console.run_unseen(guest)).await;
        }
    }
}

async fn open_again(dd: &Dd) -> Dcb {
    loop {
        sleep(BETWEEN_TRIES).await;
        if let Ok(dcb) = Dcb::open(dd).await {
            info!("the console has its display again");
            return dcb;
        }
    }
}
