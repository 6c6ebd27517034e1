//! What the shell tells of itself: help, and the words that it completes.

/// A verb, its forms with what each does, and the words that may follow it.
struct Topic {
    verb: &'static str,
    forms: &'static [(&'static str, &'static str)],
    operands: &'static str,
}

const fn topic(
    verb: &'static str,
    operands: &'static str,
    forms: &'static [(&'static str, &'static str)],
) -> Topic {
    Topic { verb, forms, operands }
}

#[rustfmt::skip]
const TOPICS: &[Topic] = &[
    topic("READ", "TI TIR TT TTR TP TPR TB TBR SKIP", &[
        ("READ TI A0FF | LIST | LIST:2 | S", "poll a station, a list, or from the poll pointer"),
        ("READ TT", "acknowledge, and read the next message"),
        ("READ TP", "ask for the block again"),
        ("READ TB A0A0", "read a whole screen"),
        ("READ SKIP", "let the rest of a block go by"),
        ("READ TIR | TTR | TPR | TBR ...", "the same, and then acknowledge and deselect"),
        ("READ ... LENGTH=n", "read into n bytes, and not into the pool"),
        ("READ ... NOWAIT", "only start it; TWAIT takes the DECB"),
    ]),
    topic("WRITE", "TI TIR TT TTR TL TLR TS TSR TA TN", &[
        ("WRITE TI A0A0 text", "write at the cursor, or print"),
        ("WRITE TS A0A0 text", "erase and write; {start} and {newline} are symbols"),
        ("WRITE TL A0A0 row text", "write at a row"),
        ("WRITE TT text", "send another block"),
        ("WRITE TIR | TSR | TLR | TTR ...", "the same, and then deselect"),
        ("WRITE TA", "acknowledge the message and deselect"),
        ("WRITE TN", "deselect; the message comes again"),
    ]),
    topic("DFTRMLST", "OPENLST WRAPLST", &[
        ("LIST DFTRMLST OPENLST A0A0 A0A1", "define a list that is polled once"),
        ("LIST DFTRMLST WRAPLST A0FF", "define one that is polled until a message comes"),
    ]),
    topic("CHGNTRY", "SKIP ACTIVATE", &[("CHGNTRY LIST 2 SKIP | ACTIVATE", "change an entry")]),
    topic("RESETPL", "", &[("RESETPL", "stop polling; Ctrl-C does the same")]),
    topic("TWAIT", "", &[("TWAIT", "wait for a NOWAIT read and show its DECB")]),
    topic("DCB", "BUFNO= BUFL= BFTEK=D ERROPT=", &[
        ("DCB BUFNO=n BUFL=n BFTEK=D ERROPT=EC", "describe the line; each operand is optional"),
    ]),
    topic("LERB", "", &[("LERB 255 10 5 5", "thresholds: TRANSMCT, DATACK, INTREQ, NOTTO")]),
    topic("OPEN", "", &[("OPEN", "connect; the first READ or WRITE does so too")]),
    topic("LOPEN", "", &[("LOPEN", "try again after OPEN has failed")]),
    topic("CLOSE", "", &[("CLOSE", "disconnect")]),
    topic("REQBUF", "", &[("REQBUF n", "take buffers from the pool")]),
    topic("RELBUF", "", &[("RELBUF", "give back those, and the last read's")]),
    topic("TRNSLATE", "RSCI SSCI", &[("TRNSLATE RSCI | SSCI", "translate the last area to EBCDIC, or back")]),
    topic("LERPRT", "CLEAR=YES", &[("LERPRT [CLEAR=YES]", "show the error counts")]),
    topic("EXPECT", "COMPLETION STATUS SENSE", &[
        ("EXPECT text", "fail unless the last read holds this text"),
        ("EXPECT COMPLETION | STATUS | SENSE xx", "fail unless the last operation ended so"),
    ]),
    topic("TRACE", "ON OFF", &[("TRACE ON | OFF", "show the bytes on the line")]),
    topic("HELP", "", &[("HELP [macro]", "show this, or one part of it")]),
    topic("QUIT", "", &[("QUIT", "close the line and leave")]),
];

pub(super) fn verbs() -> Vec<&'static str> {
    TOPICS.iter().map(|topic| topic.verb).collect()
}

/// The help for one verb, or for all.
pub(super) fn help(verb: Option<&str>) -> impl Iterator<Item = String> {
    let topics = TOPICS.iter().filter(move |topic| verb.is_none_or(|verb| verb == topic.verb));
    topics.flat_map(|topic| topic.forms).map(|(form, effect)| format!("{form:<37} {effect}"))
}

/// The words that can follow `before`, other than the names of lists.
pub(crate) fn completions(before: &[&str]) -> Vec<&'static str> {
    let topic = |word: &str| TOPICS.iter().find(|topic| topic.verb.eq_ignore_ascii_case(word));
    let Some(first) = before.first() else { return verbs() };
    match (topic(first).or_else(|| topic(before.get(1)?)), before.len()) {
        (None, 1) => vec!["DFTRMLST"],
        (None, _) | (Some(Topic { verb: "WRITE", .. }), 2..) => Vec::new(),
        (Some(Topic { verb: "HELP", .. }), _) => verbs(),
        (Some(Topic { verb: "READ", .. }), 2..) => vec!["NOWAIT", "LENGTH="],
        (Some(topic), _) => topic.operands.split_whitespace().collect(),
    }
}
