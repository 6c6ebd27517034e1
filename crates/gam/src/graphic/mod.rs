//! The host of an IBM 2250 or 3250: vectors, a light pen and function keys.
//!
//! The display runs a program from its buffer, some forty times a second. Write one with
//! [`Orders`], assemble it into a [`Picture`], and send that through a [`Dcb`]. What the operator
//! does comes back as an [`Attention`].
//!
//! ```no_run
//! use ibm2848_gam::{Dd, graphic::{Attention, Dcb, Orders, Size}};
//!
//! # #[tokio::main(flavor = "current_thread")]
//! # async fn main() -> Result<(), Box<dyn std::error::Error>> {
//! let mut dcb = Dcb::open(&Dd::new("GRAPHIC", "127.0.0.1:2848", ["A0".parse()?])).await?;
//!
//! let mut orders = Orders::new(dcb.origin());
//! orders.gsrt();
//! orders.label("line").move_to((1000, 1000)).line_to((3000, 3000));
//! orders.label("word").move_to((1000, 3000)).text(Size::Large, "Hello");
//! let picture = orders.repeat().assemble()?;
//! dcb.gwrite_str(&picture).await?;
//!
//! if let Attention::LightPen(detect) = dcb.attention().await? {
//!     println!("the pen is on the {:?}", picture.label_of(&detect));
//! }
//! # Ok(())
//! # }
//! ```
//!
//! | IBM's name | here |
//! | --- | --- |
//! | DCB, OPEN with ASGNBFR, CLOSE | [`Dcb::open`], [`Dcb::open_sections`], [`Dcb::close`] |
//! | the order macros | [`Orders`] |
//! | GWRITE BUF, STR | [`Dcb::gwrite_buf`], [`Dcb::gwrite_str`], and [`Dcb::update`] for what has changed |
//! | GREAD BUF, STR, CUR, FND | [`Dcb::gread_buf`] and the three methods beside it |
//! | GREADR MIP, XYP, SEN | [`Dcb::greadr_mip`] and the two methods beside it |
//! | GCNTRL | [`Dcb::gcntrl`] |
//! | ATTNINQ MODE=W, C; COMAREA | [`Dcb::attention`], [`Dcb::waiting_attention`]; [`Attention`] |
//! | the 3250's mode switching and batched writes | [`Dcb::set_continuous_refresh`] |

mod attention;
mod batch;
mod characters;
mod connection;
mod data;
mod dcb;
mod driver;
mod error;
mod geometry;
mod io;
mod orders;
mod program;
mod sense;
mod write;

pub use attention::{Attention, Detect};
pub use characters::displayable;
pub use data::{Data, Span};
pub use dcb::Dcb;
pub use error::{Error, OrderError};
pub use geometry::{Point, Size};
pub use ibm2848_code::local::GraphicModel;
pub use io::Control;
pub use orders::{Keyboards, ManualInput, Operand, Orders, Picture};
pub use sense::Sense;
