//! GRASP, MITRE's thirteen routines for PL/I programs (MTR-1768, volume II).
//!
//! The arguments come in the report's order, and modes are its strings. What a routine sets through
//! an argument is returned instead, and a return value other than 0 is an [`Error`].
//!
//! ```
//! use ibm2848_gam::{Dd, Text, grasp::*};
//!
//! # mod peer { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/peer/mod.rs")); }
//! # #[tokio::main(flavor = "current_thread")]
//! # async fn main() -> Result<(), Box<dyn std::error::Error>> {
//! # let address = peer::entering("HELLO");
//! let job = [Dd::new("SCOPES", address, ["A0".parse()?])];
//! let dcb = gopen(&job, "SCOPES", "IOE", "BASIC", 1).await?;
//! let gacb = gaap(&dcb)?;
//!
//! gaq(&gacb, "W", 0).await?;
//! let unit = gunit(&gacb);
//! let message = gwait(gread("M", &dcb, 80, unit)?).await?;
//! assert_eq!(message.to_string(), "HELLO");
//!
//! let answer = [vec![glineno(12)], ebcdic(&Text::parse("Thank you")?)].concat();
//! gwait(gwrite("A", &dcb, &answer, unit)?).await?;
//! assert_eq!(gwrite("B", &dcb, &answer, unit).unwrap_err().rtnval(), 3);
//!
//! gdap(&gacb)?;
//! gclose(&dcb).await;
//! # Ok(())
//! # }
//! ```

mod attention;
mod error;
mod file;
mod io;
mod mode;

pub use attention::{GacbPtr, gaap, gaq, gdap, gunit};
pub use error::Error;
pub use file::{gclose, gncp, gnunits, gopen};
pub use io::{gerase, glineno, gread, gwait, gwrite};

pub use crate::program::ebcdic;
