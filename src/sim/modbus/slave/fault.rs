//! What can be wrong with a slave.

use strum::{EnumIter, EnumMessage, IntoStaticStr};

use crate::sim::modbus::variant::Kind;

#[derive(Clone, Copy, Debug, PartialEq, Eq, EnumIter, EnumMessage, IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum Fault {
    /// Takes the address after a range for part of it.
    RangeOffByOne,
    /// Takes the address before a range for part of it.
    RangeStartsEarly,
    /// Refuses the last address of a range.
    LastAddressRefused,
    /// Lets a request run past address 65535 into address 0.
    AddressWraps,
    /// Stops, until it is power-cycled, on a read that runs past address 65535.
    HangsPastLastAddress,
    /// Refuses a write that runs past address 65535 with exception 03.
    #[strum(serialize = "wrong-exception-past-65535")]
    WrongExceptionPast65535,
    /// Begins each read at the multiple of 8 below its start.
    ReadStartRounded,
    /// Accepts a quantity of 0.
    AcceptsZeroQuantity,
    /// Refuses the largest quantity.
    QuantityLimitLow,
    /// Does not hold a quantity to its limit.
    QuantityUnlimited,
    /// Loses the top bit of a quantity, as it would by doubling it in 16 bits.
    QuantityTopBitLost,
    /// Checks the address before the quantity.
    AddressCheckedFirst,
    /// Answers a read with one register, or one byte of bits, too many.
    WrongValueCount,
    /// Names the neighbouring address in its answer to a write.
    WrongWriteEcho,
    /// Answers under another slave's address.
    WrongAddressInAnswers,
    /// Fills the last byte of a read of bits with ones.
    BadPadding,
    /// Takes the first coil of a multiple write from the high end of its byte.
    BitsReversed,
    /// Accepts a write whose byte count does not fit its quantity.
    ByteCountUnchecked,
    /// Writes as many values as the byte count holds, whatever the quantity says.
    TrustsByteCount,
    /// Writes as many values as the quantity says, whatever its limit and the byte count, if it has their addresses.
    TrustsQuantity,
    /// Goes by the bytes that came, whatever the byte count says.
    IgnoresByteCount,
    /// Refuses a byte count of 0 with exception 02.
    WrongExceptionForZeroByteCount,
    /// Takes any value but 0000H as switching a coil on.
    CoilValueUnchecked,
    /// Confirms a write and does not make it.
    WriteLost,
    /// Inverts the lowest bit of what is written with the value that it has already.
    SameValueToggles,
    /// Writes what it can of a request before it refuses the rest.
    PartialWrite,
    /// Stores a 32-bit value with its words the other way round.
    WordsSwapped,
    /// Gives no answer to a function that it lacks.
    UnknownFunctionIgnored,
    /// Takes a function that it lacks for one that differs from it in bit 0.
    #[strum(serialize = "ignores-function-bit-0")]
    IgnoresFunctionBit0,
    /// Takes a function that it lacks for one that differs from it in bit 1.
    #[strum(serialize = "ignores-function-bit-1")]
    IgnoresFunctionBit1,
    /// Takes a function that it lacks for one that differs from it in bit 2.
    #[strum(serialize = "ignores-function-bit-2")]
    IgnoresFunctionBit2,
    /// Takes a function that it lacks for one that differs from it in bit 3.
    #[strum(serialize = "ignores-function-bit-3")]
    IgnoresFunctionBit3,
    /// Takes a function that it lacks for one that differs from it in bit 4.
    #[strum(serialize = "ignores-function-bit-4")]
    IgnoresFunctionBit4,
    /// Takes a function that it lacks for one that differs from it in bit 5.
    #[strum(serialize = "ignores-function-bit-5")]
    IgnoresFunctionBit5,
    /// Takes a function that it lacks for one that differs from it in bit 6.
    #[strum(serialize = "ignores-function-bit-6")]
    IgnoresFunctionBit6,
    /// Takes a function that it lacks for one that differs from it in bit 7.
    #[strum(serialize = "ignores-function-bit-7")]
    IgnoresFunctionBit7,
    /// Refuses with an exception code that is not defined.
    UndefinedException,
    /// Fills up a request that is too short with a 01 or 02 byte, and serves it.
    AcceptsShortRequest,
    /// Drops the last byte of a request that is too long, and serves it.
    AcceptsLongRequest,
    /// Answers a function 17H normally that has one byte of data, or none.
    ServesBareReadWrite,
    /// Gives no answer to a request of functions 01 to 06 that has the wrong length.
    WrongLengthIgnored,
    /// Has no room for a PDU of 253 bytes.
    IgnoresLongestRequest,
    /// Applies the OR mask to every bit, not only to those that the AND mask clears.
    MaskWriteWrong,
    /// Reads before it writes in function 17H.
    ReadsBeforeWriting,
    /// Reads from the address that it writes to in function 17H.
    ReadsAtWriteAddress,
    /// Refuses a function 17H that writes outside its map with exception 03.
    WrongExceptionForReadWriteOutside,
    /// Answers function 07H with two bytes.
    LongStatus,
    /// Returns other data than a diagnostic request carried.
    DiagnosticDataAltered,
    /// Echoes any diagnostic request, whatever its sub-function and data.
    DiagnosticsUnchecked,
    /// Never advances or clears its counters.
    CountersStuck,
    /// Keeps answering in listen-only mode.
    ListenOnlyIgnored,
    /// Counts exceptions as events.
    CountsExceptions,
    /// Gives 65 events in its log.
    EventLogTooLong,
    /// Gives the count of messages before that of events in its log.
    EventLogCountsSwapped,
    /// Gives 01H as its run indicator.
    BadRunIndicator,
    /// Checks neither the reference type nor the bounds of a file record.
    FileRecordUnchecked,
    /// Empties a queue when it is read, and takes any address for a queue.
    FifoCareless,
    /// Leaves the revision out of its identification.
    IdentificationIncomplete,
    /// Checks neither the access code nor the object of an identification request.
    IdentificationUnchecked,
    /// Answers half as late again as its response timeout.
    AnswersLate,
    /// Answers 1 µs after its response timeout.
    AnswersJustLate,
    /// Sends its checksum wrong: a CRC high byte first, an LRC not negated.
    BadChecksum,
    /// Serves a request with a wrong checksum.
    AcceptsBadChecksum,
    /// Checks only the low byte of a CRC, or the low digit of an LRC.
    ChecksLowHalfOfChecksum,
    /// Checks only the high byte of a CRC, or the high digit of an LRC.
    ChecksHighHalfOfChecksum,
    /// Serves a request whose last character never came.
    AcceptsUnfinishedFrame,
    /// Serves a request with a parity or framing error.
    AcceptsBadParity,
    /// Overlooks a parity error in a frame's first character.
    IgnoresParityOfFirstCharacter,
    /// Answers a damaged frame or a broadcast read with a bare exception, without address or checksum.
    BareException,
    /// Serves the read at the start of a frame that is longer than the limit.
    AcceptsOverlong,
    /// Answers requests to any address.
    AcceptsAnyAddress,
    /// Compares only the low seven bits of an address.
    IgnoresTopAddressBit,
    /// Does not look at bit 4 of the address.
    #[strum(serialize = "ignores-address-bit-4")]
    IgnoresAddressBit4,
    /// Takes the reserved address 248 for its own.
    #[strum(serialize = "answers-address-248")]
    AnswersAddress248,
    /// Refuses a function that it lacks before it has looked at the address.
    RefusesForOtherAddress,
    /// Carries out, in silence, a function 05H that is meant for another slave.
    WritesCoilForOtherAddress,
    /// Carries out, in silence, a function 10H that is meant for another slave.
    WritesRegistersForOtherAddress,
    /// Answers a broadcast.
    AnswersBroadcast,
    /// Sends its exception to a broadcast that it refuses.
    AnswersRefusedBroadcast,
    /// Answers a broadcast of function 17H.
    AnswersBroadcastReadWrite,
    /// Does not act on a broadcast.
    IgnoresBroadcast,
    /// After a request to another slave, takes the next frame for that slave's answer.
    SwallowsNextRequest,
    /// Loses the request that follows another slave's answer.
    UpsetByOtherAnswer,
    /// Loses the request that follows noise or an unfinished frame.
    UpsetByNoise,
    /// Switches its driver on late, so that the first byte of an answer is lost.
    DriverOnLate,
    /// Switches its driver off early, so that the last byte of an answer is lost.
    DriverOffEarly,
    /// Puts a 00 byte before each answer, as a floating line does.
    StrayByte,
    /// Puts a line of debugging text before each answer.
    DebugOutput,
    /// Pauses inside each answer for far longer than is allowed.
    LongCharacterGap,
    /// Pauses inside each answer for 1 µs longer than is allowed.
    CharacterGapJustLong,
    /// Serves a request with too long a silence inside it.
    AcceptsHole,
    /// Serves a request with up to 2.4 characters of silence inside it.
    AcceptsShortHole,
    /// Discards a request with a silence inside it that is allowed.
    IntolerantOfGaps,
    /// Discards a request with a tenth of a character of silence inside it.
    IntolerantOfAnyGap,
    /// Answers at once, without waiting for t3.5.
    AnswersEarly,
    /// Answers 1 µs before t3.5.
    AnswersJustEarly,
    /// Does not listen for 10 characters after its answer.
    SlowToListen,
    /// Counts its silences in characters above 19200 baud too.
    IgnoresFixedTimes,
    /// Answers 1 µs before the 1.75 ms that are recommended above 19200 baud.
    FixedT35JustShort,
    /// Sends the hex digits a to f.
    LowerCaseHex,
    /// Does not start a frame anew at a colon.
    NoRestartOnColon,
    /// Answers with transaction id 1.
    TransactionNotEchoed,
    /// Sends its exceptions with transaction id 1.
    ExceptionLosesTransaction,
    /// Answers with its own address as the unit id.
    UnitNotEchoed,
    /// Serves a request whose protocol id is not 0.
    AcceptsAnyProtocol,
    /// Checks only the low byte of the protocol id.
    ChecksLowByteOfProtocol,
    /// Ignores the MBAP length, and takes each segment for one request.
    NoReassembly,
    /// Counts the header in the length of an answer.
    WrongLength,
    /// Answers only on its oldest connection.
    OneConnection,
    /// Loses the next request after a connection closes in the middle of one.
    UpsetByDisconnect,
    /// Uses the standard's exception codes in place of the vendor's.
    StandardExceptions,
    /// Takes function 16H for Mask Write Register.
    StandardMaskWrite,
    /// Refuses a write of one byte.
    ByteWriteRefused,
}

