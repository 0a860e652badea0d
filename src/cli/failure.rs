//! How a command says that it cannot do its job.

use std::io::{self, Write};

use console::{measure_text_width, style};

use super::translated;
use crate::campaign::relay::{self, Remark};
use crate::link::LinkError;
use crate::message::{Argument, Message, message};
use crate::report::inert;
use crate::results::ExitStatus;
use crate::yaml::{FileError, Place};

/// A line of a file that is longer than this is named, but not shown.
const LONGEST_SHOWN: usize = 400;

pub type Outcome = Result<ExitStatus, Failure>;

pub struct Failure {
    error: FileError,
    status: ExitStatus,
}

/// Prints a line. A reader that has gone, as `head` does, is no reason to stop a run.
pub fn say(line: impl std::fmt::Display) {
    let _ = writeln!(io::stdout(), "{line}");
}

/// Remarks on standard error, or to the `ui` that has started this process.
pub fn tell(message: impl Into<Message>) {
    let message = message.into();
    if relay::carries_remarks() {
        return Remark { message, is_error: false }.send();
    }
    let _ = writeln!(io::stderr(), "{}", translated(message));
}

/// The line of a file with the place in it underlined. Its neighbours may be unfit to show.
fn drawn(place: &Place) -> String {
    let line = place.line_text().replace('\t', " ");
    let start = line.char_indices().nth(place.column() - 1).map_or(line.len(), |(offset, _)| offset);
    let end = line.floor_char_boundary(start + place.length);
    let indent = " ".repeat(measure_text_width(&line[..start]));
    let underline = style("─".repeat(measure_text_width(&line[start..end]).max(1))).for_stderr().magenta().bold();
    let number = place.line().to_string();
    let margin = " ".repeat(number.len());
    format!(
        " {margin} ╭─[{}:{number}:{}]\n {number} │ {line}\n {margin} · {indent}{underline}\n {margin} ╰────\n",
        inert(&place.source.name),
        place.column()
    )
}

impl Failure {
    pub fn new(status: ExitStatus, message: impl Into<Message>) -> Self {
        Self { error: FileError::new(message), status }
    }

    pub fn usage(message: impl Into<Message>) -> Self {
        Self::new(ExitStatus::Unusable, message)
    }

    /// Writes it to standard error.
    pub fn show(self) -> ExitStatus {
        let why = self.error.to_message();
        let is_fit = |line: &str| line.len() <= LONGEST_SHOWN && inert(line) == line;
        let place = self.error.place.filter(|place| is_fit(place.line_text()));
        let drawing = place.as_ref().map(drawn).unwrap_or_default();
        if relay::carries_remarks() {
            Remark { message: why, is_error: true }.send();
            tell(Message::Text(drawing));
        } else {
            let text = format!("{}\n{drawing}", translated(message!("error: {why}", why)));
            let _ = io::stderr().write_all(text.as_bytes());
        }
        self.status
    }
}

impl From<FileError> for Failure {
    fn from(error: FileError) -> Self {
        Self { error, status: ExitStatus::Unusable }
    }
}

impl From<LinkError> for Failure {
    fn from(error: LinkError) -> Self {
        Self::new(ExitStatus::RigBroke, error.0)
    }
}
