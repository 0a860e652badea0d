//! What can be wrong with a gateway towards its sensors, and with what it forwards.

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::EnumIter, strum::EnumMessage, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum Fault {
    /// Sends the CRC of its responses low byte first.
    SwappedChecksum,
    /// Answers alarms and files with the response to data.
    OneResponseType,
    /// Says success with 01H.
    StatusOne,
    /// Addresses every response to the first sensor that it heard.
    AnswersFirstSensor,
    /// Sends every response twice.
    AnswersTwice,
    /// Answers a response, and a packet of the undefined type, as if it were data.
    AnswersAnyType,
    /// Refuses a frame that is the same as the last.
    RefusesRepeats,
    /// Refuses a frame of 1400 bytes.
    SmallBuffer,
    /// Refuses a parameter whose length takes three bytes.
    ShortLengthsOnly,
    /// Refuses a packet of more than seven parameters.
    FewParametersOnly,
    /// Does not check the CRC.
    AcceptsBadChecksum,
    /// Checks only the last byte of the CRC.
    ChecksHalfTheChecksum,
    /// Does not hold the content to its count and lengths.
    AcceptsBadLength,
    /// Loses the frame after a damaged one.
    DeafAfterError,
    /// Does not answer a damaged frame, which is lawful.
    SilentOnError,
    /// Acknowledges a fragment with the PSEQ of the next.
    AcknowledgesNextPiece,
    /// Keeps six bits of PSEQ.
    SixBitPiece,
    /// Acknowledges every fragment with the SSEQ 0.
    ConstantUnit,
    /// Acknowledges every fragment at low priority.
    LowPriorityOnly,
    /// Refuses a fragment whose FLAG says that it is the whole unit.
    RefusesWholeFragment,
    /// Joins a file's fragments and publishes the file's bytes, which is lawful.
    UnpacksFiles,
    /// Joins a file's fragments, and takes a repeated one twice.
    JoinsRepeatedFragment,
    /// Joins a file's fragments, and does not notice that one is missing.
    JoinsAcrossGap,
    /// Joins the fragments of all sensors' files in one buffer.
    MixesUnits,
    /// Does not forward the last fragment of a unit.
    DropsLastFragment,
    /// Publishes its sensors' alarms as its own warnings.
    AlarmsAsWarnings,
    /// Names itself as the source of its sensors' data.
    ClaimsSensorData,
    /// Labels what it forwards as its own data.
    WrongHandling,
    /// Forwards a frame without its CRC.
    StripsChecksum,
    /// Forwards a frame with a 0 behind it.
    AppendsZero,
    /// Forwards no more than 1024 bytes, in either direction.
    CutsLongData,
    /// Forwards a damaged frame with a new CRC.
    RepairsChecksum,
    /// Forwards everything twice, in either direction.
    ForwardsTwice,
    /// Drops what it gets while it is busy with the last, in either direction.
    DropsWhenBusy,
    /// Swaps what it gets while it is busy with the last, in either direction.
    SwapsWhenBusy,
    /// Drops what its sensors send while it has no connection.
    LosesDataOffline,
    /// Passes the platform's header on to the sensor.
    KeepsHeader,
    /// Passes on to its sensors what the platform addresses to the gateway itself.
    IgnoresDestination,
}