impl Fault {
    pub(super) fn concerns(self, kind: Kind) -> bool {
        use Fault::*;
        match self {
            StandardExceptions | StandardMaskWrite | ByteWriteRefused => kind == Kind::Qingzhi,
            TransactionNotEchoed
            | UnitNotEchoed
            | AcceptsAnyProtocol
            | NoReassembly
            | WrongLength
            | OneConnection
            | UpsetByDisconnect
            | ExceptionLosesTransaction
            | ChecksLowByteOfProtocol => kind == Kind::Tcp,
            LowerCaseHex | NoRestartOnColon => kind == Kind::Ascii,
            IgnoresFixedTimes | FixedT35JustShort => kind == Kind::Rtu,
            AnswersEarly | AnswersJustEarly | SlowToListen | IntolerantOfAnyGap | AcceptsShortHole => {
                matches!(kind, Kind::Rtu | Kind::Qingzhi)
            }
            IgnoresBroadcast
            | AcceptsBadParity
            | IgnoresParityOfFirstCharacter
            | AnswersAddress248
            | WritesCoilForOtherAddress
            | AnswersBroadcastReadWrite => matches!(kind, Kind::Rtu | Kind::Ascii),
            BadChecksum
            | AcceptsBadChecksum
            | BareException
            | AcceptsOverlong
            | AcceptsAnyAddress
            | AnswersBroadcast
            | SwallowsNextRequest
            | UpsetByOtherAnswer
            | UpsetByNoise
            | DriverOnLate
            | DriverOffEarly
            | StrayByte
            | DebugOutput
            | LongCharacterGap
            | CharacterGapJustLong
            | AcceptsHole
            | IntolerantOfGaps
            | ChecksLowHalfOfChecksum
            | ChecksHighHalfOfChecksum
            | AcceptsUnfinishedFrame
            | IgnoresTopAddressBit
            | IgnoresAddressBit4
            | RefusesForOtherAddress
            | WritesRegistersForOtherAddress
            | AnswersRefusedBroadcast => kind != Kind::Tcp,
            RangeOffByOne
            | RangeStartsEarly
            | LastAddressRefused
            | AcceptsZeroQuantity
            | WrongValueCount
            | ByteCountUnchecked
            | TrustsByteCount
            | WriteLost
            | WordsSwapped
            | UndefinedException
            | AnswersLate
            | WrongWriteEcho
            | WrongAddressInAnswers
            | AnswersJustLate
            | AcceptsShortRequest
            | AcceptsLongRequest
            | QuantityTopBitLost
            | HangsPastLastAddress => true,
            _ => kind != Kind::Qingzhi,
        }
    }
}
