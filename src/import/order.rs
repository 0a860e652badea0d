//! The order of a value's bytes, as tables spell it in a column of its own or in the type's name.

use std::sync::LazyLock;

use regex::Regex;

use super::columns::squeezed;
use super::role::Role;
use super::rows::Row;
use crate::message::{Message, message};
use crate::protocol::modbus::Order;

#[derive(Clone, Copy)]
enum Phrase {
    Whole(Order),
    /// Big or little endian, which is of the words if the header says so.
    Endian {
        is_little: bool,
    },
    Words {
        low_first: bool,
    },
    Bytes {
        low_first: bool,
    },
    /// These turn what the other phrases say: "little-endian byte swap" is CDAB.
    SwapWords,
    SwapBytes,
    SwapBoth,
}

/// Over squeezed text. Each is taken out of the text before the next is looked for.
const PHRASES: [(&str, Phrase); 13] = [
    ("abcd(efgh)?|1234(5678)?", Phrase::Whole(Order::Abcd)),
    ("(ghef)?cdab|(7856)?3412|midlittle(endian)?", Phrase::Whole(Order::Cdab)),
    ("badc(fehg)?|2143(6587)?|midbig(endian)?", Phrase::Whole(Order::Badc)),
    ("(hgfe)?dcba|(8765)?4321", Phrase::Whole(Order::Dcba)),
    (
        "(low|ls)(word|register)(first|highword)|lsw(first|msw)?|低(字|16位)在前|先低字$|lowhigh|lohi",
        Phrase::Words { low_first: true },
    ),
    (
        "(high|ms)(word|register)(first|lowword)|msw(first|lsw)?|高(字|16位)在前|先高字$|highlow|hilo",
        Phrase::Words { low_first: false },
    ),
    ("lowbytefirst|lsbfirst|低字节在前", Phrase::Bytes { low_first: true }),
    ("highbytefirst|msbfirst|高字节在前", Phrase::Bytes { low_first: false }),
    ("(word(and)?byte|byte(and)?word)swap(ped)?", Phrase::SwapBoth),
    ("bytes?swap(ped)?|swap(ped)?bytes?|字节交换", Phrase::SwapBytes),
    ("(words?)?swap(ped)?(words?)?|字交换", Phrase::SwapWords),
    ("little(endian)?|^le$|小端(模式)?", Phrase::Endian { is_little: true }),
    ("big(endian)?$|bigendian|^be$|大端(模式)?", Phrase::Endian { is_little: false }),
];
/// Signs of an order that vendors use for more than one.
const VAGUE: [&str; 9] = ["invers", "revers", "lsb", "3210", "1032", "2301", "0123", "低位在前", "反"];
const DENIALS: [&str; 8] = ["no", "n", "none", "false", "0", "off", "noswap", "否"];
const ASSENTS: [&str; 6] = ["yes", "y", "true", "1", "on", "是"];

/// The phrases in a text, and the rest of it, squeezed.
fn phrases_in(text: &str) -> (Vec<Phrase>, String) {
    static FORMS: LazyLock<Vec<Regex>> =
        LazyLock::new(|| PHRASES.iter().map(|(form, _)| Regex::new(form).expect("it is fixed")).collect());
    // ioBroker's `uint32sw` and `floatle`, and ESPHome's `U_DWORD_R`.
    static ENDING: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new("(?:16|32|64|float|double|real|int|long|word|short)(be|le|sw|sb|r)$").expect("it is fixed")
    });
    let mut rest = squeezed(text);
    let mut phrases = Vec::new();
    if let Some(ending) = ENDING.captures(&rest).and_then(|found| found.get(1))
        && (ending.as_str() != "r" || text.to_lowercase().ends_with("_r"))
    {
        phrases.push(match ending.as_str() {
            "be" => Phrase::Endian { is_little: false },
            "le" => Phrase::Endian { is_little: true },
            "sb" => Phrase::SwapBytes,
            _ => Phrase::SwapWords,
        });
        rest.truncate(ending.start());
    }
    for (form, (_, phrase)) in FORMS.iter().zip(PHRASES) {
        if let Some(found) = form.find(&rest) {
            phrases.push(phrase);
            rest.replace_range(found.range(), "");
        }
    }
    (phrases, rest)
}

/// A type's name, squeezed, without what it says of the order.
pub fn without_order(name: &str) -> String {
    phrases_in(name).1
}

/// What the cells of a row have said so far.
#[derive(Default)]
struct Said {
    whole: Option<Order>,
    low_word_first: Option<bool>,
    low_byte_first: Option<bool>,
    swaps_words: bool,
    swaps_bytes: bool,
}

impl Said {
    fn add(&mut self, phrase: Phrase, is_of_words: bool) {
        match phrase {
            Phrase::Whole(order) => self.whole = Some(order),
            Phrase::Endian { is_little } if is_of_words => self.low_word_first = Some(is_little),
            Phrase::Endian { is_little: low_first } | Phrase::Bytes { low_first } => {
                self.low_byte_first = Some(low_first)
            }
            Phrase::Words { low_first } => self.low_word_first = Some(low_first),
            Phrase::SwapWords => self.swaps_words = true,
            Phrase::SwapBytes => self.swaps_bytes = true,
            Phrase::SwapBoth => (self.swaps_words, self.swaps_bytes) = (true, true),
        }
    }

    fn order(&self) -> Order {
        let low_byte_first = self.low_byte_first.unwrap_or(false);
        let low_word_first = self.low_word_first.unwrap_or(low_byte_first);
        self.whole.unwrap_or(match (low_word_first != self.swaps_words, low_byte_first != self.swaps_bytes) {
            (false, false) => Order::Abcd,
            (true, false) => Order::Cdab,
            (false, true) => Order::Badc,
            (true, true) => Order::Dcba,
        })
    }
}

/// High word first, unless the row says otherwise. An order that is not understood is an error, and never a guess.
pub fn of_row(row: &Row, type_name: &str) -> Result<Order, Message> {
    let unknown = |cell: &str| message!("`{cell}` does not tell the order of the bytes", cell);
    let mut said = Said::default();
    let (phrases, rest) = phrases_in(type_name);
    phrases.into_iter().for_each(|phrase| said.add(phrase, false));
    if type_name.starts_with('<') {
        said.add(Phrase::Endian { is_little: true }, false);
    }
    for (column, cell) in row.all(Role::Order) {
        let text = squeezed(cell);
        let asks_whether = column.header.contains("swap");
        let phrases = match text.as_str() {
            text if asks_whether && DENIALS.contains(&text) => continue,
            "none" | "noswap" | "normal" | "default" => continue,
            text if asks_whether && ASSENTS.contains(&text) => phrases_in(&column.header).0,
            "word" | "byte" | "wordbyte" if asks_whether => phrases_in(&format!("{text}swap")).0,
            "ab" => vec![Phrase::Whole(Order::Abcd)],
            "ba" => vec![Phrase::Whole(Order::Badc)],
            text => phrases_in(text).0,
        };
        if phrases.is_empty() {
            return Err(unknown(cell));
        }
        let is_of_words = column.header.contains("word") || column.header.contains("字序");
        phrases.into_iter().for_each(|phrase| said.add(phrase, is_of_words));
    }
    if row.get(Role::Order).is_none() && VAGUE.iter().any(|sign| rest.contains(sign)) {
        return Err(unknown(type_name));
    }
    Ok(said.order())
}
