//! What can be wrong with a gateway.

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::EnumIter, strum::EnumMessage, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum Fault {
    /// Logs in with its bare id as the client id.
    BareClientId,
    /// Puts the hour of Beijing time, not of UTC, in its client id.
    LocalHour,
    /// Logs in with another user name than its id.
    WrongUsername,
    /// Signs with another secret.
    WrongSecret,
    /// Logs in without a password.
    NoPassword,
    /// Takes the secret for the key of the HMAC.
    SwappedHmac,
    /// Publishes under `app/gw/v2`.
    WrongTopic,
    /// Publishes its readings to `app/gw/v1/readings`.
    UnlistedTopic,
    /// Publishes its information and warnings on the data topic.
    OneTopic,
    /// Subscribes to nothing.
    NoSubscription,
    /// Gives its timestamp 6 bytes, so that the header has 14.
    ShortHeader,
    /// Sends the header's numbers low byte first.
    LittleEndianHeader,
    /// Leaves something in the reserved field.
    ReservedSet,
    /// Counts its timestamp in milliseconds.
    MillisecondTimestamp,
    /// Names a device code that the table does not have.
    UnlistedDevice,
    /// Names a sensor as the source of its own messages.
    WrongSource,
    /// Calls text JSON that is none.
    BrokenJson,
    /// Forwards sensor frames with a wrong CRC.
    BadChecksum,
    /// Forwards a parameter of a reserved type.
    ReservedParameter,
    /// Does not reply to commands.
    IgnoresCommands,
    /// Writes its password in Base64 when its device file says hex, and the other way round.
    OtherPasswordEncoding,
    /// Stamps every message with the time of its power-up.
    FrozenTimestamp,
    /// Counts its timestamp in Beijing time, eight hours ahead.
    LocalTimestamp,
    /// Subscribes only on its first connection.
    SubscribesOnce,
}
