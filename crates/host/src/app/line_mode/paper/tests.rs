use proptest::prelude::*;

use super::*;

const COLUMNS: usize = 40;

fn printed(paper: &mut Paper, output: impl AsRef<[u8]>) -> String {
    let mut lines = paper.print(output.as_ref());
    lines.push(paper.unfinished());
    lines.join("\n")
}

#[track_caller]
fn check(cases: &[(&str, &str)]) {
    for (output, left) in cases {
        assert_eq!(printed(&mut Paper::new(COLUMNS), output), *left, "{output:?}");
    }
}

/// What is printed for `output` once `input` has been sent.
fn echoed(input: &str, output: &str) -> String {
    let mut paper = Paper::new(COLUMNS);
    paper.expect_echo(input);
    printed(&mut paper, output)
}

/// 49 characters.
const SUM: &str = "1000+1001+1002+1003+1004+1005+1006+1007+1008+1009";

#[test]
fn a_second_pass_adds_to_the_first() {
    check(&[
        ("BOLTS\r\0          12\r\n", "BOLTS     12\n"),
        ("          12\rBOLTS\n", "BOLTS     12\n"),
        ("BOLTS\r\t12\n", "BOLTS   12\n"),
        ("BOLTS\r     \r      12\n", "BOLTS 12\n"),
        ("THE BIG DOG\r    BIG\r    BIG\n", "THE BIG DOG\n"),
        ("NAME:      AGE:\r      ____\n", "NAME: ____ AGE:\n"),
        ("A_B: ____ AGE: __\r     ADA       36\n", "A_B: ADA  AGE: 36\n"),
    ]);
}

#[test]
fn an_underline_or_a_mark_hides_no_text() {
    check(&[
        ("MONTHLY TOTALS\r\0______________\r\n", "MONTHLY TOTALS\n"),
        ("______________\rMONTHLY TOTALS\r\n", "MONTHLY TOTALS\n"),
        ("OLD PRICE: 5\r------------\n", "OLD PRICE: 5\n"),
        ("BOLTS     KG\r_____ -12\n", "BOLTS -12 KG\n"),
        ("GRAND TOTAL\r***********\n", "GRAND TOTAL\n"),
        ("TOTAL DUE 500.00\rXXXXX\n", "TOTAL DUE 500.00\n"),
        ("ACCOUNT 1234 JONES\r*\n", "ACCOUNT 1234 JONES\n"),
        ("TOTAL 10\r       /\n", "TOTAL 10\n"),
        ("A B\x08\x08\x08___ C-D\n", "A B C-D\n"),
    ]);
}

#[test]
fn backspaces_overstrike_as_nroff_does_and_rub_out_as_a_terminal_does() {
    check(&[
        ("N\x08NA\x08A _\x08X_\x08_ Y\x08_ _\x08b\x08b", "NA X_ Y b"),
        ("+\x08o item", "o item"),
        ("\x08ab\x08 \x08c\td", "ac      d"),
        ("ab\x08 \x08", "a"),
        ("wait |\x08/\x08-\x08\\\x08done", "wait done"),
        ("at 10%\x08\x08\x08 9%", "at  9%"),
    ]);
}

#[test]
fn a_pass_that_changes_the_line_replaces_it() {
    check(&[
        ("50 PER CENT\rdone\r\0\0", "done"),
        ("[####      ] 40%\rok\n", "ok\n"),
        ("10 left\r 9 left\n", " 9 left\n"),
        ("11 left\r10 left\r 0 left\n", " 0 left\n"),
        ("100%\r99%\n", "99%\n"),
        (" 10% of a.txt\r 20%\n", " 20% of a.txt\n"),
        ("| working\r/\r-\r\\\r|\n", "| working\n"),
        ("[ <=>  ]\r[  <=> ]\n", "[  <=> ]\n"),
        ("1 of 2\r2 of 2\r      \r\n", "\n"),
        ("loading\r       \rName: ", "Name: "),
        ("Word: \r      XXXX\r      MMMM\r      WWWW\r", "Word: WWWW"),
    ]);
}

#[test]
fn escape_sequences_move_and_erase_within_the_line() {
    check(&[
        ("\x1B[1mbold\x1B[0m\x1B]0;title\x07\x1B[?25l\x7F", "bold"),
        ("abc def\r\x1B[Kabc\n", "abc\n"),
        ("abc def\rabc\x1B[K\n", "abc\n"),
        ("abc def\x1B[2K\x1B[1G  x\n", "  x\n"),
        ("abc def\x1B[4D\x1B[1K\n", "    def\n"),
        ("abc 10%\r\x1B[4C20\x1B[9Gok\n", "abc 20% ok\n"),
    ]);
}

#[test]
fn a_move_to_another_line_or_page_overprints_nothing() {
    check(&[
        ("one\r\x0Ctwo\r\n\x0Cthree\r\x0Bfour", "one\ntwo\nthree\nfour"),
        ("one\r\x1B[Btwo\x1B[H\x1B[2Jthree\r\x1BDfour", "one\ntwo\nthree\nfour"),
        ("one\n\rtwo\r\r\nthree", "one\ntwo\nthree"),
    ]);
}

