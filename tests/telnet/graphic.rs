//! A 2250 over telnet.

use crate::{FIRST, graphic_host::GraphicHost, screen::Screen, support::Daemon};

#[test]
fn telnet_shows_the_text_takes_the_keys_and_says_where_the_picture_is() {
    let daemon = Daemon::start(&["--terminal", "2250"]);
    let mut host = GraphicHost::attach(daemon.line(), 0xA0);
    host.run(0, "2A82 2A02 4000 0FFC 2A44 E3D6 D700 2A02 4000 000C 2A44 C6D6 D6E3 2AFF 0000");
    let mut screen = Screen::seated_at(&daemon, FIRST);
    for text in ["IBM 2250", "TOP", "FOOT", "light pen are on the page", &daemon.http().to_string()]
    {
        screen.expect(text);
    }

    host.show_form();
    screen.send("ab\tc");
    screen.expect("PICKCB");
    screen.send("\r\n\x05\x1bOQ{pf31}");
    for key in [[0xA0, 0], [0x90, 0], [0x40, 2], [0x40, 31]] {
        assert_eq!(host.interrupt(), 0x80);
        assert_eq!(host.read(0x0E, 2).1, key);
    }
}
