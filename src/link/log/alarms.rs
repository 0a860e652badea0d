//! Finding the reports of sanitizers, assertions and panics in a program's log, as it comes.

use std::sync::LazyLock;

use regex::Regex;

use super::stack_frame::{StackFrame, is_runtime_path, source_line};
use crate::device::Alarm;

/// The rest of a longer line is not looked at.
const LONGEST_LINE: usize = 2048;
const LONGEST_SUMMARY: usize = 200;
/// The most alarms, of different sources, that wait to be taken.
const MOST_ALARMS: usize = 64;
const MOST_FRAMES_READ: usize = 64;
const FRAMES_SHOWN: usize = 3;

/// The lines with which reports begin, and those that add to them.
struct Patterns {
    sanitizer: Regex,
    /// Has the kind of error as one word.
    sanitizer_summary: Regex,
    access: Regex,
    leak: Regex,
    undefined_behaviour: Regex,
    assertion: Regex,
    panic: Regex,
    panic_frame_location: Regex,
}

static PATTERNS: LazyLock<Patterns> = LazyLock::new(|| {
    let compiled = |pattern| Regex::new(pattern).expect("the pattern is sound");
    Patterns {
        sanitizer: compiled(r"==[0-9]+==ERROR: ([A-Za-z]+Sanitizer): ([^ ]+)"),
        sanitizer_summary: compiled(r"^SUMMARY: ([A-Za-z]+Sanitizer: [A-Za-z][^ ]*)"),
        access: compiled(r"^((?:READ|WRITE) of size [0-9]+) at "),
        leak: compiled(r"^((Direct|Indirect) leak of .*) allocated from:$"),
        undefined_behaviour: compiled(r"([^ ]+:[0-9]+(?::[0-9]+)?|<unknown>): (runtime error: .*)"),
        assertion: compiled(r"([^ ]+:[0-9]+): (?:(.+?): )?(Assertion [`'].*' failed)\.$"),
        panic: compiled(r"thread '.*'(?: \([0-9]+\))? panicked at (.+:[0-9]+:[0-9]+):$"),
        panic_frame_location: compiled(r"^at (.+)"),
    }
});

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Memory,
    Leak,
    UndefinedBehaviour,
    Panic,
    Assertion,
}

/// A report of which more may come.
struct Report {
    kind: Kind,
    summary: String,
    /// The access that a sanitizer has caught, or a panic's message.
    detail: Option<String>,
    /// The place that its first line names, if any.
    location: String,
    stack: Vec<StackFrame>,
    /// Whether a second stack has begun, such as that of the allocation.
    is_past_its_stack: bool,
}

impl Report {
    fn new(kind: Kind, summary: String, location: &str) -> Self {
        Self { kind, summary, detail: None, location: location.to_owned(), stack: Vec::new(), is_past_its_stack: false }
    }

    fn add_frame(&mut self, (number, frame): (usize, StackFrame)) {
        self.is_past_its_stack |= number != self.stack.len() || number >= MOST_FRAMES_READ;
        if !self.is_past_its_stack {
            self.stack.push(frame);
        }
    }

    fn add_to_panic(&mut self, line: &str) {
        if self.detail.is_none() {
            self.detail = Some(line.to_owned());
        } else if let Some(frame) = StackFrame::of_panic(line) {
            self.add_frame(frame);
        } else if let Some(found) = PATTERNS.panic_frame_location.captures(line)
            && let Some(frame) = self.stack.last_mut()
            && frame.location.is_empty()
        {
            frame.location = found[1].to_owned();
        }
    }

    fn add_line(&mut self, line: &str) {
        if self.kind == Kind::Panic {
            self.add_to_panic(line);
        } else if let Some(frame) = StackFrame::of_sanitizer(line) {
            self.add_frame(frame);
        } else if self.kind == Kind::Memory {
            if let Some(found) = PATTERNS.access.captures(line) {
                self.detail = Some(found[1].to_owned());
            } else if let Some(found) = PATTERNS.sanitizer_summary.captures(line) {
                self.summary = found[1].to_owned();
            }
        }
    }

