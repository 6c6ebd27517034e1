//! The sample program of IBM's manual for the local 2260 (C27-6912, appendix A).
//!
//! It serves two displays. A message that starts with PROCESS is counted and answered, and any
//! other ends the job at both. The job outlasts a restart of the 2848.
//!
//! ```text
//! cargo run -- --attachment local
//! cargo run -p ibm2848-gam --example sample [HOST:PORT]
//! ```

use std::{env, error::Error, process::ExitCode, time::Duration};

use ibm2848_gam::{Comarea, Dcb, Dd, DeviceAddress, Gacb, Gtype, ReadType, Text, WriteType, spar};
use tokio::sync::mpsc;

type Failure = Box<dyn Error + Send + Sync>;

const READY: &str = "Ready. Enter PROCESS and a request.\n{start}";

/// How long the 2848 may be away before the job fails.
const PATIENCE: Duration = Duration::from_secs(15);

#[tokio::main]
async fn main() -> ExitCode {
    let address = env::args().nth(1).unwrap_or_else(|| "127.0.0.1:2848".to_owned());
    println!("At display A0 or A1, enter PROCESS to make a request, or anything else to stop.");
    match run(&address).await {
        Ok(requests) => {
            println!("End of job. Requests processed: {requests}");
            ExitCode::SUCCESS
        }
        Err(failure) => {
            eprintln!("sample: {failure}");
            ExitCode::FAILURE
        }
    }
}

/// The background routine. It returns how many requests there were.
pub(crate) async fn run(address: &str) -> Result<u32, Failure> {
    let dd = Dd::new("GRAPHIC", address, DeviceAddress::all().take(2));
    let dcb = Dcb::options().gtype(Gtype::Basic).gncp(4).patience(PATIENCE).open(&dd).await?;
    show_everywhere(&dcb, READY).await?;

    let (post, mut ecb) = mpsc::unbounded_channel();
    let gacb = Gacb::saec(&dcb);
    gacb.set_ep(move |gacb, comarea| {
        let post = post.clone();
        async move { _ = post.send(keyboard_routine(&gacb, comarea).await) }
    });
    spar([&gacb], 0)?;

    let ready = Text::parse(READY)?;
    let outcome = loop {
        tokio::select! {
            Some(outcome) = ecb.recv() => break outcome,
            // If this write fails, the display is gone again, and will be heard of again.
            Some(unit) = dcb.reattached() => drop(dcb.gwrite(WriteType::Ebw, unit, &ready).await),
            loss = dcb.disconnected() => break Err(loss.into()),
        }
    };
    dcb.close().await;
    outcome
}

/// The attention routine. It is entered once, and relinquishes control between messages.
async fn keyboard_routine(gacb: &Gacb, mut comarea: Comarea) -> Result<u32, Failure> {
    let dcb = gacb.dcb();
    let mut requests = 0;
    loop {
        let message = dcb.gread(ReadType::Dsm, comarea.unit(), 0).await?;
        if !message.text().to_string().starts_with("PROCESS") {
            break;
        }
        requests += 1;
        let answer = format!("Request {requests} is done. Enter the next.\n{{start}}");
        dcb.gwrite(WriteType::Ebw, comarea.unit(), &Text::parse(&answer)?).await?;
        comarea = gacb.attninq_relinquish().await?;
    }
    // No later ENTER may start the routine again.
    gacb.clear_ep();
    gacb.attninq_clear()?;
    show_everywhere(dcb, &format!("End of job. Requests processed: {requests}")).await?;
    Ok(requests)
}

async fn show_everywhere(dcb: &Dcb, message: &str) -> Result<(), Failure> {
    let text = Text::parse(message)?;
    let writes: Vec<_> = dcb.units().map(|unit| dcb.gwrite(WriteType::Ebw, unit, &text)).collect();
    for decb in writes {
        decb.await?;
    }
    Ok(())
}
