//! Any bytes as the frames of the local attachment, in both directions.

#![no_main]

use bytes::BytesMut;
use ibm2848_code::{
    Model, UnitAddress,
    local::{HostFrame, UnitFrame},
};
use ibm2848_control_unit::{
    UnitConfig, Units,
    local::{Progress, Subchannel},
};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let _ = UnitFrame::decode(&mut bytes.into());

    let mut config = UnitConfig::new(UnitAddress::A0);
    config.model = Model::TwentyOne;
    let display = config.displays().next().unwrap();
    let mut units = Units::new([config]).unwrap();
    let mut subchannel = Subchannel::new(&units, display).unwrap();

    let (mut input, mut written) = (BytesMut::from(bytes), BytesMut::new());
    while let Ok(Some(frame)) = HostFrame::decode(&mut input) {
        frame.encode(&mut written);
        if let HostFrame::Command(ccw) = frame {
            let Progress::Ended(ending) = subchannel.execute(&mut units, &ccw) else {
                panic!("a display never waits")
            };
            assert!(ending.data.len() + usize::from(ending.residual) <= ccw.count().into());
        }
    }
    assert!(bytes.starts_with(&written));
});
