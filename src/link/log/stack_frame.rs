//! One call in the stack that a sanitizer or a Rust panic prints.

use std::fmt;
use std::sync::LazyLock;

use regex::Regex;

/// Parts of the paths of the sanitizers, the C library and Rust's library.
const RUNTIME_PATHS: [&str; 8] =
    ["libsanitizer", "compiler-rt", "libasan", "libubsan", "liblsan", "libc.so", "sysdeps/", "/rustc/"];
/// Beginnings of the names of their functions, and of those of our header.
const RUNTIME_FUNCTIONS: [&str; 8] = ["__", "_start", "_IO_", "wirecheck_", "std::", "core::", "alloc::", "rust_begin"];

#[derive(Debug, Default)]
pub struct StackFrame {
    /// Empty in a program without symbols.
    pub function: String,
    /// `PATH:LINE` with any column, or `(MODULE+OFFSET)`. Empty if it is not known.
    pub location: String,
}

fn file_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or(path)
}

/// `FILE:LINE` of a location that has a line.
pub fn source_line(location: &str) -> Option<String> {
    let mut parts = file_name(location).split(':');
    let file = parts.next()?;
    let line: u32 = parts.next()?.parse().ok()?;
    Some(format!("{file}:{line}"))
}

pub fn is_runtime_path(location: &str) -> bool {
    RUNTIME_PATHS.iter().any(|part| location.contains(part))
}

impl StackFrame {
    /// Reads `#1 0x55ed73d372ad in copy /tmp/a.c:7`, and gives its number too.
    pub fn of_sanitizer(line: &str) -> Option<(usize, Self)> {
        static FRAME: LazyLock<Regex> = LazyLock::new(|| {
            let pattern = r"^#([0-9]+) 0x[0-9a-f]+ +(?:in (.+?) +)?(\(?/.*?|[^ ]+)(?: \(BuildId: .*)?$";
            Regex::new(pattern).expect("the pattern is sound")
        });
        let found = FRAME.captures(line)?;
        let function = found.get(2).map(|name| name.as_str().to_owned()).unwrap_or_default();
        Some((found[1].parse().ok()?, Self { function, location: found[3].to_owned() }))
    }

    /// Reads `3: firmware::get`, and gives its number too. Its location is on the next line.
    pub fn of_panic(line: &str) -> Option<(usize, Self)> {
        let (number, function) = line.split_once(':')?;
        Some((number.parse().ok()?, Self { function: function.trim().to_owned(), location: String::new() }))
    }

    /// Whether it is in the program's own code.
    pub fn is_own(&self) -> bool {
        !is_runtime_path(&self.location) && !RUNTIME_FUNCTIONS.iter().any(|start| self.function.starts_with(start))
    }

    /// The most exact name of its place that is the same on every run.
    pub fn source(&self) -> String {
        match source_line(&self.location) {
            Some(line) => line,
            None if self.function.is_empty() => file_name(&self.location).trim_matches(['(', ')']).to_owned(),
            None => self.function.clone(),
        }
    }
}

impl fmt::Display for StackFrame {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match source_line(&self.location) {
            Some(line) if !self.function.is_empty() => write!(f, "{} ({line})", self.function),
            _ => f.write_str(&self.source()),
        }
    }
}
