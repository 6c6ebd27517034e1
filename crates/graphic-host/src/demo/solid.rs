//! A wire-frame solid that the function keys turn. Each step sends only the ends of its edges.

use std::{f64::consts::PI, time::Duration};

use ibm2848_gam::graphic::{Attention, Control, Dcb, Error, OrderError, Orders, Picture, Size};
use tokio::time::{MissedTickBehavior, interval};

use super::{
    page::{FOOT, MIDDLE, centred, heading},
    polyhedron::Polyhedron,
};

const STEP: f64 = PI / 60.0;
const BETWEEN_STEPS: Duration = Duration::from_millis(30);
const STEPS_TO_A_KEY: i32 = 15;

/// A key that is held down is never more than one whole turn ahead.
const MOST_STEPS: i32 = 120;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Command {
    /// To the right, and up.
    Turn([i32; 2]),
    Next,
    Menu,
}

/// Each with its function key, and its place and words on the screen, where the pen can pick it too.
const COMMANDS: [(Command, u8, (i32, i32), &str); 6] = [
    (Command::Turn([-1, 0]), 1, (600, FOOT + 260), "LEFT"),
    (Command::Turn([1, 0]), 2, (1600, FOOT + 260), "RIGHT"),
    (Command::Turn([0, 1]), 3, (2550, FOOT + 260), "UP"),
    (Command::Turn([0, -1]), 4, (3480, FOOT + 260), "DOWN"),
    (Command::Next, 5, (1250, FOOT), "ANOTHER SOLID"),
    (Command::Menu, 0, (3000, FOOT), "MENU"),
];

pub async fn run(dcb: &mut Dcb) -> Result<(), Error> {
    dcb.gcntrl(Control::Ind(&COMMANDS.map(|(_, key, ..)| key))).await?;
    let mut solids = Polyhedron::all();
    // It turns a little by itself, to show that it can.
    let mut steps_due = [STEPS_TO_A_KEY, 0];
    let mut clock = interval(BETWEEN_STEPS);
    clock.set_missed_tick_behavior(MissedTickBehavior::Delay);
    loop {
        let picture = picture(dcb.origin(), &solids[0])?;
        dcb.update(&picture).await?;
        tokio::select! {
            _ = clock.tick(), if steps_due != [0, 0] => {
                solids[0].turn(steps_due.map(|due| f64::from(due.signum()) * STEP));
                steps_due = steps_due.map(|due| due - due.signum());
            }
            attention = dcb.attention() => match command(&attention?, &picture) {
                Some(Command::Turn(direction)) => {
                    let due = |axis: usize| steps_due[axis] + direction[axis] * STEPS_TO_A_KEY;
                    steps_due = [0, 1].map(|axis| due(axis).clamp(-MOST_STEPS, MOST_STEPS));
                }
                Some(Command::Next) => solids.rotate_left(1),
                Some(Command::Menu) => return Ok(()),
                None => {}
            },
        }
    }
}

fn command(attention: &Attention, picture: &Picture<Command>) -> Option<Command> {
    match attention {
        Attention::LightPen(detect) => picture.label_of(detect).copied(),
        Attention::FunctionKey { number, .. } => {
            COMMANDS.iter().find(|(_, key, ..)| key == number).map(|(command, ..)| *command)
        }
        Attention::Cancel | Attention::AsynchronousError(_) => Some(Command::Menu),
        _ => None,
    }
}

/// What never changes comes first, so that a detect means the same whichever picture it was on.
fn picture(origin: u16, solid: &Polyhedron) -> Result<Picture<Command>, OrderError> {
    let mut orders = Orders::new(origin);
    orders.gsrt();
    for (command, key, place, name) in COMMANDS {
        centred(orders.label(command), place, Size::Large, &format!("{key} {name}"));
    }
    orders.gdpd();
    let remark = "THE COMPUTER WORKS OUT EACH NEW VIEW, AND THE DISPLAY KEEPS IT LIT.";
    heading(&mut orders, "TURN IT WITH THE KEYS THAT ARE LIT", remark);
    solid.draw(&mut orders, (MIDDLE, 2120), 1400.0);
    orders.repeat().assemble()
}
