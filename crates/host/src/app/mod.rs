//! Applications that serve every display on a line.

mod corefile;
mod desk;
mod exec;
mod page;
mod pager;
mod process;

pub use corefile::{corefile, run_demo};
pub use exec::{Program, exec};
