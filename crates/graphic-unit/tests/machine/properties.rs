//! Any program, under any inputs.

use std::time::Duration;

use ibm2848_code::{
    Ebcdic,
    local::{Ccw, Ending, GraphicModel},
};
use ibm2848_graphic_unit::{DisplayId, GraphicUnit, Key, Listing, Pen, Picture, Point, Svg};
use proptest::{collection::vec, prelude::*, sample::select};

#[derive(Debug, Clone)]
enum Input {
    Command(Ccw),
    Key(Key),
    Pen(Option<Pen>),
    Wipe,
}

/// Mostly orders, and addresses among them.
fn pairs() -> impl Strategy<Value = Vec<Ebcdic>> {
    const ORDERS: &[u8] = &[
        0x00, 0x02, 0x04, 0x05, 0x40, 0x41, 0x44, 0x80, 0x81, 0x82, 0x82, 0x83, 0x84, 0x85, 0x86,
        0x87, 0xC0, 0xEA, 0xEB, 0xEC, 0xFB, 0xFC, 0xFD, 0xFF, 0xFF,
    ];
    let pair = prop_oneof![
        select(ORDERS).prop_map(|code| 0x2A00 | u16::from(code)),
        0..64u16,
        any::<u16>()
    ];
    vec(pair, 0..40)
        .prop_map(|pairs| pairs.into_iter().flat_map(u16::to_be_bytes).map(Ebcdic).collect())
}

fn control(code: u8, address: u16) -> Ccw {
    Ccw::control(code, address.to_be_bytes().map(Ebcdic).into()).unwrap()
}

fn input() -> impl Strategy<Value = Input> {
    let address = prop_oneof![4 => 0..64u16, 1 => Just(0xFFFF), 1 => any::<u16>()];
    let command = prop_oneof![
        2 => (select(&[0x07, 0x27, 0x27][..]), address).prop_map(|(code, address)| control(code, address)),
        1 => pairs().prop_map(|data| Ccw::write(0x01, data).unwrap()),
        2 => (select(&[0x02, 0x04, 0x06, 0x0E, 0x0F, 0x12, 0x1F][..]), 0..90u16)
            .prop_map(|(code, count)| Ccw::other(code, count).unwrap()),
    ];
    let keys = [Key::Character('A'), Key::Jump, Key::Backspace, Key::End, Key::Function(3)];
    let pen = (0..99u16, 0..99u16, any::<bool>())
        .prop_map(|(x, y, pressed)| Pen { at: Point { x, y }, pressed });
    prop_oneof![
        8 => command.prop_map(Input::Command),
        2 => select(keys.to_vec()).prop_map(Input::Key),
        2 => proptest::option::of(pen).prop_map(Input::Pen),
        1 => Just(Input::Wipe),
    ]
}

/// Gives an input, and returns all that a host finds.
fn give(
    unit: &mut GraphicUnit,
    id: DisplayId,
    input: &Input,
) -> (Option<Ending>, Option<u8>, bool) {
    let mut ending = None;
    match input {
        Input::Command(ccw) => ending = Some(unit.execute(id, ccw)),
        Input::Key(key) => drop(unit.press(id, &[*key])),
        Input::Pen(pen) => unit.hold_pen(id, *pen),
        Input::Wipe => unit.wipe(id),
    }
    (ending, unit.take_interrupt(id).map(|status| status.bits()), unit.display(id).is_running())
}

fn is_on_screen(picture: &Picture) -> bool {
    let text = picture.text.iter().map(|run| &run.at);
    let mut places = picture.vectors.iter().flatten().chain(&picture.points).chain(text);
    places.all(|at| at.x < 4096 && at.y < 4096)
}

fn model() -> impl Strategy<Value = GraphicModel> {
    select(&[GraphicModel::Ibm2250Model1, GraphicModel::Ibm2250Model3, GraphicModel::Ibm3250][..])
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(48))]

    #[test]
    fn results_are_bounded_and_do_not_depend_on_how_often_time_is_given(
        model in model(),
        program in pairs(),
        inputs in vec((0..40_000u64, 0..2usize, input()), 0..16),
    ) {
        let mut seldom = GraphicUnit::new(model);
        seldom.execute(DisplayId::ALL[0], &Ccw::write(0x01, program).unwrap());
        seldom.execute(DisplayId::ALL[0], &control(0x27, 0));
        let mut often = seldom.clone();
        for (pause, display, input) in inputs {
            let (id, time) = (DisplayId::ALL[display], seldom.now() + Duration::from_micros(pause));
            seldom.advance_to(time);
            while often.now() < time {
                often.advance_to(time.min(often.now() + Duration::from_micros(1700)));
            }
            let outcome = give(&mut seldom, id, &input);
            prop_assert_eq!(&outcome, &give(&mut often, id, &input));
            prop_assert!(seldom.deadline().is_none_or(|deadline| deadline > time));
            if let (Input::Command(ccw), Some(ending)) = (input, outcome.0) {
                prop_assert!(ending.data.len() + usize::from(ending.residual) <= ccw.count().into());
            }
        }
        let picture = seldom.picture(DisplayId::ALL[0]);
        prop_assert!(picture.vectors.len() + picture.points.len() + picture.text.len() <= 70_000);
        prop_assert!(is_on_screen(&picture));
        prop_assert_eq!(picture.rows().len(), 52);
        prop_assert!(Svg(&picture).to_string().ends_with("</svg>\n"));
        prop_assert_eq!(picture, often.picture(DisplayId::ALL[0]));
    }

    #[test]
    fn any_bytes_are_listed_from_their_origin(model in model(), origin in 0..8000u16, data in pairs(), cut: bool) {
        let bytes: Vec<u8> = data.iter().skip(cut.into()).map(|byte| byte.0).collect();
        let listing = Listing::new(model, origin, &bytes).to_string();
        let address = |line: &str| u16::from_str_radix(&line[..4], 16).unwrap();
        let addresses: Vec<u16> = listing.lines().map(address).collect();
        prop_assert_eq!(addresses.first(), bytes.first().and(Some(&origin)));
        prop_assert!(addresses.is_sorted_by(|earlier, later| earlier < later));
    }
}
