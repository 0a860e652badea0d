//! How a command says that it cannot do its job.

use std::io::{self, Write};

use miette::{GraphicalReportHandler, GraphicalTheme, LabeledSpan, MietteDiagnostic, NamedSource, Report};

use crate::link::LinkError;
use crate::report::inert;
use crate::results::ExitStatus;
use crate::yaml::FileError;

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

impl Failure {
    pub fn new(status: ExitStatus, message: impl ToString) -> Self {
        Self { error: FileError::new(message.to_string()), status }
    }

    pub fn usage(message: impl ToString) -> Self {
        Self::new(ExitStatus::Unusable, message)
    }

    /// Writes it to standard error.
    pub fn show(self) -> ExitStatus {
        let mut text = format!("error: {}\n", inert(&self.error.to_string()));
        let is_fit = |line: &str| line.len() <= LONGEST_SHOWN && inert(line) == line;
        if let Some(place) = self.error.place.filter(|place| is_fit(place.line_text())) {
            // Only that line is drawn, at its own number: its neighbours may be unfit to show.
            let (line, above) = (place.line_text(), place.line() - 1);
            let start = line.char_indices().nth(place.column() - 1).map_or(line.len(), |(offset, _)| offset);
            let end = line.floor_char_boundary(start + place.length);
            let label = LabeledSpan::underline(above + start..above + end);
            let source = NamedSource::new(inert(&place.source.name), "\n".repeat(above) + line);
            let report = Report::new(MietteDiagnostic::new("").with_label(label)).with_source_code(source);
            let theme = if console::colors_enabled_stderr() {
                GraphicalTheme::unicode()
            } else {
                GraphicalTheme::unicode_nocolor()
            };
            let mut drawn = String::new();
            if GraphicalReportHandler::new_themed(theme)
                .with_context_lines(1)
                .render_report(&mut drawn, report.as_ref())
                .is_ok()
            {
                text.extend(drawn.lines().skip(1).take(8).map(|line| format!("{line}\n")));
            }
        }
        let _ = io::stderr().write_all(text.as_bytes());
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
        Self::new(ExitStatus::RigBroke, error)
    }
}
