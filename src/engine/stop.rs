//! Why a script ends before its last step.

use crate::judge::Finding;
use crate::link::{LinkError, interrupt};
use crate::message::Message;
use crate::results::SkipCause;
use crate::yaml::{FileError, Place};

pub type Flow<T = ()> = Result<T, Stop>;

#[derive(Debug)]
pub enum Stop {
    /// The device did wrong.
    Fail(Finding),
    Undecided(Finding),
    /// Our own transmission missed its window.
    Missed(Finding),
    Skip(SkipCause, Message),
    /// The suite asked for something that cannot be done.
    Script(Finding),
    /// The rig broke, so nothing more can be run on it.
    Broken(Message),
    /// The device is silent, or refuses our connection.
    Gone(Message),
    Interrupted,
}

impl Stop {
    pub fn fail(reason: impl Into<Message>, place: Option<&Place>) -> Self {
        Self::Fail(Finding::new(reason, place))
    }

    pub fn at(self, place: Option<&Place>) -> Self {
        match self {
            Self::Fail(finding) => Self::Fail(finding.at(place)),
            Self::Undecided(finding) => Self::Undecided(finding.at(place)),
            Self::Missed(finding) => Self::Missed(finding.at(place)),
            Self::Script(finding) => Self::Script(finding.at(place)),
            other => other,
        }
    }

    pub fn ends_the_suite(&self) -> bool {
        matches!(self, Self::Broken(_) | Self::Gone(_) | Self::Interrupted)
    }

    pub fn reason(&self) -> Message {
        match self {
            Self::Fail(finding) | Self::Undecided(finding) | Self::Missed(finding) | Self::Script(finding) => {
                finding.reason.clone()
            }
            Self::Skip(_, reason) | Self::Broken(reason) | Self::Gone(reason) => reason.clone(),
            Self::Interrupted => interrupt::REASON.into(),
        }
    }
}

/// Stops at a failure, if there is one.
pub fn unless(failure: Option<Finding>) -> Flow {
    failure.map_or(Ok(()), |finding| Err(Stop::Fail(finding)))
}

impl From<FileError> for Stop {
    fn from(error: FileError) -> Self {
        Self::Script(error.into())
    }
}

impl From<LinkError> for Stop {
    fn from(error: LinkError) -> Self {
        Self::Broken(error.0)
    }
}
