//! The examples, tables and notes of GA33-3085, the guide to the 3250's Continuous Refresh.

mod batches;
mod gsrte;
mod gtct;
mod modes;

use ibm2848_code::local::GraphicModel;

use crate::bench::Bench;

/// Shows `AB`, which is at 0A, from (2048, 2048).
const TEXT: &str = "2A82 2A02 4800 0800 2A40 C1C2 2AFF 0000";

/// A 3250 that has just started these orders at address 0.
fn running(orders: &str) -> Bench {
    let mut bench = Bench::new(GraphicModel::Ibm3250);
    bench.run(0, orders);
    bench
}

/// The same, by the three commands of "Entering Continuous Refresh Mode". The receiver is at 2000.
fn refreshing(orders: &str) -> Bench {
    let mut bench = Bench::new(GraphicModel::Ibm3250);
    bench.write(0, orders);
    bench.start(0xFFFF);
    bench.start(0);
    bench.stop(0x2000);
    bench
}
