//! Findings as a suite file that `run` replays.

use std::fmt::Write;

use serde_json::Value;

use super::attempt::Sighting;
use super::subject::Surround;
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

pub fn case<Step>(sighting: &Sighting<Step>, surround: &Surround) -> String {
    let deviation = &sighting.deviation;
    let mut text = format!("\n  - id: {}\n    title: {}\n", deviation.id, Value::from(&*deviation.title));
    let clauses = deviation.clause.split("; ").filter(|clause| !clause.is_empty());
    let _ = writeln!(text, "    clause: {}", inline(&Value::from_iter(clauses)));
    if deviation.level == Level::Should {
        text += "    level: should\n";
    }
    if surround.writes {
        text += "    writes: true\n";
    }
    text + &list("steps", &[&surround.before[..], &sighting.evidence.steps].concat())
}

/// A suite of these cases, with the links, the simulator and the fragments of the one that was explored.
pub fn suite(explored: &Suite, seed: u64, cases: &[String]) -> String {
    let name = explored.name();
    let file = match std::path::absolute(&explored.source.name) {
        Ok(path) if !explored.is_built_in() => path.display().to_string(),
        _ => format!("builtin:{name}.yaml"),
    };
    let header = [
        format!("# What `wirecheck explore` found with seed {seed}. Run it with the same --rig and --device."),
        "format: 1".to_owned(),
        format!("suite: {}", Value::from(format!("{name}/findings"))),
        format!("title: {}", Value::from(format!("Findings of exploring {name}"))),
        format!("include: {{file: {}, skip: \"*\"}}", Value::from(file)),
        if cases.is_empty() { "\ncases: []\n" } else { "\ncases:" }.to_owned(),
    ];
    header.join("\n") + &cases.concat()
}
