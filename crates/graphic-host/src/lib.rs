//! Host programs for the IBM 2250 and 3250, written on [`ibm2848_gam::graphic`].

pub mod console;
pub mod demo;
