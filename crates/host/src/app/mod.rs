//! Applications that serve every display on a line.

mod bridge;
mod corefile;
mod displays;
mod exec;
mod line_mode;
mod page;
mod survey;

pub use bridge::{Bridging, LineEnd, Printed, Typewriter, bridge};
pub use corefile::{corefile, run_demo, run_public_demo};
pub use exec::{Program, exec, exec_on_terminal};
