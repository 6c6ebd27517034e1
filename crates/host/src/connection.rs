//! How to reach the 2848.

use std::time::Duration;

use ibm2848_btam::{Adapter, Terminals};
use ibm2848_code::Wire;

use crate::{Error, console::note};

/// Which end makes the call.
#[derive(Debug, Clone)]
pub enum Address {
    /// We dial `host:port`.
    Connect(String),
    /// The 2848 dials `host:port`.
    Listen(String),
}

/// The line that a command works on.
#[derive(Debug, Clone)]
pub struct Connection {
    /// Where it is.
    pub address: Address,
    /// Its wire format.
    pub wire: Wire,
    /// How long the 2848 may stay silent.
    pub timeout: Duration,
}

impl Connection {
    pub(crate) async fn adapter(&self) -> Result<Adapter, Error> {
        let adapter = match &self.address {
            Address::Connect(address) => Adapter::dial(address),
            Address::Listen(address) => Adapter::listen(address)
                .await
                .map_err(|error| Error::Listen { address: address.clone(), error })?,
        };
        if let Some(address) = adapter.local_addr() {
            note(format_args!("waiting for a 2848 to call {address}"));
        }
        Ok(adapter.wire(self.wire).timeout(self.timeout))
    }

    /// Does `work` on the line, and closes it in good order however that ends.
    pub(crate) async fn with_terminals<T>(
        &self,
        work: impl AsyncFnOnce(&mut Terminals) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let mut terminals = Terminals::new(self.adapter().await?);
        let result = work(&mut terminals).await;
        terminals.close().await;
        result
    }
}
