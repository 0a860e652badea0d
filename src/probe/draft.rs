//! What was found, as a device file and a rig.

use std::fmt::Display;

use super::link::Damaged;
use super::ranges::Scan;
use super::search::{Attempt, Family};
use crate::message::Argument;
use crate::transcript::Medium;

/// The lines of a device file. They are plain text, since a serialiser would lose the remarks.
#[derive(Debug, Default)]
pub struct DeviceDraft(Vec<String>);

/// A JSON string is a YAML one.
fn quoted(text: &str) -> serde_json::Value {
    text.into()
}

impl DeviceDraft {
    pub fn key(&mut self, key: &str, value: impl Display) {
        self.0.push(format!("{key}: {value}"));
    }

    pub fn text(&mut self, key: &str, text: &str) {
        self.key(key, quoted(text));
    }

    pub fn remark(&mut self, remark: &str) {
        self.0.push(format!("# {remark}"));
    }

    pub fn damaged(&mut self, answer: &Damaged) {
        self.remark(&format!("Some of its answers were damaged, such as {}", answer.to_message()));
    }

    pub fn append(&mut self, other: Self) {
        self.0.extend(other.0);
    }

    pub fn ranges(&mut self, key: &str, scan: &Scan) {
        if scan.grid > 1 {
            self.remark(&format!(
                "A range of fewer than {} addresses may be missing; a longer --scan-time looks closer.",
                scan.grid
            ));
        }
        self.0.push(format!("{key}:{}", if scan.ranges.is_empty() { " []" } else { "" }));
        self.0.extend(scan.ranges.iter().map(|range| {
            let step = if range.step > 1 { format!(", step: {}", range.step) } else { String::new() };
            format!("  - {{start: {}, count: {}{step}}}", range.start, range.count)
        }));
    }
}

#[derive(Debug)]
pub struct Draft {
    pub(super) attempt: Attempt,
    pub(super) device: DeviceDraft,
    pub echoes: bool,
    pub(super) medium: Medium,
}

impl Draft {
    /// The built-in suite for the device.
    pub fn suite(&self) -> String {
        format!("{}/{}", self.attempt.family, if self.attempt.family == Family::Sdi12 { "sensor" } else { "slave" })
    }

    pub fn device_file(&self) -> String {
        format!("# Drafted by `wirecheck probe`, for {}.\nformat: 1\n{}\n", self.suite(), self.device.0.join("\n"))
    }

    /// The probed URL with the line setting that was found.
    pub fn url(&self, probed: &str) -> String {
        let Some(character) = self.attempt.character else { return probed.to_owned() };
        let (place, query) = probed.split_once('?').unwrap_or((probed, ""));
        let is_other = |option: &&str| {
            let name = option.split('=').next().unwrap_or_default().to_lowercase();
            !matches!(name.as_str(), "" | "baud" | "frame")
        };
        let others: String = query.split('&').filter(is_other).flat_map(|option| ["&", option]).collect();
        format!("{place}?baud={}&frame={}{others}", character.baud, character.format)
    }

    pub fn rig_file(&self, probed: &str, stated_echo: bool) -> String {
        let unseen = "# A pseudo-terminal has no baud rate or frame, so these were not found but assumed.\n";
        let remark = if self.medium == Medium::Terminal { unseen } else { "" };
        let echo = if self.echoes || stated_echo { ", echo: true" } else { "" };
        format!("{remark}format: 1\nlinks:\n  main: {{url: {}{echo}}}\n", quoted(&self.url(probed)))
    }
}
