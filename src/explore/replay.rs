//! Findings as a suite file that `run` replays.

use std::collections::BTreeMap;
use std::fmt::Write;

use serde_json::Value;

use super::attempt::Sighting;
use super::subject::Surround;
use crate::language::Translator;
use crate::message::Message;
use crate::results::Level;
use crate::suite::Suite;

/// A value on one line. JSON is YAML; it only reads better with bare keys and some room.
fn inline(value: &Value) -> String {
    match value {
        Value::Array(items) => format!("[{}]", items.iter().map(inline).collect::<Vec<_>>().join(", ")),
        Value::Object(entries) => {
            let entries: Vec<String> = entries.iter().map(|(key, value)| format!("{key}: {}", inline(value))).collect();
            format!("{{{}}}", entries.join(", "))
        }
        scalar => scalar.to_string(),
    }
}

fn list(key: &str, steps: &[Value]) -> String {
    let mut text = format!("    {key}:\n");
    for step in steps {
        let line = inline(step);
        let is_single = step.as_object().is_some_and(|entries| entries.len() == 1);
        let _ = writeln!(text, "      - {}", if is_single { &line[1..line.len() - 1] } else { &line });
    }
    text
}

/// The cases of the suite, as they are added.
pub struct Replay {
    chinese: Translator,
    cases: Vec<String>,
    /// The Chinese of their steps' messages, by the English.
    messages_zh: BTreeMap<String, String>,
}

impl Replay {
    pub fn new(chinese: Translator) -> Self {
        Self { chinese, cases: Vec::new(), messages_zh: BTreeMap::new() }
    }

    /// The Chinese of a message, unless the catalogues give the same for its finished English.
    fn own_chinese(&self, message: &Message) -> Option<String> {
        let chinese = self.chinese.text(message);
        if chinese == self.chinese.phrase(&message.to_string()) { None } else { Some(chinese) }
    }

    pub fn add<Step>(&mut self, sighting: &Sighting<Step>, surround: &Surround) {
        let deviation = &sighting.deviation;
        let mut text = format!("\n  - id: {}\n    title: {}\n", deviation.id, Value::from(deviation.title.to_string()));
        if let Some(title) = self.own_chinese(&deviation.title) {
            let _ = writeln!(text, "    title_zh: {}", Value::from(title));
        }
        let clauses = deviation.clause.split("; ").filter(|clause| !clause.is_empty());
        let _ = writeln!(text, "    clause: {}", inline(&Value::from_iter(clauses)));
        if deviation.level == Level::Should {
            text += "    level: should\n";
        }
        if surround.writes {
            text += "    writes: true\n";
        }
        self.cases.push(text + &list("steps", &[&surround.before[..], &sighting.evidence.steps].concat()));
        for message in surround.messages.iter().chain(&sighting.evidence.messages) {
            if let Some(chinese) = self.own_chinese(message) {
                self.messages_zh.insert(message.to_string(), chinese);
            }
        }
    }

    /// A suite of these cases, with the links, the simulator and the fragments of the one that was explored.
    pub fn suite(self, explored: &Suite, seed: u64) -> String {
        let name = explored.name();
        let file = match std::path::absolute(&explored.source.name) {
            Ok(path) if !explored.is_built_in() => path.display().to_string(),
            _ => format!("builtin:{name}.yaml"),
        };
        let mut header = vec![
            format!("# What `wirecheck explore` found with seed {seed}. Run it with the same --rig and --device."),
            "format: 1".to_owned(),
            format!("suite: {}", Value::from(format!("{name}/findings"))),
            format!("title: {}", Value::from(format!("Findings of exploring {name}"))),
            format!("include: {{file: {}, skip: \"*\"}}", Value::from(file)),
        ];
        if !self.messages_zh.is_empty() {
            header.push("messages_zh:".to_owned());
        }
        for (english, chinese) in self.messages_zh {
            header.push(format!("  {}: {}", Value::from(english), Value::from(chinese)));
        }
        header.push(if self.cases.is_empty() { "\ncases: []\n" } else { "\ncases:" }.to_owned());
        header.join("\n") + &self.cases.concat()
    }
}
