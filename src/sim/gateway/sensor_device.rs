//! A substation sensor's device file and faults.

use crate::protocol::gateway::{ByteOrder, Extent, SensorId};
use crate::sim::mqtt::device_file;
use crate::time::Span;

device_file! {
    /// What the vendor of a substation sensor states.
    Device {
        /// Its id (传感器ID). If absent, any is accepted.
        sensor_id: Option<SensorId> = None,
        /// The types of the parameters that it reports, in order. If absent, any are accepted.
        parameters: Option<Vec<u16>> = None,
        /// The longest that it takes to go on after an answer, and the longest that it waits for one.
        response_timeout: Span = Span::seconds(2),
        /// How often it repeats a frame that has no answer. The specification sets no number; if absent, none is tested.
        retries: Option<u8> = None,
        /// The longest time between the reports that it sends unasked.
        report_interval: Span = Span::seconds(60),
        /// The byte order of a fragment's SIZE.
        fragment_size_order: ByteOrder = ByteOrder::LowFirst,
        /// Whether the limit of 1400 bytes is for the `content` or the whole `frame`.
        fragment_limit_counts: Extent = Extent::Content,
        /// Whether the answer to a fragment has the fragment indicator (分片指示) set.
        fragment_response_flagged: bool = false,
    }
}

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
    /// Takes an answer with a wrong CRC.
    AcceptsBadChecksum,
    /// Takes an answer to another sensor.
    AcceptsAnyId,
    /// Does not repeat a frame that has no answer.
    NoRetries,
}
