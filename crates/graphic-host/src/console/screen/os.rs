//! How OS/360, OS/VS1 and MVS write of requests and replies on a typewriter.

/// What a line says about requests.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) enum Meaning {
    Request(Kind),
    /// The system is being loaded, and asks for its parameters.
    Ipl,
    /// These reply numbers are no longer outstanding.
    Over(Vec<u16>),
    /// The reply with this number was not taken, or else the last entry.
    Refusal(Option<u16>),
    Other,
}

/// How a request is written, which tells how its end will be known.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// `*00` or `@00`, from a system that confirms a reply with IEE600I.
    Flagged(u16),
    /// `00`, as in the Model 91's manual. Only a refusal is to be expected.
    Plain(u16),
    /// From the nucleus initialization program, which takes the next line for its reply.
    Nip,
}

impl Kind {
    pub const fn reply_number(self) -> Option<u16> {
        match self {
            Self::Flagged(number) | Self::Plain(number) => Some(number),
            Self::Nip => None,
        }
    }
}

pub(super) fn meaning(line: &str) -> Meaning {
    let words: Vec<_> = line.split_whitespace().collect();
    let [first, rest @ ..] = without_prefix(&words) else { return Meaning::Other };
    let numbers = || rest.iter().flat_map(|word| word.split([',', '.'])).filter_map(number);
    let is_nip = line.starts_with(first) && fits(first, "IEA999A") && first.ends_with(['A', 'D']);
    match *first {
        "IEE600I" | "IEE704I" => Meaning::Over(numbers().take(1).collect()),
        "IEE400I" => Meaning::Over(numbers().collect()),
        "IEA101A" => Meaning::Ipl,
        // That one asks for a device to be made ready, and not for a reply.
        _ if is_nip && *first != "IEA000A" => Meaning::Request(Kind::Nip),
        "IEE699I" | "IEE700I" | "IEE701I" | "IEE702I" | "IEE703I" => {
            Meaning::Refusal(numbers().next())
        }
        _ if ("IEE305I"..="IEE311I").contains(first) => Meaning::Refusal(None),
        _ => match (first.strip_prefix(['*', '@']).and_then(number), number(first), rest) {
            (Some(number), _, [_, ..]) if first.len() == 3 => {
                Meaning::Request(Kind::Flagged(number))
            }
            (_, Some(number), [id, ..]) if first.len() == 2 && fits(id, "AAA999A") => {
                Meaning::Request(Kind::Plain(number))
            }
            _ => Meaning::Other,
        },
    }
}

/// The number that `R 0,U` or `REPLY 00,'U'` answers.
pub(super) fn reply_number(entry: &str) -> Option<u16> {
    let (verb, operands) = entry.trim_start().split_once(' ')?;
    number(operands.split(',').next()?.trim()).filter(|_| matches!(verb, "R" | "REPLY"))
}

/// Skips the time, the routing codes and the job's number, which a log or JES2 puts first.
fn without_prefix<'a>(mut words: &'a [&'a str]) -> &'a [&'a str] {
    let is_time = |word: &str| {
        let word = word.trim_start_matches(['*', '@']);
        ["99.99.99", "9.99.99", "999999"].iter().any(|time| fits(word, time))
    };
    let is_routing = |word: &str| word.len() == 4 && word.chars().all(|c| c.is_ascii_hexdigit());
    loop {
        words = match words {
            ["JOB" | "STC" | "TSU", job, rest @ ..] if number(job).is_some() => rest,
            ["*" | "@", time, rest @ ..] if is_time(time) => rest,
            [word, rest @ ..] if is_time(word) || is_routing(word) => rest,
            _ => return words,
        };
    }
}

fn number(word: &str) -> Option<u16> {
    word.parse().ok().filter(|_| word.len() <= 4 && word.bytes().all(|byte| byte.is_ascii_digit()))
}

/// In a `pattern`, 9 is any digit and A any capital.
fn fits(word: &str, pattern: &str) -> bool {
    word.len() == pattern.len()
        && word.bytes().zip(pattern.bytes()).all(|(byte, wanted)| match wanted {
            b'9' => byte.is_ascii_digit(),
            b'A' => byte.is_ascii_uppercase(),
            _ => byte == wanted,
        })
}

#[cfg(test)]
mod tests {
    use super::{Kind::*, Meaning::*, *};

    #[test]
    fn lines_mean_what_their_systems_mean() {
        for (line, expected) in [
            ("00 IEF247I REPLY 3 CHAR DEVICE NAME OR CANCEL", Request(Plain(0))),
            ("*01 IEF238A REPLY DEVICE NAME , OR 'CANCEL' P00", Request(Flagged(1))),
            ("031743 8000 *02 IEE094D SPECIFY OPERAND(S)", Request(Flagged(2))),
            ("*00 $HASP426 SPECIFY OPTIONS - HASP-II", Request(Flagged(0))),
            ("*13.04.05 JOB   12 *03 IEF238D REPLY", Request(Flagged(3))),
            ("* 9.04.05 JOB    7 *04 IEF238D REPLY", Request(Flagged(4))),
            ("FFFF 13.04.05 STC 1339 @99 YOUR MOVE", Request(Flagged(99))),
            ("IEA760A SPECIFY VIRTUAL STORAGE SIZE", Request(Nip)),
            ("IEA101A SPECIFY SYSTEM PARAMETERS", Ipl),
            (" IEE600I REPLY TO 00 IS '12'", Over(vec![0])),
            (" 13.04.05 JOB   12  IEE600I REPLY TO 03 IS;CANCEL", Over(vec![3])),
            (" IEE400I THESE MESSAGES CANCELLED - 01,17.", Over(vec![1, 17])),
            (" IEE704I REPLY 05 NOT OUTSTANDING.", Over(vec![5])),
            (" IEE700I REPLY 01 IGNORED; REPLY TOO LONG FOR REQUESTOR", Refusal(Some(1))),
            (" IEE307I REPLY    DELIMITER ERROR", Refusal(None)),
            ("IEE301I RBN CANCEL COMMAND ACCEPTED", Other),
            ("IEE302I 191 ONLINE", Other),
            ("*1234 RECORDS", Other),
            ("*IEF233A M 180,SCRTCH", Other),
            ("IEA000A 180,INT REQ", Other),
            (" IEE101A READY", Other),
            ("+*01 A PROGRAM'S OWN TEXT", Other),
            ("+IEE600I REPLY TO 01 IS FORGED", Other),
            ("012  002  3211  OFFLINE", Other),
            ("12 RECORDS READ", Other),
            ("*5 STARS", Other),
            ("é€ 𝄞", Other),
            ("", Other),
        ] {
            assert_eq!(meaning(line), expected, "{line}");
        }
    }

    #[test]
    fn a_reply_has_either_verb() {
        let entries = ["R 0,U", "REPLY 07, 'CANCEL'", " R 12", "D 1,U", "R X,U"];
        assert_eq!(entries.map(reply_number), [Some(0), Some(7), Some(12), None, None]);
    }
}
