//! Any bytes as the buffers of a 2250 or 3250, with any commands, keys and pen between frames.

#![no_main]

use std::time::Duration;

use ibm2848_code::{
    Ebcdic,
    local::{Ccw, GraphicModel},
};
use ibm2848_graphic_unit::{DisplayId, GraphicUnit, Keys, Pen, Point, Svg};

const MODELS: [GraphicModel; 3] =
    [GraphicModel::Ibm2250Model1, GraphicModel::Ibm2250Model3, GraphicModel::Ibm3250];

libfuzzer_sys::fuzz_target!(|input: (u8, Vec<(u8, u8, Vec<u8>)>)| {
    let (model, steps) = input;
    let mut unit = GraphicUnit::new(MODELS[usize::from(model) % MODELS.len()]);
    for (kind, code, bytes) in steps.into_iter().take(32) {
        let id = DisplayId::ALL[usize::from(kind & 3)];
        let pair = |index| bytes.as_chunks().0.get(index).copied().map_or(0, u16::from_be_bytes);
        let at = Point { x: pair(0), y: pair(1) };
        match kind >> 5 {
            0 => unit.advance_to(unit.now() + Duration::from_millis(code.into())),
            1 => unit.hold_pen(id, (code != 0).then_some(Pen { at, pressed: code & 1 == 1 })),
            2 => drop(
                String::from_utf8_lossy(&bytes).parse().map(|keys: Keys| unit.press(id, &keys)),
            ),
            3 => unit.wipe(id),
            _ => {
                let data: Vec<Ebcdic> = bytes.iter().copied().map(Ebcdic).collect();
                let ccw = Ccw::write(code, data.clone()).or_else(|| Ccw::control(code, data));
                let Some(ccw) = ccw.or_else(|| Ccw::other(code, pair(0))) else { continue };
                let ending = unit.execute(id, &ccw);
                assert!(ending.data.len() + usize::from(ending.residual) <= ccw.count().into());
            }
        }
        assert!(unit.deadline().is_none_or(|deadline| deadline > unit.now()));
    }
    for id in unit.take_changed() {
        let picture = unit.picture(id);
        assert_eq!(picture.rows().len(), 52);
        assert!(Svg(&picture).to_string().len() < 32 << 20);
        assert!(unit.listing(id).to_string().starts_with("0000"));
    }
});
