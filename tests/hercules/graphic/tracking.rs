//! A buffer program follows the pen with no help from the guest, which then reads where it is.

use std::net::TcpStream;

use serde_json::{Value, json};
use tungstenite::Message;

use super::{commands::*, display::*, orders::*};

/// Where the program keeps the centre of its pattern.
const CENTRE: u16 = 6;
/// In raster units: further than a pen sees, if IBM's own patterns are to work.
const SPACING: i8 = 16;
/// From the centre to each point of a square round it.
const STEPS: [[i8; 2]; 8] = [[1, 0], [0, 1], [-1, 0], [-1, 0], [0, -1], [0, -1], [1, 0], [1, 0]];

/// Draws the square, and moves its centre to the first point that the pen sees.
fn tracker([x, y]: [u16; 2]) -> Vec<u8> {
    let mut orders = vec![GSRT, GDPD, GEPM, BLANK | x, y, GENSD, GDRD];
    let seen = u16::try_from(2 * (orders.len() + 4 * STEPS.len() + 2)).unwrap();
    for step in STEPS {
        let [dx, dy] = step.map(|sign| (2 * SPACING * sign).cast_unsigned());
        orders.extend([GEPI2, u16::from_be_bytes([dx | 1, dy]), GTDD, seen]);
    }
    orders.extend([GTRU, 0, GSXY, CENTRE, GTRU, 0]);
    bytes(&orders)
}

fn moved(from: [u16; 2], step: [i8; 2]) -> [u16; 2] {
    [0, 1].map(|axis| from[axis].wrapping_add_signed(4 * i16::from(SPACING * step[axis])))
}

#[test]
#[ignore = "needs Hercules and the module"]
fn the_buffer_follows_a_moving_pen() {
    let mut display = Display::attach("2250", &[]);
    let address = display.daemon.http();
    let stream = TcpStream::connect(address).unwrap();
    let (mut socket, _) = tungstenite::client(format!("ws://{address}/api/live"), stream).unwrap();
    let mut send = |request: Value| socket.send(Message::text(request.to_string())).unwrap();
    send(json!({ "sit": STATION }));

    let mut pen = [2048, 2048];
    display.run(&[stop(0), write(&tracker(pen)), start(0)]);
    for stroke in [[1, 0], [1, 1], [-1, 1], [0, -1]] {
        for _ in 0..3 {
            pen = moved(pen, stroke);
            // A hand is never exactly on a point.
            send(json!({ "pen": { "x": pen[0] + 7, "y": pen[1] - 5, "pressed": false } }));
            display.shows_points(&[moved(pen, [1, 1]), moved(pen, [-1, -1])]);
        }
        let stored = display.run(&[stop(CENTRE), read(4), start(0)]);
        assert_eq!([&[stored[0] & 0x0F], &stored[1..]].concat(), bytes(&pen));
    }
}
