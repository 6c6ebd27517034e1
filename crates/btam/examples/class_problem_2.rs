//! The second class problem of IBM's BTAM guide: two 2260s, and messages as long as a screen that
//! go from each to the other through 48-byte buffers, with the on-line terminal test.
//!
//! Start `ibm2848d`, run `cargo run -p ibm2848-btam --example class_problem_2 [ADDRESS]`, and enter
//! a message at A0A0 or A0A1. The message `9999909` asks the terminal test for the display's address.

use ibm2848_btam::{
    Adapter, Area, BufferPool, Dcb, RSCI, Read, SSCI, Station, TerminalList, Write,
};

#[tokio::main(flavor = "current_thread")]
async fn main() {
    if let Err(error) = switch_messages().await {
        eprintln!("{error}");
        std::process::exit(1);
    }
}

async fn switch_messages() -> Result<(), Box<dyn std::error::Error>> {
    let address = std::env::args().nth(1).unwrap_or("127.0.0.1:2848".into());
    let [first, second]: [Station; 2] = ["A0A0".parse()?, "A0A1".parse()?];
    let polling = TerminalList::wraplst([first, second]);

    // Each buffer holds 44 bytes beside its link, so the longest block takes 22.
    let pool = BufferPool::new(22, 48)?;
    let dcb = Dcb::new().pool(&pool).dynamic_buffering().erropt("ECT".parse()?);
    let mut group = dcb.open([Adapter::dial(address)]).await;

    loop {
        group.line(1)?.read(Read::ti(&polling).area(Area::Pool).with_reset())?;
        let read = group.twait().await.ok_or("no read was started")?.check()?;

        let (from, to) =
            if read.station == Some(first) { (first, second) } else { (second, first) };
        println!("{from} to {to}: {} bytes in {} buffers", read.length, read.area.buffers().len());
        let ebcdic = read.area.skip(2).trnslate(RSCI);

        group.line(1)?.write(Write::ts(to, ebcdic.trnslate(SSCI)).with_reset())?;
        group.twait().await.ok_or("no write was started")?.check()?.area.relbuf();
    }
}
