//! The first class problem of IBM's BTAM guide: one 2260, whose short messages are read into a
//! 48-byte buffer, translated to EBCDIC and back, and returned to it.
//!
//! Start `ibm2848d`, run `cargo run -p ibm2848-btam --example class_problem_1 [ADDRESS]`, and at
//! display A0A0 press START, type, and press ENTER. With STX, the address and ETX, the buffer has
//! room for 45 characters. As the problem allows, any error ends the program.

use ibm2848_btam::{
    Adapter, Area, BufferPool, Counts, Dcb, RSCI, Read, SSCI, Station, TerminalList, Write,
};

#[tokio::main(flavor = "current_thread")]
async fn main() {
    if let Err(error) = echo().await {
        eprintln!("{error}");
        std::process::exit(1);
    }
}

async fn echo() -> Result<(), Box<dyn std::error::Error>> {
    let address = std::env::args().nth(1).unwrap_or("127.0.0.1:2848".into());
    let display: Station = "A0A0".parse()?;
    let polling = TerminalList::wraplst([display]);

    let pool = BufferPool::new(2, 48)?;
    let dcb = Dcb::new().pool(&pool).erropt("ERWC".parse()?).lerb([Counts::DEFAULT_THRESHOLDS]);
    let mut group = dcb.open([Adapter::dial(address)]).await;
    let line = group.line(1)?;

    loop {
        line.read(Read::ti(&polling).area(Area::Pool).with_reset())?;
        let read = line.wait().await.ok_or("no read was started")?.check()?;

        let ebcdic = read.area.skip(2).trnslate(RSCI);
        println!("EBCDIC {:02X?}", ebcdic.bytes().collect::<Vec<_>>());

        line.write(Write::ts(display, ebcdic.trnslate(SSCI)).with_reset())?;
        line.wait().await.ok_or("no write was started")?.check()?.area.relbuf();
        println!("{}", line.lerprt(false).totals);
    }
}
