//! What only a centre can do wrong.

use strum::{EnumIter, EnumMessage, IntoStaticStr};

#[derive(Clone, Copy, Debug, PartialEq, Eq, EnumIter, EnumMessage, IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum Fault {
    /// Confirms with a serial number one too high.
    WrongSerial,
    /// Keeps only the low fifteen bits of a serial number.
    SignedSerial,
    /// Confirms a report's last frame with ACK.
    WrongEnd,
    /// Confirms a frame that ends in ETB with EOT.
    EndsEarly,
    /// Confirms keep-alives.
    AnswersKeepAlive,
    /// Confirms reports of mode M1.
    AnswersUnconfirmed,
    /// Does not confirm a report that it has had before.
    IgnoresRepeat,
    /// Takes only reports of one station and one time, whose values are single, known and positive.
    PlainReportsOnly,
    /// Confirms every packet.
    ConfirmsEachPacket,
    /// Confirms a message although packets are missing.
    OverlooksLoss,
    /// Asks for the packet after the one that is missing.
    NaksWrongPacket,
    /// Asks for a packet or a frame without end.
    NaksForEver,
    /// Says nothing to a damaged frame in the middle of an answer.
    NoNak,
    /// Gives its own commands a serial number other than 0.
    NumbersCommands,
    /// Does not confirm the answer to a command.
    NoFinalConfirmation,
    /// Sends only the new password when it changes it.
    OmitsOldPassword,
    /// Does not read a new password back.
    NoPasswordCheck,
    /// Executes without selecting.
    SkipsSelect,
    /// Executes whatever the station checks back.
    IgnoresCheckBack,
    /// Sends and wants the other CRC than its device file names.
    WantsOtherCrc,
}
