//! What can be wrong with a master.

use strum::{EnumIter, EnumMessage, IntoStaticStr};

use crate::sim::modbus::variant::Kind;

#[derive(Clone, Copy, Debug, PartialEq, Eq, EnumIter, EnumMessage, IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum Fault {
    /// Polls the address after the stated one.
    WrongAddress,
    /// Asks for 126 registers.
    QuantityTooLarge,
    /// Repeats a request once less than stated.
    OneRetryTooFew,
    /// Repeats a request once more than stated.
    OneRetryTooMany,
    /// Asks for another register when it repeats a request.
    RetryDiffers,
    /// Waits half its timeout.
    RetriesEarly,
    /// Waits 1 µs less than its timeout and tolerance allow.
    RetriesJustEarly,
    /// Waits 1 µs more than its timeout and tolerance allow.
    RetriesJustLate,
    /// Repeats a request that was answered.
    IgnoresAnswer,
    /// Repeats a request that was refused with an exception.
    RetriesException,
    /// Takes an answer from any address.
    AcceptsAnyAddress,
    /// Does not look at the top bit of an answer's address.
    IgnoresTopAddressBit,
    /// Does not look at bit 6 of an answer's function code.
    #[strum(serialize = "ignores-function-bit-6")]
    IgnoresFunctionBit6,
    /// Takes another slave's exception for its answer.
    AcceptsOtherException,
    /// Takes an answer with another function code.
    AcceptsAnyFunction,
    /// Takes an answer that is cut short.
    AcceptsShortAnswer,
    /// Takes an answer with fewer values than it asked for.
    AcceptsWrongCount,
    /// Stops, until it is power-cycled, on an answer with more values than it asked for.
    HangsOnLongAnswer,
    /// Sends its checksum wrong: a CRC high byte first, an LRC not negated.
    BadChecksum,
    /// Takes an answer with a wrong checksum.
    AcceptsBadChecksum,
    /// Checks only the low byte of a CRC, or the low digit of an LRC.
    ChecksLowHalfOfChecksum,
    /// Takes an answer with a parity error.
    AcceptsBadParity,
    /// Stops its timeout at another slave's answer, and repeats the request at once.
    OtherAnswerEndsWait,
    /// Sends a second request while the first is open.
    OverlapsRequests,
    /// Repeats a broadcast, since nothing answers it.
    RetriesBroadcast,
    /// Does not wait after a broadcast.
    NoTurnaround,
    /// Waits 1 µs less after a broadcast than its delay and tolerance allow.
    TurnaroundJustShort,
    /// Pauses inside each request for far longer than is allowed.
    LongCharacterGap,
    /// Pauses inside each request for 1 µs longer than is allowed.
    CharacterGapJustLong,
    /// Sends its next request without waiting for t3.5.
    RequestsEarly,
    /// Sends its next request 1 µs before t3.5.
    RequestsJustEarly,
    /// Sends the hex digits a to f.
    LowerCaseHex,
    /// Sends protocol id 1.
    WrongProtocol,
    /// Counts the header in the length of a request.
    WrongLength,
    /// Takes an answer with any transaction id.
    AcceptsAnyTransaction,
    /// Takes an answer with any protocol id.
    AcceptsAnyProtocol,
    /// Checks only the high bytes of the transaction and protocol ids.
    ChecksHighBytesOfIds,
    /// Takes each segment for a whole answer.
    NoReassembly,
    /// Never dials again once the slave has closed the connection.
    NoReconnect,
}

impl Fault {
    pub(super) fn concerns(self, kind: Kind) -> bool {
        use Fault::*;
        match self {
            WrongProtocol
            | WrongLength
            | AcceptsAnyTransaction
            | AcceptsAnyProtocol
            | NoReassembly
            | NoReconnect
            | ChecksHighBytesOfIds => kind == Kind::Tcp,
            LowerCaseHex => kind == Kind::Ascii,
            RequestsEarly | RequestsJustEarly => kind == Kind::Rtu,
            AcceptsAnyAddress
            | BadChecksum
            | AcceptsBadChecksum
            | AcceptsBadParity
            | OtherAnswerEndsWait
            | OverlapsRequests
            | RetriesBroadcast
            | NoTurnaround
            | TurnaroundJustShort
            | LongCharacterGap
            | CharacterGapJustLong
            | AcceptsOtherException
            | IgnoresTopAddressBit
            | ChecksLowHalfOfChecksum => kind != Kind::Tcp,
            _ => true,
        }
    }
}
