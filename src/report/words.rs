//! The fixed words of the HTML report. Keys that come from results are spelt as they are there.

use std::collections::BTreeMap;

use crate::language::{Language, Translator};

#[rustfmt::skip]
const WORDS: &[(&str, &str)] = &[
    ("report", "Protocol conformance test report"),
    ("pass", "Pass"),
    ("fail", "Fail"),
    ("warn", "Warning"),
    ("inconclusive", "Inconclusive"),
    ("skip", "Skipped"),
    ("error", "Error"),
    ("all", "All"),
    ("overall", "Overall verdict"),
    ("overall-pass", "Every case that was run was seen to conform."),
    ("overall-warn", "Every requirement tested was met, but not every recommendation."),
    ("overall-fail", "The device was seen not to conform."),
    ("overall-inconclusive", "Nothing failed, but this bench could not decide every case."),
    ("overall-error", "The test is incomplete. That says nothing of the device."),
    ("overall-skip", "Nothing was tested."),
    ("left-changed", "The device may be left changed. Put this back before it is used or returned."),
    ("old-value", "Old value:"),
    ("last-read", "Last read:"),
    ("simulated", "This run was against a simulator. It says nothing of a real device."),
    ("lock-step", "No hardware took part: this program stood in for the device, in simulated time."),
    ("log", "The program's log"),
    ("captured", "This is the analysis of a capture. Only the rules for every frame were judged, on the traffic that it holds."),
    ("filtered", "Only a selection of the cases was run:"),
    ("device", "Device"),
    ("standards", "Standards"),
    ("bench", "Bench"),
    ("started", "Started"),
    ("simulated-clock", "on the simulated clock"),
    ("options", "Options"),
    ("operator", "Operator"),
    ("serial_number", "Serial number"),
    ("firmware", "Firmware"),
    ("results", "Results"),
    ("suite", "Suite"),
    ("findings", "Findings, one for each cause"),
    ("required", "Required:"),
    ("recommended", "Recommended:"),
    ("seen", "Seen:"),
    ("not-tested", "Not tested, and why"),
    ("all-tested", "No case was left out or undecided."),
    ("not-applicable", "Cases that do not apply"),
    ("rig-cannot", "Cases beyond this bench"),
    ("not-allowed", "Cases that change the device"),
    ("undecided", "Cases left undecided"),
    ("broken", "Cases that ended in an error"),
    ("untestable", "Clauses that no case tests"),
    ("tested-in-part", "Clauses with requirements that no case tests"),
    ("unexercised", "Clauses not tested in this run"),
    ("excluded-clauses", "Clauses that do not apply"),
    ("more", "more; see below"),
    ("tested-by", "Tested by"),
    ("reviewed-by", "Reviewed by"),
    ("date", "Date"),
    ("exchanges", "Requests and answers"),
    ("station", "Station"),
    ("requests", "Requests"),
    ("answered", "Answered"),
    ("refused", "Refused"),
    ("damaged", "Damaged"),
    ("unanswered", "Unanswered"),
    ("median", "Median"),
    ("over-time", "From the start of the capture on, each bar counts the requests of one period. The dot below it is their worst response time."),
    ("coverage", "Clause coverage"),
    ("clauses-judged", "clauses judged"),
    ("other-clauses", "Other clauses cited"),
    ("clause", "Clause"),
    ("requirement", "Requirement"),
    ("verdict", "Verdict"),
    ("partly", "in part"),
    ("untested", "Not tested"),
    ("because", "Reason"),
    ("excluded", "Not applicable"),
    ("declared", "Excluded by:"),
    ("not-exercised", "The device did nothing that it concerns."),
    ("no-case", "No case of this run cites it."),
    ("cases", "Cases"),
    ("show", "Show"),
    ("must", "must"),
    ("should", "should"),
    ("rule", "rule for every frame"),
    ("expected", "Expected"),
    ("actual", "Received"),
    ("sent", "To device"),
    ("received", "From device"),
    ("omitted", "entries left out"),
    ("measured", "Measured"),
    ("driver", "Driver on"),
    ("worst", "Worst"),
    ("limit", "Limit"),
    ("margin", "Margin"),
    ("spread", "Spread"),
    ("stimulus", "Stimulus"),
    ("min", "min"),
    ("max", "max"),
    ("legend", "A time is measured as an interval that holds the truth. It passes inside the green window, whose paler edge is the tolerance, fails outside it, and is inconclusive across a limit. The grey bar is the spread of repeated measurements."),
    ("provenance", "Provenance"),
    ("protocol", "Protocol and role"),
    ("link", "Link"),
    ("latency", "time uncertainty"),
    ("resumed", "Changed when resumed"),
    ("readings", "Readings of the standard"),
    ("settings", "Device settings"),
    ("simulator", "simulator"),
    ("colon", ":"),
    ("file-suite", "suite"),
    ("file-device", "device"),
    ("file-rig", "rig"),
    ("file-capture", "capture"),
    ("file-program", "program"),
    ("files", "Files and SHA-256"),
];

/// Words whose Chinese may depend on where they stand. An entry for `WORDS [CONTEXT]` goes before one for `WORDS`.
pub fn in_context(english: &str, context: &str, language: Language) -> String {
    let translator = Translator::new(language);
    let id = format!("{english} [{context}]");
    let special = translator.phrase(&id);
    if special == id { translator.phrase(english) } else { special }
}

pub fn table(language: Language) -> BTreeMap<&'static str, String> {
    let words = WORDS.iter().map(|(key, english)| (*key, in_context(english, key, language)));
    words.chain([("lang", language.pick("en", Some("zh-Hans")).to_owned())]).collect()
}

#[test]
fn every_word_has_chinese() {
    for (key, english) in WORDS {
        assert_ne!(in_context(english, key, Language::Zh), *english);
    }
}
