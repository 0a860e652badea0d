//! Each function crossed with each way in which a request can be right or wrong.

use super::map::Map;
use super::similar;
use crate::explore::dice::Deck;
use crate::protocol::modbus::Framing;
use crate::protocol::modbus::function::*;

/// The functions that change nothing and have no place in the tables.
const REPORTS: [u8; 7] =
    [READ_EXCEPTION_STATUS, DIAGNOSTICS, GET_EVENT_COUNTER, GET_EVENT_LOG, REPORT_SERVER_ID, READ_FIFO, ENCAPSULATED];
pub const READS: [u8; 5] =
    [READ_COILS, READ_DISCRETE_INPUTS, READ_HOLDING_REGISTERS, READ_INPUT_REGISTERS, READ_FILE_RECORD];
pub const WRITES: [u8; 7] = [
    WRITE_COIL,
    WRITE_REGISTER,
    WRITE_COILS,
    WRITE_REGISTERS,
    WRITE_FILE_RECORD,
    MASK_WRITE_REGISTER,
    READ_WRITE_REGISTERS,
];

/// What is wrong with a request's PDU.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wrong {
    Nothing,
    Address,
    /// The quantity, or the value of function 05.
    Quantity,
    ByteCount,
}

/// How it is sent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Way {
    Sound,
    Foreign,
    /// To the slave's address with this bit inverted.
    SimilarAddress(u8),
    /// With this bit of the function code inverted.
    SimilarFunction(u8),
    Reserved,
    Broadcast,
    /// With a wrong bit in the checksum's byte that is so far from its end.
    Checksum(u8),
    /// With a wrong bit in any byte that may be spoilt.
    Flipped,
    Swapped,
    Parity,
    Cut,
    Short,
    Long,
    Protocol,
}

#[derive(Clone, Copy, Debug)]
pub struct RequestKind {
    pub function: u8,
    pub wrong: Wrong,
    pub way: Way,
}

/// The ways that a link has, besides the sound one.
fn ways(framing: Framing, has_parity: bool) -> Vec<Way> {
    let mut ways = vec![Way::Short, Way::Long];
    if framing == Framing::Tcp {
        ways.push(Way::Protocol);
        return ways;
    }
    ways.extend([
        Way::Foreign,
        Way::Reserved,
        Way::Broadcast,
        Way::Checksum(0),
        Way::Checksum(1),
        Way::Flipped,
        Way::Cut,
    ]);
    ways.extend((framing == Framing::Rtu).then_some(Way::Swapped));
    ways.extend(has_parity.then_some(Way::Parity));
    ways
}

/// A card for each bit of the address and of the function code that can be tried, so that none is left to chance.
fn bit_cards(map: &Map, framing: Framing) -> Vec<RequestKind> {
    let mut cards = Vec::new();
    let reads = map.readable.iter().map(|block| block.table.reader());
    let writes = map.writable.iter().filter_map(|block| map.restorer(block));
    let functions: Vec<u8> = reads.chain(writes).collect();
    let card = |function: &u8, way| RequestKind { function: *function, wrong: Wrong::Nothing, way };
    for bit in 0..8 {
        let invertible = functions.iter().find(|function| similar::may_invert(map, **function, bit));
        cards.extend(invertible.map(|function| card(function, Way::SimilarFunction(bit))));
        if map.is_alone && framing.is_serial() {
            cards.extend(functions.first().map(|function| card(function, Way::SimilarAddress(bit))));
        }
    }
    cards
}

/// A silence takes many times as long as an answer, so most cards are of requests that are answered.
pub fn deck(map: &Map, framing: Framing, has_parity: bool) -> Deck<RequestKind> {
    let mut cards = Vec::new();
    let all = READS.into_iter().chain(WRITES).chain(REPORTS).chain([map.claims.absent_function]);
    for function in all {
        let is_write = WRITES.contains(&function);
        let is_absent = function == map.claims.absent_function;
        let is_listed = map.has(function);
        // The Qingzhi manual does not say what another function gets.
        if (!is_listed && (is_write || map.is_qingzhi())) || (is_write && map.writable.is_empty()) {
            continue;
        }
        let mut add = |wrong, way, times| cards.push((RequestKind { function, wrong, way }, times));
        let is_of_tables = is_listed && !REPORTS.contains(&function);
        add(
            Wrong::Nothing,
            Way::Sound,
            if is_of_tables {
                36
            } else if is_listed || is_absent {
                4
            } else {
                1
            },
        );
        if is_of_tables {
            add(Wrong::Address, Way::Sound, 10);
            add(Wrong::Quantity, Way::Sound, 6);
            add(Wrong::ByteCount, Way::Sound, if is_write { 4 } else { 0 });
        }
        for way in ways(framing, has_parity) {
            let is_for_others = matches!(way, Way::Foreign | Way::Broadcast | Way::Checksum(0));
            add(Wrong::Nothing, way, usize::from(is_of_tables || (is_for_others && (is_listed || is_absent))));
            // A device that looks at the PDU too soon refuses what it should ignore.
            for wrong in [Wrong::Address, Wrong::Quantity] {
                add(wrong, way, usize::from(is_of_tables && matches!(way, Way::Foreign | Way::Broadcast)));
            }
        }
    }
    cards.extend(bit_cards(map, framing).into_iter().map(|card| (card, 1)));
    Deck::new(cards)
}
