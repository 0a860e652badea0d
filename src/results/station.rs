//! What became of the requests to one station of a capture.

use serde::{Deserialize, Serialize};

use crate::language::Translator;
use crate::message::Message;

/// Each request is counted under one of these.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct RequestCounts {
    pub answered: u64,
    /// Answered with an exception, or whatever the protocol has for one.
    pub refused: u64,
    /// Answered with a frame that a receiver would discard.
    pub damaged: u64,
    pub unanswered: u64,
}

impl RequestCounts {
    pub fn total(self) -> u64 {
        [self.answered, self.refused, self.damaged, self.unanswered].into_iter().fold(0, u64::saturating_add)
    }

    pub fn add(&mut self, other: Self) {
        self.answered += other.answered;
        self.refused += other.refused;
        self.damaged += other.damaged;
        self.unanswered += other.unanswered;
    }
}

/// The requests of one stretch of time.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Period {
    #[serde(flatten)]
    pub counts: RequestCounts,
    pub worst_us: Option<f64>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Station {
    /// The capture's name.
    pub bench: String,
    /// The role that answers.
    pub role: String,
    /// The server of its connections, in a packet capture.
    pub server: Option<String>,
    /// What its protocol calls it by, if anything.
    pub address: Option<String>,
    pub requests: u64,
    #[serde(flatten)]
    pub counts: RequestCounts,
    /// From the end of a request to the start of its answer. The median has three significant digits.
    pub median_us: Option<f64>,
    pub worst_us: Option<f64>,
    /// The length of each of `periods`, which follow each other from the start of the capture.
    pub period_us: f64,
    pub periods: Vec<Period>,
}

impl Station {
    /// Its role, and then its server and address where it has them.
    pub fn name(&self, translator: &Translator) -> String {
        let role = translator.text(&Message::term(self.role.clone()));
        let parts: Vec<&str> = self.server.iter().chain(&self.address).map(String::as_str).collect();
        format!("{role} {}", parts.join(" / "))
    }

    /// Puts first those with the most requests that got no proper answer.
    pub fn sort_by_trouble(stations: &mut [&Self]) {
        stations.sort_by_key(|station| std::cmp::Reverse(station.requests.saturating_sub(station.counts.answered)));
    }
}
