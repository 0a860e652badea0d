//! What can be wrong with a terminal.

use strum::{EnumIter, EnumMessage, IntoStaticStr};

#[derive(Clone, Copy, Debug, PartialEq, Eq, EnumIter, EnumMessage, IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum Fault {
    /// Keeps each stated time 1 µs longer than the tolerance allows.
    TimersJustLate,
    /// Keeps each stated time 1 µs shorter than the tolerance allows.
    TimersJustEarly,
    /// Takes twice each stated time.
    SlowClock,
    /// Sends the CRC high byte first.
    SwappedChecksum,
    /// Does not escape its data.
    NoEscaping,
    /// Does not undo the escapes of the platform.
    NoUnescaping,
    /// States the terminal type 28H.
    WrongTerminalType,
    /// Pads its number on the right.
    WrongTerminalId,
    /// Sends its reports under the packet type 03H, which table 3 does not have.
    WrongPacketType,
    /// Numbers its first message 0.
    SequenceFromZero,
    /// Counts its messages in twos.
    SequenceSkips,
    /// Sends no token to the data server.
    NoToken,
    /// Goes on with its first token after it was given a new one.
    KeepsOldToken,
    /// Goes on to the dispatch server when its registration is refused.
    IgnoresRefusal,
    /// Takes a reply whose CRC is wrong.
    AcceptsBadChecksum,
    /// Checks only the last byte of the CRC.
    ChecksHalfTheChecksum,
    /// Takes a reply to a heartbeat for one to its ICCID.
    TakesAnyReply,
    /// Takes each TCP segment for one whole frame.
    NoReassembly,
    /// Dials the data server again without registering.
    SkipsRegistration,
    /// Does not report its ICCID.
    NoIccid,
    /// Does not report its terminal information.
    NoTerminalInfo,
    /// Reports its terminal information on every connection.
    RepeatsTerminalInfo,
    /// Sends no heartbeats.
    NoHeartbeat,
    /// Never sends a message again.
    NoRetries,
    /// Sends a message again though it was answered.
    IgnoresAnswer,
    /// Stamps its data with UTC.
    UtcTime,
    /// Reports a heading of 360.0 degrees.
    HeadingOutOfRange,
    /// Reports a position of zero when it has no fix.
    ZeroPositionWithoutFix,
    /// Leaves the last field out of each job's body.
    ShortJobBody,
    /// Reports no faster in a turn.
    IgnoresTurns,
    /// Loses what it cannot send.
    NoCache,
    /// Takes photos of 320 by 240.
    SmallPhoto,
    /// Numbers the packets of a photo from 0.
    PhotoPacketsFromZero,
    /// Does not send the packets of a photo that the platform lacks.
    IgnoresResendList,
    /// Hangs when the platform lacks packets of a photo.
    HangsOnResendList,
    /// Stays connected when the machine is switched off or it goes to sleep.
    StaysConnected,
    /// Asks for the data server again, and dials the one that it had.
    KeepsOldAddress,
    /// Numbers its messages from 1 again after losing its connection.
    SequenceRestarts,
    /// Never sends its ICCID again, but starts afresh once while it waits for the reply.
    RestartsWithoutResending,
    /// Stamps every report with the time of its power-up.
    FrozenTime,
    /// Stamps its photos with UTC, and its reports with Beijing time.
    PhotoUtcTime,
    /// Names another time at the end of a photo than in its packets.
    PhotoEndOtherTime,
    /// Sends the packets that the platform lacks with the data of the first.
    ResendsOtherData,
    /// Stamps a cached report with the time of sending.
    CacheRestamped,
    /// Sends each cached report twice.
    CacheSentTwice,
    /// Counts the day's distance down.
    DistanceRunsBackwards,
    /// Reports degrees and minutes as if they were decimal degrees.
    PositionInMinutes,
    /// Goes on reporting its position when it is moved.
    FrozenPosition,
    /// Reports positions that are some 500 m off, as in another datum than WGS84.
    ShiftedDatum,
    /// Marks every position as north and east.
    NoHemisphere,
    /// Gives its photos the position that it had before it was moved.
    PhotoKeepsPosition,
    /// Reports the same speed, heading, altitude and voltage whatever they are.
    FrozenValues,
    /// Reports those in whole units, where table 12 has tenths.
    WholeUnits,
    /// Reports its ICCID with each pair of digits swapped, as the card stores it.
    IccidDigitsSwapped,
    /// Sends a heartbeat to the dispatch server.
    HeartbeatToDispatch,
}
