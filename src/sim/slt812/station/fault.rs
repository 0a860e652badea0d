//! What only a station can do wrong.

use strum::{EnumIter, EnumMessage, IntoStaticStr};

#[derive(Clone, Copy, Debug, PartialEq, Eq, EnumIter, EnumMessage, IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum Fault {
    /// Sends a water level that is no decimal number.
    BadBcd,
    /// Sends a water level with more decimals than table E.1 allows.
    OverlongValue,
    /// Sends a water level with a byte of leading zeros.
    PaddedValue,
    /// Leaves the class out of its reports.
    NoClass,
    /// Sends a class that is not its own.
    WrongClass,
    /// Leaves the observation time out of its reports.
    NoObservationTime,
    /// Leaves the supply voltage out of its reports.
    NoVoltage,
    /// Reports with a function code that annex H reserves.
    ReservedFunction,
    /// Sends every report as a test report.
    OnlyTestReports,
    /// Gives every message the same serial number.
    ConstantSerial,
    /// Goes from serial number 65535 to 0.
    SerialWrapsToZero,
    /// Gives a repeated report a new serial number.
    RenumbersRetry,
    /// Repeats a report although it was confirmed.
    IgnoresAnswer,
    /// Repeats a report of mode M1.
    RepeatsUnconfirmed,
    /// Sends the next frame of a message without waiting for ACK.
    RunsAhead,
    /// Does not send again what a NAK asks for.
    IgnoresNak,
    /// Sends all packets again when a NAK asks for one.
    ResendsAll,
    /// Ends every packet as if it were the last.
    MisnumbersPackets,
    /// Sends no keep-alives.
    NoKeepAlive,
    /// Gives each keep-alive a new serial number.
    KeepAliveCounts,
    /// Lets every other interval between keep-alives run half as long again.
    KeepAliveUneven,
    /// Sends keep-alives 1 µs sooner than the tolerance allows.
    KeepAliveJustEarly,
    /// Sends keep-alives 1 µs later than the tolerance allows.
    KeepAliveJustLate,
    /// Goes offline after ESC 10 ms sooner than the tolerance allows.
    HoldsBriefly,
    /// Stays online for ever after ESC.
    HoldsForEver,
    /// Answers no query.
    IgnoresQuery,
    /// States too high a count for its version; in ASCII, sends no version.
    MiscountsVersion,
    /// Sends all its parameters, whichever were asked for or changed.
    SendsAllParameters,
    /// Answers a command to change something, and changes nothing.
    ForgetsChanges,
    /// Carries out a change without waiting for the final confirmation.
    ChangesUnconfirmed,
    /// Says nothing to a command whose check, password or address is wrong, and carries it out all the same.
    ObeysInvalidCommands,
    /// Gives an answer the serial number of its last message.
    AnswersKeepSerial,
    /// Leaves the last parameter out of its answer to a read.
    OmitsParameter,
    /// Sends and wants the other CRC than its device file names.
    OtherCrc,
    /// Answers a query for named elements with the rainfall, whichever were named.
    AnswersOtherElement,
    /// Restores its factory settings on a command that has no identifier.
    ResetsWithoutIdentifier,
    /// Gives observation times that are eight hours behind its clock.
    ObservedTooEarly,
    /// Gives observation times that are eight hours ahead of its clock.
    ObservedTooLate,
    /// Puts another station's address in the body of its reports.
    WrongBodyAddress,
    /// Leaves the class out of the data for which annex G gives no body.
    NoClassInSeries,
    /// Gives every report the time of sending of its first.
    StaleSendTime,
    /// Answers a query for real-time data with an observation time of three days ago.
    StaleObservationTime,
    /// Gives every keep-alive the time of sending of its last report or answer.
    StaleKeepAliveTime,
    /// Starts its serial numbers again on each connection.
    SerialRestarts,
    /// Answers a query for real-time data with its first element alone.
    OmitsElements,
    /// Answers a read with the parameters that were not asked for.
    ReadsOtherParameters,
    /// Answers a write with the values that the parameters had before.
    EchoesOldValues,
    /// Changes its password although the command gives a wrong old one.
    IgnoresOldPassword,
    /// Takes the time of day from a command to set its clock, but not the date.
    KeepsDate,
    /// Answers queries with another class of annex A than it reports with.
    ClassVaries,
    /// Goes on reporting the first value that the rig applied.
    FrozenValue,
    /// Reports ten times the value that the rig applies.
    ValueTenTimes,
    /// Reports a negative value without its sign.
    DropsSign,
    /// Leaves the end out of a picture.
    PictureCutShort,
    /// Does not repeat an unanswered frame of a report, unless it is the first.
    RepeatsFirstFrameOnly,
    /// Moves its clock by more than 5 min only on a second command.
    NeedsTwoClockCommands,
}
