//! Draws a star on a 2250 or a 3250, and answers the light pen.
//!
//! ```text
//! cargo run -- --terminal 2250
//! cargo run -p ibm2848-gam --example figure [HOST:PORT]
//! ```

use std::{env, f64::consts::TAU, process::ExitCode};

use ibm2848_gam::{
    Dd, DeviceAddress,
    graphic::{Attention, Dcb, Error, OrderError, Orders, Picture, Point, Size},
};

/// What the pen can pick.
#[derive(Debug, Clone, Copy, PartialEq)]
enum Part {
    Star,
    Quit,
}

#[tokio::main]
async fn main() -> ExitCode {
    let address = env::args().nth(1).unwrap_or_else(|| "127.0.0.1:2848".to_owned());
    if let Err(error) = run(&address).await {
        eprintln!("figure: {error}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

pub(crate) async fn run(address: &str) -> Result<(), Error> {
    let mut dcb = Dcb::open(&Dd::new("GRAPHIC", address, DeviceAddress::all().take(1))).await?;
    let mut points = 5;
    loop {
        // A detect stops the buffer, and this starts it again.
        let picture = draw(dcb.origin(), points)?;
        dcb.update(&picture).await?;
        if let Attention::LightPen(detect) = dcb.attention().await? {
            match picture.label_of(&detect) {
                Some(Part::Star) => points = if points < 31 { points + 2 } else { 5 },
                Some(Part::Quit) => break,
                None => {}
            }
        }
    }
    dcb.close().await;
    Ok(())
}

fn draw(origin: u16, points: u32) -> Result<Picture<Part>, OrderError> {
    let mut orders = Orders::new(origin);
    orders.gsrt();
    orders.move_to((400, 3800)).text(Size::Large, &format!("{points} points. Touch the star."));
    orders.label(Part::Quit).move_to((400, 300)).text(Size::Large, "Quit");
    orders.label(Part::Star).move_to(on_circle(0.0));
    for step in 1..=points {
        orders.line_to(on_circle(f64::from(step * (points / 2)) / f64::from(points)));
    }
    orders.repeat().assemble()
}

#[expect(clippy::cast_possible_truncation, reason = "the circle is on the screen")]
fn on_circle(turns: f64) -> Point {
    let (sine, cosine) = (turns * TAU).sin_cos();
    Point { x: 2048 + (1400.0 * sine) as i32, y: 2048 + (1400.0 * cosine) as i32 }
}
