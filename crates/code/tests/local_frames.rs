//! The frames of the local attachment, as fixed bytes in both directions.

use bytes::BytesMut;
use ibm2848_code::{
    DeviceAddress, Ebcdic, Model, UnitAddress,
    local::{
        Ccw, Device, Ending, FrameError, GraphicModel, HostFrame, LocalCommand, Sense, UnitFrame,
        UnitStatus,
    },
};

#[test]
fn host_frames_match_their_bytes() {
    let device = DeviceAddress::FIRST;
    let frames: [(HostFrame, &[u8]); 7] = [
        (HostFrame::Attach { unit: None, device }, b"\x01\x00\x072848\x01\x00\xA0"),
        (
            HostFrame::Attach { unit: Some(UnitAddress::A0), device },
            b"\x01\x00\x072848\x01\xA0\xA0",
        ),
        (
            HostFrame::Command(Ccw::write(0x01, vec![Ebcdic(0xC1)]).unwrap()),
            b"\x02\x00\x04\x01\x00\x01\xC1",
        ),
        (HostFrame::Command(Ccw::other(0x02, 960).unwrap()), b"\x02\x00\x03\x02\x03\xC0"),
        (
            HostFrame::Command(Ccw::control(0x27, vec![Ebcdic(0x02), Ebcdic(0xAC)]).unwrap()),
            b"\x05\x00\x05\x27\x00\x02\x02\xAC",
        ),
        (HostFrame::BeginChain, b"\x03\x00\x00"),
        (HostFrame::EndChain, b"\x04\x00\x00"),
    ];
    for (frame, bytes) in frames {
        let mut buffer = BytesMut::new();
        frame.encode(&mut buffer);
        assert_eq!(buffer, bytes);
        assert_eq!(HostFrame::decode(&mut bytes[..bytes.len() - 1].into()), Ok(None));
        assert_eq!(HostFrame::decode(&mut buffer), Ok(Some(frame)));
    }
}

#[test]
fn unit_frames_match_their_bytes() {
    let device = Device {
        is_printer: false,
        model: Model::TwentyTwo,
        line_addressing: true,
        nondestructive_cursor: false,
        keyboard: true,
    };
    let long_read = Ending { more: true, data: vec![Ebcdic(0xC1)], ..Ending::normal(0) };
    let frames: [(UnitFrame, &[u8]); 7] = [
        (UnitFrame::Attached(device), b"\x81\x00\x04\x01\x00\x16\x05"),
        (UnitFrame::Refused("no".into()), b"\x82\x00\x02no"),
        (UnitFrame::Ended(long_read), b"\x83\x00\x06\x0C\x00\x01\x00\x00\xC1"),
        (
            UnitFrame::Ended(Ending::normal(258).with_check(Sense::COMMAND_REJECT)),
            b"\x83\x00\x05\x0E\x80\x00\x01\x02",
        ),
        (UnitFrame::Interrupt(UnitStatus::ATTENTION), b"\x84\x00\x01\x80"),
        (UnitFrame::AttachedGraphic(GraphicModel::Ibm3250), b"\x81\x00\x04\x01\x02\x32\x00"),
        (UnitFrame::ChainBegun, b"\x85\x00\x00"),
    ];
    for (frame, bytes) in frames {
        let mut buffer = BytesMut::new();
        frame.encode(&mut buffer);
        assert_eq!(buffer, bytes);
        assert_eq!(UnitFrame::decode(&mut buffer), Ok(Some(frame)));
    }
}

#[test]
fn wrong_frames_say_what_is_wrong() {
    let wrong: [(&[u8], FrameError); 5] = [
        (b"G", FrameError::UnknownType(b'G')),
        (b"\x01\x00\x072848\x02\x00\xA0", FrameError::Version(2)),
        (b"\x01\x00\x073270\x01\x00\xA0", FrameError::Malformed { kind: 1, length: 7 }),
        (b"\x02\x00\x04\x01\x00\x02\xC1", FrameError::Malformed { kind: 2, length: 4 }),
        (b"\x02\x00\x04\x02\x00\x01\xC1", FrameError::Malformed { kind: 2, length: 4 }),
    ];
    for (bytes, error) in wrong {
        assert_eq!(HostFrame::decode(&mut bytes.into()), Err(error));
    }
}

#[test]
fn the_commands_are_ibms() {
    let known: Vec<u8> =
        (0..=u8::MAX).filter_map(LocalCommand::from_code).map(LocalCommand::code).collect();
    assert_eq!(
        known,
        [0x01, 0x02, 0x03, 0x04, 0x05, 0x06, 0x07, 0x0A, 0x11, 0x12, 0x15, 0x16, 0x17, 0x1A]
    );
}
