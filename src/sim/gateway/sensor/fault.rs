//! What can be wrong with a sensor.

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::EnumIter, strum::EnumMessage, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum Fault {
    /// Sends its CRC low byte first.
    SwappedChecksum,
    /// Has the version letter 0.
    NoVersionLetter,
    /// Has another serial number than its own.
    WrongId,
    /// Counts one parameter more than it sends.
    WrongCount,
    /// Sends a parameter of a reserved type.
    ReservedParameter,
    /// Sends a value of two bytes in four.
    WrongParameterLength,
    /// Sends a state that the table does not have.
    UndefinedState,
    /// Leaves a parameter out of its reports.
    MissingParameter,
    /// Sends its reports as responses.
    SendsResponses,
    /// Sends an alarm as a plain report.
    AlarmAsData,
    /// Orders an alarm's parameters differently from a report's.
    AlarmReordered,
    /// Sends a file of the type 0.
    UndefinedFileType,
    /// Pads a file's name with spaces after its NUL.
    NamePaddedWithSpaces,
    /// Never sends fragments.
    NeverFragments,
    /// Flags every fragment but the last as the first.
    AllFragmentsFirst,
    /// Counts its fragments in twos.
    SkipsPieceNumbers,
    /// Counts SSEQ up with each fragment.
    UnitChanges,
    /// Gives every unit the same SSEQ.
    ConstantUnit,
    /// Repeats a frame that was accepted.
    IgnoresAnswer,
    /// Takes a refusal for acceptance.
    IgnoresRefusal,
    /// Hangs when a frame is refused.
    HangsOnRefusal,
    /// Takes an answer with a wrong CRC.
    AcceptsBadChecksum,
    /// Checks only the last byte of an answer's CRC.
    ChecksHalfTheChecksum,
    /// Takes an answer to another sensor.
    AcceptsAnyId,
    /// Takes an answer to any sensor that has its serial number.
    ChecksSerialOnly,
    /// Takes an answer to another type of packet, or to another fragment.
    TakesAnyAnswer,
    /// Does not repeat a frame that has no answer.
    NoRetries,
    /// Sends the floats that have a plausible range high byte first.
    ReversedFloats,
    /// Reports 255% of its battery left.
    BatteryAboveFull,
    /// Reports the same acquisition time for ever.
    FrozenTime,
    /// Calls a file a JPEG that is none.
    MislabelledFile,
}
