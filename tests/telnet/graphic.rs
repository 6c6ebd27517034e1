//! A 2250 over telnet.

use crate::{FIRST, graphic_host::GraphicHost, screen::Screen, support::Daemon};

#[test]
fn telnet_shows_the_text_takes_the_keys_and_says_where_the_picture_is() {
    let daemon = Daemon::start(&["--terminal", "2250"]);
    let mut host = GraphicHost::attach(daemon.line(), 0xA0);
    host.run(0, "2A82 2A02 4000 0FFC 2A45 E3D6 D700 2A02 4000 000C 2A44 C6D6 D6E3 2AFF 0000");
    let mut screen = Screen::seated_at(&daemon, FIRST);
    for text in ["IBM 2250", "TOP", "FOOT", "light pen are on the page", &daemon.http().to_string()]
    {
        screen.expect(text);
    }

    host.show_form();
    screen.send("ab\tc");
    screen.expect("PICKCB");
    screen.send("\r\n\x05\x1bOQ\x1b[15~\x1b[[E\x1b[24~{pf31}");
    for key in [[0xA0, 0], [0x90, 0], [0x40, 2], [0x40, 5], [0x40, 5], [0x40, 12], [0x40, 31]] {
        assert_eq!(host.interrupt(), 0x80);
        assert_eq!(host.read(0x0E, 2).1, key);
    }
}

#[test]
fn a_low_window_follows_a_cursor_on_nulls_and_says_what_it_leaves_out() {
    let daemon = Daemon::start(&["--terminal", "2250"]);
    let mut host = GraphicHost::attach(daemon.line(), 0xA0);
    let lines = "C115".repeat(40);
    host.run(0, &format!("2A82 2A02 4000 0FFC 2A44 {lines} 2A41 0000 0000 0000 2AFF 0000"));
    host.send(0x07, "005C");
    host.read(0x0F, 1);
    host.send(0x27, "0000");
    let mut screen = Screen::seated_at(&daemon, FIRST);
    screen.expect("more rows do not fit");
    screen.send("enter");
    screen.expect("ENTER");
}
