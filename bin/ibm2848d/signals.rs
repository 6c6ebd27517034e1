//! The signals that the daemon obeys.

use std::io;

use ibm2848_server::Reopener;
use tokio_util::sync::CancellationToken;
use tracing::info;

/// From now on SIGTERM and SIGINT cancel `stop`, and SIGHUP reopens the files.
#[cfg(unix)]
pub fn obey(stop: CancellationToken, files: Reopener) -> io::Result<()> {
    use tokio::signal::unix::{SignalKind, signal};

    let mut terminate = signal(SignalKind::terminate())?;
    let mut interrupt = signal(SignalKind::interrupt())?;
    let mut hang_up = signal(SignalKind::hangup())?;
    // Catching SIGXFSZ turns a file past `ulimit -f` into a failed write, and not the end of the daemon.
    drop(signal(SignalKind::from_raw(rustix::process::Signal::XFSZ.as_raw()))?);
    tokio::spawn(async move {
        while hang_up.recv().await.is_some() {
            files.reopen().await;
            info!("reopened the printer and trace files");
        }
    });
    tokio::spawn(async move {
        tokio::select! {
            _ = terminate.recv() => {}
            _ = interrupt.recv() => {}
        }
        info!("stopping");
        stop.cancel();
    });
    Ok(())
}

/// From now on Ctrl-C, Ctrl-Break, closing the window and shutting down cancel `stop`.
#[cfg(windows)]
pub fn obey(stop: CancellationToken, _files: Reopener) -> io::Result<()> {
    use tokio::signal::windows::{ctrl_break, ctrl_c, ctrl_close, ctrl_shutdown};

    let (mut interrupt, mut break_key) = (ctrl_c()?, ctrl_break()?);
    let (mut close, mut shutdown) = (ctrl_close()?, ctrl_shutdown()?);
    tokio::spawn(async move {
        tokio::select! {
            _ = interrupt.recv() => {}
            _ = break_key.recv() => {}
            _ = close.recv() => {}
            _ = shutdown.recv() => {}
        }
        info!("stopping");
        stop.cancel();
    });
    Ok(())
}
