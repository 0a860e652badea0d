//! The Telnet stream (RFC 854) in which RFC 2217 travels. No I/O.

pub const BINARY: u8 = 0;
pub const SUPPRESS_GO_AHEAD: u8 = 3;
pub const COM_PORT: u8 = 44;

const END: u8 = 240;
const BREAK: u8 = 243;
const BEGIN: u8 = 250;
pub const WILL: u8 = 251;
pub const WONT: u8 = 252;
pub const DO: u8 = 253;
pub const DONT: u8 = 254;
const ESCAPE: u8 = 255;

/// Of a subnegotiation, no more than this is kept.
const LONGEST: usize = 64;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Item {
    Data(u8),
    Break,
    /// One of the four verbs, and an option.
    Verb(u8, u8),
    /// A subnegotiation, beginning with its option.
    Sub(Vec<u8>),
}

/// How far a command has been read. One can be split across reads.
#[derive(Debug, Default)]
pub enum Telnet {
    #[default]
    Data,
    Escaped,
    Verb(u8),
    Sub(Vec<u8>),
    SubEscaped(Vec<u8>),
}

impl Telnet {
    pub fn take(&mut self, byte: u8) -> Option<Item> {
        let (next, item) = match (std::mem::take(self), byte) {
            (Self::Data, ESCAPE) => (Self::Escaped, None),
            (Self::Data, _) | (Self::Escaped, ESCAPE) => (Self::Data, Some(Item::Data(byte))),
            (Self::Escaped, WILL..=DONT) => (Self::Verb(byte), None),
            (Self::Escaped, BEGIN) => (Self::Sub(Vec::new()), None),
            (Self::Escaped, _) => (Self::Data, (byte == BREAK).then_some(Item::Break)),
            (Self::Verb(verb), _) => (Self::Data, Some(Item::Verb(verb, byte))),
            (Self::Sub(body), ESCAPE) => (Self::SubEscaped(body), None),
            (Self::Sub(mut body), _) | (Self::SubEscaped(mut body), ESCAPE) => {
                body.extend((body.len() < LONGEST).then_some(byte));
                (Self::Sub(body), None)
            }
            (Self::SubEscaped(body), _) => (Self::Data, (byte == END).then_some(Item::Sub(body))),
        };
        *self = next;
        item
    }
}

pub fn data(bytes: impl IntoIterator<Item = u8>) -> Vec<u8> {
    bytes.into_iter().flat_map(|byte| std::iter::repeat_n(byte, 1 + usize::from(byte == ESCAPE))).collect()
}

pub fn verb(verb: u8, option: u8) -> [u8; 3] {
    [ESCAPE, verb, option]
}

pub fn com_port(command: u8, value: &[u8]) -> Vec<u8> {
    [&[ESCAPE, BEGIN, COM_PORT, command], &*data(value.iter().copied()), &[ESCAPE, END]].concat()
}

#[test]
fn tells_data_from_commands() {
    let stream = b"a\xFF\xFF\xFF\xFD\x2C\xFF\xF1\xFF\xFA\x2C\x65\0\0\xFF\xFF\xF0\xFF\xF0\xFF\xF3\r\0";
    let mut telnet = Telnet::default();
    let items: Vec<Item> = stream.iter().filter_map(|byte| telnet.take(*byte)).collect();
    let (data, baud) = (Item::Data, Item::Sub(vec![44, 101, 0, 0, 0xFF, 0xF0]));
    assert_eq!(items, [data(b'a'), data(0xFF), Item::Verb(DO, COM_PORT), baud, Item::Break, data(b'\r'), data(0)]);
    assert_eq!(com_port(1, &[0, 0, 0xFF, 0xF0]), b"\xFF\xFA\x2C\x01\0\0\xFF\xFF\xF0\xFF\xF0");
}