    fn into_alarm(self) -> Alarm {
        let mut frames: Vec<&StackFrame> = self.stack.iter().filter(|frame| frame.is_own()).collect();
        let named = source_line(&self.location);
        let source = match (named, frames.first()) {
            (Some(line), None) => line,
            (Some(line), Some(_)) if !is_runtime_path(&self.location) => line,
            (_, Some(innermost)) => innermost.source(),
            (None, None) => self.stack.first().map(StackFrame::source).unwrap_or_else(|| "?".to_owned()),
        };
        if frames.is_empty() {
            frames.extend(&self.stack);
        }
        let frames = frames.iter().take(FRAMES_SHOWN).map(ToString::to_string).collect();
        let mut summary = [Some(self.summary), self.detail].into_iter().flatten().collect::<Vec<_>>().join(": ");
        summary.truncate(summary.floor_char_boundary(LONGEST_SUMMARY));
        Alarm { summary, source, frames, is_fatal: false }
    }
}

#[derive(Default)]
pub struct AlarmReader {
    unfinished_line: Vec<u8>,
    report: Option<Report>,
    /// What only a leaked block points to is lost with it, and is no further fault.
    has_direct_leak: bool,
    alarms: Vec<Alarm>,
}

impl AlarmReader {
    pub fn add(&mut self, bytes: &[u8]) {
        for piece in bytes.split_inclusive(|byte| *byte == b'\n') {
            let room = LONGEST_LINE - self.unfinished_line.len();
            self.unfinished_line.extend(&piece[..piece.len().min(room)]);
            if piece.ends_with(b"\n") {
                let mut line = std::mem::take(&mut self.unfinished_line);
                // Every report begins with a line that has a colon.
                if self.report.is_some() || line.contains(&b':') {
                    self.read_line(String::from_utf8_lossy(&line).trim());
                }
                line.clear();
                self.unfinished_line = line;
            }
        }
    }

    fn read_line(&mut self, line: &str) {
        let patterns = &*PATTERNS;
        if let Some(found) = patterns.sanitizer.captures(line) {
            self.end_report();
            self.has_direct_leak = false;
            // Each leak that follows is a report of its own.
            if &found[1] != "LeakSanitizer" {
                self.begin(Report::new(Kind::Memory, format!("{}: {}", &found[1], &found[2]), ""));
            }
        } else if let Some(found) = patterns.leak.captures(line) {
            self.end_report();
            let is_direct = &found[2] == "Direct";
            self.has_direct_leak |= is_direct;
            if is_direct || !self.has_direct_leak {
                let detail = Some(found[1].to_owned());
                self.begin(Report { detail, ..Report::new(Kind::Leak, "LeakSanitizer".to_owned(), "") });
            }
        } else if let Some(found) = patterns.undefined_behaviour.captures(line) {
            self.begin(Report::new(Kind::UndefinedBehaviour, found[2].to_owned(), &found[1]));
        } else if let Some(found) = patterns.assertion.captures(line) {
            let mut report = Report::new(Kind::Assertion, found[3].to_owned(), &found[1]);
            if let Some(function) = found.get(2) {
                report.stack.push(StackFrame { function: function.as_str().to_owned(), location: found[1].to_owned() });
            }
            self.begin(report);
        } else if let Some(found) = patterns.panic.captures(line) {
            self.begin(Report::new(Kind::Panic, "panic".to_owned(), &found[1]));
        } else if let Some(report) = &mut self.report {
            report.add_line(line);
        }
    }

    fn begin(&mut self, report: Report) {
        self.end_report();
        self.report = Some(report);
    }

    /// Of two reports of one line the later counts, since it may be the one that the program ends with.
    fn end_report(&mut self) {
        let Some(alarm) = self.report.take().map(Report::into_alarm) else { return };
        self.alarms.retain(|earlier| earlier.source != alarm.source);
        self.alarms.truncate(MOST_ALARMS - 1);
        self.alarms.push(alarm);
    }

