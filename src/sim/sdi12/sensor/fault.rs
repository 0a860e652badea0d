//! What can be wrong with a sensor.

use strum::{EnumIter, EnumMessage, IntoStaticStr};

use super::super::micros;
use super::Simulation;

#[derive(Clone, Copy, Debug, PartialEq, Eq, EnumIter, EnumMessage, IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum Fault {
    /// Starts its answers 40 ms after the command.
    AnswersLate,
    /// Starts its answers 1 µs later than 15 ms and the tolerance.
    AnswersJustLate,
    /// Answers after 1 ms, while the recorder may still drive the line.
    AnswersEarly,
    /// Starts its answers 1 µs sooner than 8.33 ms less the tolerance.
    AnswersJustEarly,
    /// Leaves 6 ms between characters.
    LongCharacterGap,
    /// Leaves 1.661 ms between characters.
    CharacterGapJustLong,
    /// Drops a command that has 1.66 ms between characters.
    IntolerantOfGaps,
    /// Takes 130 ms to wake.
    WakesLate,
    /// Wakes 1 µs later than 100 ms and the tolerance.
    WakesJustLate,
    /// Needs a break 1 µs longer than 12 ms and the tolerance.
    NeedsLongBreak,
    /// Takes spacing 1 µs shorter than 6.5 ms less the tolerance for a break.
    WakesOnShortSpacing,
    /// Looks for its address after 1 µs less marking than 8.33 ms less the tolerance.
    MarkingJustShort,
    /// Needs 1 µs more marking than 8.33 ms and the tolerance.
    NeedsLongMarking,
    /// Goes to standby after 50 ms.
    SleepsEarly,
    /// Goes to standby 1 µs sooner than 87 ms and the tolerance, when a recorder may still send without a break.
    #[strum(serialize = "sleeps-just-before-87ms")]
    SleepsJustBefore87ms,
    /// Goes to standby 1 µs sooner than 100 ms less the tolerance.
    SleepsJustEarly,
    /// Goes to standby 1 µs later than 100 ms and the tolerance.
    SleepsJustLate,
    /// Stays awake however long the line is idle.
    NeverSleeps,
    /// Stays awake after a command for another sensor.
    AwakeAfterOtherAddress,
    /// Has its data, and asks for service, 200 ms after the time that it announced.
    MeasuresLate,
    /// Ends its service request 1 µs later than the time that it announced and the tolerance.
    MeasuresJustLate,
    /// Answers commands for any address.
    AcceptsAnyAddress,
    /// Compares only the low six bits of an address.
    IgnoresTopAddressBit,
    /// Carries out, in silence, commands for any address.
    ObeysOtherAddress,
    /// Looks for its address inside other sensors' commands, so that sensor 0 answers the end of 1D0!.
    AnswersCommandTail,
    /// Answers a command that it does not know with its address.
    AnswersUnknownCommand,
    /// Stops, until it is power-cycled, on a command of more than 80 characters.
    HangsOnLongCommand,
    /// Acts on a command with a parity error.
    AcceptsBadParity,
    /// Keeps the start of a command across a break.
    KeepsPartialCommand,
    /// Sends its identification with a wrong parity bit.
    BadParity,
    /// Ends its identification with LF alone.
    NoCarriageReturn,
    /// Pads its identification with a control character.
    UnprintableCharacter,
    /// Does not pad the fields of its identification.
    ShortIdentification,
    /// Puts a space after its address when it acknowledges.
    PadsAcknowledgement,
    /// Does not answer ?!.
    IgnoresQuery,
    /// Confirms a new address and keeps the old one.
    ForgetsNewAddress,
    /// Takes only a digit as its new address.
    RefusesLetterAddresses,
    /// Confirms any character as its new address.
    TakesAnyNewAddress,
    /// Goes to address 7 when it is told to take one that is not allowed.
    MovesOnBadAddress,
    /// Answers extended commands under another address.
    WrongAddressInAnswer,
    /// Announces another number of values than it gives.
    WrongValueCount,
    /// Does not answer for a measurement that it lacks.
    SilentWhenUnsupported,
    /// Does not answer the high-volume commands.
    SilentOnHighVolume,
    /// Never sends a service request.
    NoServiceRequest,
    /// Sends a service request after announcing 0 seconds.
    NeedlessServiceRequest,
    /// Sends a service request after a concurrent measurement.
    ServiceRequestAfterConcurrent,
    /// Sends a value of eight digits.
    LongValue,
    /// Leaves the sign off the first value of an answer.
    UnsignedValue,
    /// Puts more characters of values in an answer than 35 or 75.
    LongDataAnswer,
    /// Gives its data only once.
    DataReadOnce,
    /// Loses the data of its last measurement on aR0!.
    ContinuousClearsData,
    /// Gives the last values again when asked for more.
    RepeatsLastValues,
    /// Computes the CRC wrongly.
    BadChecksum,
    /// Sends the characters or bytes of the CRC in reverse.
    SwappedChecksum,
    /// Sends no CRC where one was asked for.
    MissingCrc,
    /// Leaves the CRC off an answer that has no values.
    NoCrcWithoutValues,
    /// Gives one value less when a CRC is asked for.
    CrcChangesMeasurement,
    /// Goes on measuring after a break.
    BreakDoesNotAbort,
    /// Goes on with aMC! after a break.
    BreakDoesNotAbortWithCrc,
    /// Gives data for a measurement that was aborted.
    KeepsDataAfterAbort,
    /// Aborts a concurrent measurement on a break.
    BreakAbortsConcurrent,
    /// Aborts a concurrent measurement on a command for another sensor.
    OtherAddressAbortsConcurrent,
    /// Goes on with a concurrent measurement after a command for itself.
    CommandDoesNotAbort,
    /// States version 1.4 and does not answer the metadata commands.
    NoMetadata,
    /// Measures when it is only asked what a measurement would give.
    MetadataMeasures,
    /// Answers aIM! and its like with 0 seconds, whatever the measurement takes.
    MetadataWithoutTime,
    /// Leaves the semicolon off the description of a value.
    UnterminatedDescription,
}