#[test]
fn damaged_output_costs_at_most_its_line() {
    let print = |output: &[u8]| printed(&mut Paper::new(COLUMNS), output);
    assert_eq!(print(b"caf\xE9\n\x8Dx\x1B]0;no end\nnext"), "caf\u{FFFD}\n\u{FFFD}x\nnext");
    assert!(print(format!("\x1B]{}end", "x".repeat(5000)).as_bytes()).ends_with("xend"));
    let endless = print("x".repeat(5000).as_bytes());
    assert_eq!(endless.lines().map(str::len).collect::<Vec<_>>(), [4096, 904]);
}

// The shapes of these echoes are those of readline 8.2, in bash, bc and python3.
#[test]
fn a_line_that_readline_scrolls_sideways_is_echoed_whole() {
    let (input, end) = (format!("{SUM}\n"), &SUM[22..]);
    assert_eq!(echoed(&input, &format!(">>> \r<{end}\r\n")), format!(">>> {SUM}\n"));
    assert_eq!(echoed(&input, &format!("<{end}\r\n")), format!("{SUM}\n"));
    let key_by_key = format!("$ {}\r<{:38}\r<{end}\r\n", &SUM[..37], &SUM[22..38]);
    assert_eq!(echoed(&input, &key_by_key), format!("$ {SUM}\n"));
    let prompt = format!("{}$ ", &SUM[..36]);
    let after_prompt = format!("{prompt}\r<{:38}\r\n", format!("{}ls", &prompt[12..]));
    assert_eq!(echoed("ls\n", &after_prompt), format!("{prompt}ls\n"));
}

#[test]
fn each_line_of_a_message_is_echoed_whole() {
    let output = format!("$ a\r\nout\r\n$ \r<{0}\r\n$ \r<{0}\r\n", &SUM[22..]);
    let shown = echoed(&format!("a\nx{SUM}\ny{SUM}\n"), &output);
    assert_eq!(shown, format!("$ a\nout\n$ x{SUM}\n$ y{SUM}\n"));
}

#[test]
fn a_line_that_readline_wraps_is_echoed_whole() {
    let (first, second) = SUM.split_at(38);
    for margin in [" \r", &format!("{}\r", &second[..1]), " \r\x1B[K"] {
        let output = format!("$ {first}{margin}{second}\r\n");
        assert_eq!(echoed(&format!("{SUM}\n"), &output), format!("$ {SUM}\n"));
    }
}

#[test]
fn what_was_not_echoed_is_not_shown() {
    assert_eq!(echoed("secret\n", "Password: \r\n<\r\n<et\r\n"), "Password: \n<\n<et\n");
    let padded = format!("{:COLUMNS$}\n", "<");
    assert_eq!(echoed("secret\n", &padded), padded);
    let other = format!("<{SUM}\n");
    assert_eq!(echoed(&format!("{SUM}secret\n"), &other), other);
    let bar = (1..=9).map(|step| format!("\r{step}{SUM}")).collect::<Vec<_>>().concat();
    assert_eq!(echoed("9\n", &format!("{bar}\n")), format!("9{SUM}\n"));
}

#[test]
fn a_request_for_a_password_outlasts_its_mask_and_three_lines() {
    for (output, asks) in [
        ("PASSWORD:\rXXXXXXXXXXXX\rMMMMMMMMMMMM\r", true),
        ("P\x08Pa\x08as\x08ss\x08s\x1B[1mword: ", true),
        ("password\r\n1\r\n2\r\n", true),
        ("password\r\n1\r\n2\r\n3\r\n", false),
    ] {
        let mut paper = Paper::new(COLUMNS);
        paper.print(output.as_bytes());
        assert_eq!(paper.asks_for_password(), asks, "{output:?}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(64))]

    #[test]
    fn it_does_not_matter_where_output_is_cut(
        output in "([ab1 _<é漢/\r\n\t\u{8}]|x{30}|\u{1B}\\[[0-9]{0,2}[ACDGJKP@m]){0,40}",
        size in 1..8_usize,
    ) {
        let mut paper = Paper::new(COLUMNS);
        paper.expect_echo("ab\n");
        let mut lines = Vec::new();
        for piece in output.as_bytes().chunks(size) {
            lines.extend(paper.print(piece));
            prop_assert!(!paper.unfinished().contains(char::is_control));
        }
        lines.push(paper.unfinished());
        prop_assert_eq!(lines.join("\n"), echoed("ab\n", &output));
    }

    #[test]
    fn a_line_that_is_dealt_out_to_passes_comes_together(
        dealt in prop::collection::vec((prop::char::range('!', '~'), 0..3_usize), 1..100),
    ) {
        let pass = |pass| dealt.iter().map(|&(c, to)| if to == pass { c } else { ' ' }).collect();
        let passes: [String; 3] = [0, 1, 2].map(pass);
        let line: String = dealt.iter().map(|&(character, _)| character).collect();
        prop_assert_eq!(printed(&mut Paper::new(COLUMNS), passes.join("\r")), line);
    }
}