    /// The program has ended by itself, so the last alarm that waits is taken to be why.
    pub fn note_exit(&mut self) {
        self.end_report();
        if let Some(last) = self.alarms.last_mut() {
            last.is_fatal = true;
        }
    }

    pub fn last(&mut self) -> Option<&Alarm> {
        self.end_report();
        self.alarms.last()
    }

    pub fn take(&mut self) -> Vec<Alarm> {
        self.end_report();
        std::mem::take(&mut self.alarms)
    }
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use super::*;

    /// The logs are those of gcc 12's sanitizers, glibc and rustc 1.95.
    fn log(name: &str) -> Vec<u8> {
        std::fs::read(format!("{}/fixtures/alarms/{name}.log", env!("CARGO_MANIFEST_DIR"))).unwrap()
    }

    fn read(log: &[u8], piece: usize) -> Vec<String> {
        let mut reader = AlarmReader::default();
        log.chunks(piece).for_each(|bytes| reader.add(bytes));
        let shown = |alarm: &Alarm| format!("{} | {} | {}", alarm.source, alarm.summary, alarm.frames.join(", "));
        reader.take().iter().map(shown).collect()
    }

    #[rstest]
    #[case("overflow", &["a.c:7 | AddressSanitizer: heap-buffer-overflow: WRITE of size 12 | copy (a.c:7), main (a.c:11)"])]
    #[case("overflow-no-lines", &["copy | AddressSanitizer: heap-buffer-overflow: WRITE of size 12 | copy, main"])]
    #[case("overflow-stripped", &["c+0x1229 | AddressSanitizer: heap-buffer-overflow: WRITE of size 12 | c+0x1229, c+0x132b, c+0x1130"])]
    #[case("double-free", &["a.c:16 | AddressSanitizer: double-free | main (a.c:16)"])]
    #[case("null", &["a.c:15 | AddressSanitizer: SEGV | main (a.c:15)"])]
    #[case("undefined", &["a.c:12 | runtime error: signed integer overflow: 2 + 2147483647 cannot be represented in type 'int' | main (a.c:12)"])]
    #[case("leaks", &[
        "a.c:8 | LeakSanitizer: Direct leak of 7 byte(s) in 1 object(s) | leak (a.c:8), main (a.c:13)",
        "a.c:9 | LeakSanitizer: Direct leak of 6 byte(s) in 1 object(s) | leak2 (a.c:9), main (a.c:13)",
    ])]
    #[case("assertion", &["a.c:14 | Assertion `n<4' failed | main (a.c:14)"])]
    #[case("panic", &["p.rs:1 | panic: index out of bounds: the len is 1 but the index is 3 | p::get (p.rs:1), p::main (p.rs:2)"])]
    #[case("panic-no-stack", &["p.rs:1 | panic: index out of bounds: the len is 1 but the index is 3 | "])]
    fn a_report_is_read_in_whatever_pieces_it_comes(#[case] name: &str, #[case] expected: &[&str]) {
        for piece in [1, 4096] {
            assert_eq!(read(&log(name), piece), expected);
        }
    }

    #[test]
    fn a_program_s_own_talk_of_errors_is_no_alarm() {
        let log = b"ERROR: bad CRC\nmain.c:12: runtime 5 s\nAssertion of RTS failed.\nthread 'a' panicked\n#0 0x1 in f a.c:1\n";
        assert_eq!(read(log, 4096), [""; 0]);
    }

    #[test]
    fn a_flood_of_alarms_is_bounded_and_the_last_is_kept() {
        let log: String = (0..1000).map(|line| format!("a.c:{line}:1: runtime error: shift\n")).collect();
        let alarms = read(log.as_bytes(), 4096);
        assert!(alarms.len() == MOST_ALARMS && alarms[MOST_ALARMS - 1].starts_with("a.c:999 "));
    }
}