impl Fault {
    /// The faults of timing are settings beyond a limit.
    pub(super) fn detune(self, simulation: &mut Simulation) {
        let (setting, count) = match self {
            Self::AnswersLate => (&mut simulation.answer_delay, 40_000),
            Self::AnswersJustLate => (&mut simulation.answer_delay, 15_401),
            Self::AnswersEarly => (&mut simulation.answer_delay, 1_000),
            Self::AnswersJustEarly => (&mut simulation.answer_delay, 7_929),
            Self::LongCharacterGap => (&mut simulation.character_gap, 6_000),
            Self::CharacterGapJustLong => (&mut simulation.character_gap, 1_661),
            Self::IntolerantOfGaps => (&mut simulation.tolerated_gap, 1_659),
            Self::WakesLate => (&mut simulation.wake_time, 130_000),
            Self::WakesJustLate => (&mut simulation.wake_time, 100_401),
            Self::NeedsLongBreak => (&mut simulation.shortest_break, 12_401),
            Self::WakesOnShortSpacing => (&mut simulation.shortest_break, 6_099),
            Self::MarkingJustShort => (&mut simulation.marking, 7_929),
            Self::NeedsLongMarking => (&mut simulation.marking, 8_731),
            Self::SleepsEarly => (&mut simulation.standby_after, 50_000),
            Self::SleepsJustBefore87ms => (&mut simulation.standby_after, 87_399),
            Self::SleepsJustEarly => (&mut simulation.standby_after, 99_599),
            Self::SleepsJustLate => (&mut simulation.standby_after, 100_401),
            Self::NeverSleeps => (&mut simulation.standby_after, i64::MAX),
            Self::MeasuresLate => (&mut simulation.measurement_time, 1_200_000),
            Self::MeasuresJustLate => (&mut simulation.measurement_time, 1_000_401),
            _ => return,
        };
        *setting = micros(count);
    }
}
