//! The words and arrows by which a log says which way bytes went.

/// As the log's writer saw it. Whose log it is shows only in its frames.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Way {
    Sent,
    Received,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Mark {
    Sent,
    Received,
    /// These two say who sent the bytes, whoever wrote the log.
    Request,
    Answer,
}

impl Mark {
    /// As the one who asks sees it, if the mark names a role.
    pub fn way(self) -> Way {
        match self {
            Self::Sent | Self::Request => Way::Sent,
            Self::Received | Self::Answer => Way::Received,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Found {
    pub mark: Mark,
    pub end: usize,
    /// Whether it hardly means anything else, as `TX` against `read`.
    pub is_plain: bool,
    pub is_word: bool,
}

/// A word that begins with one of these, such as `TxData` or `received`.
const STEMS: [(&str, Mark); 8] = [
    ("tx", Mark::Sent),
    ("send", Mark::Sent),
    ("sent", Mark::Sent),
    ("transmit", Mark::Sent),
    ("rx", Mark::Received),
    ("recv", Mark::Received),
    ("rcv", Mark::Received),
    ("recei", Mark::Received),
];
/// Whole words, which may also mean something else.
const WORDS: [(&[&str], Mark); 4] = [
    (&["write", "written", "wrote", "out", "w"], Mark::Sent),
    (&["read", "in", "r"], Mark::Received),
    (&["request", "req", "query", "command", "cmd", "master"], Mark::Request),
    (&["response", "resp", "rsp", "reply", "answer", "slave"], Mark::Answer),
];
/// With whether each is plain.
const SIGNS: [(&str, Mark, bool); 18] = [
    ("发送", Mark::Sent, true),
    ("发", Mark::Sent, true),
    ("發送", Mark::Sent, true),
    ("收到", Mark::Received, true),
    ("收", Mark::Received, true),
    ("→", Mark::Sent, true),
    ("←", Mark::Received, true),
    ("下行", Mark::Sent, true),
    ("上行", Mark::Received, true),
    ("写", Mark::Sent, false),
    ("读", Mark::Received, false),
    ("请求", Mark::Request, false),
    ("主机", Mark::Request, false),
    ("响应", Mark::Answer, false),
    ("应答", Mark::Answer, false),
    ("回复", Mark::Answer, false),
    ("返回", Mark::Received, false),
    ("从机", Mark::Answer, false),
];

fn of_word(word: &[u8]) -> Option<(Mark, bool)> {
    let begins = |stem: &str| word.get(..stem.len()).is_some_and(|head| head.eq_ignore_ascii_case(stem.as_bytes()));
    let is = |other: &&str| word.eq_ignore_ascii_case(other.as_bytes());
    match STEMS.iter().find(|(stem, _)| begins(stem)) {
        Some((_, mark)) => Some((*mark, true)),
        None => WORDS.iter().find(|(words, _)| words.iter().any(is)).map(|(_, mark)| (*mark, false)),
    }
}

/// Every mark, in order.
pub fn all(text: &str) -> impl Iterator<Item = Found> {
    let bytes = text.as_bytes();
    let mut at = 0;
    std::iter::from_fn(move || {
        while let Some(first) = bytes.get(at) {
            let (start, rest) = (at, &bytes[at..]);
            let run = |is: fn(&u8) -> bool| rest.iter().take_while(|byte| is(byte)).count();
            let (length, meaning) = match first {
                b'a'..=b'z' | b'A'..=b'Z' => {
                    let length = run(u8::is_ascii_alphabetic);
                    (length, of_word(&rest[..length]))
                }
                b'<' | b'>' => {
                    let length = rest.iter().take_while(|byte| *byte == first).count();
                    let shaft = rest[length..].iter().take_while(|byte| matches!(byte, b'-' | b'=')).count();
                    let has_shaft = shaft > 0 || matches!(bytes[..start], [.., b'-' | b'=']);
                    // One alone is also a bracket, unless it begins the text.
                    let begins = bytes[..start].iter().all(|byte| matches!(byte, b' ' | b'\t' | b']'));
                    let stands_free = begins && rest.get(1).is_none_or(u8::is_ascii_whitespace);
                    let mark = if *first == b'>' { Mark::Sent } else { Mark::Received };
                    (length + shaft, (length > 1 || has_shaft || stands_free).then_some((mark, true)))
                }
                0xE0.. => {
                    match SIGNS.iter().find(|(sign, ..)| sign.bytes().eq(rest.iter().copied().take(sign.len()))) {
                        Some((sign, mark, is_plain)) => (sign.len(), Some((*mark, *is_plain))),
                        None => (1, None),
                    }
                }
                _ => (1, None),
            };
            at += length;
            if let Some((mark, is_plain)) = meaning {
                let is_word = text[start..].starts_with(super::is_in_a_word);
                return Some(Found { mark, end: at, is_plain, is_word });
            }
        }
        None
    })
}

/// The one that counts for bytes after the text: the last plain word, or else arrow, or else other word.
/// `RX -> 01` and `Response <- 01` have arrows that only point at the bytes.
pub fn last(text: &str) -> Option<Found> {
    let (mut best, mut end) = (None::<Found>, 0);
    for found in all(text) {
        let weight = |found: Found| (found.is_plain, found.is_word);
        if best.is_none_or(|best| weight(found) >= weight(best)) {
            best = Some(found);
        }
        end = found.end;
    }
    best.map(|best| Found { end, ..best })
}
