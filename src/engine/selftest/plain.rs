//! The rule for a failure's reason: it says what was seen and what is wanted, in the protocol's terms.

use crate::results::CaseResult;

/// What only someone who reads suite files understands, and what shows it.
const MACHINERY: [(&str, &[&str]); 3] = [
    ("shows JSON", &["{\"", "\":", "[\"", "['", "{'"]),
    ("shows an expression", &["` does not hold", "` did not hold", "where `", "frame.", "device.", "item.", "{{"]),
    ("shows a regular expression", &["regular expression", "does not match", "expected /", "\\r\\n", "(?s)"]),
];
/// Fewer words cannot tell both what was seen and what is wanted.
const FEWEST_WORDS: usize = 6;
const LONGEST: usize = 400;

/// How the reason breaks that rule, if it does.
pub fn obscurity(result: &CaseResult) -> Option<&'static str> {
    let reason = result.reason.to_string();
    let expected = result.difference.as_ref().map(|difference| difference.expected.to_string()).unwrap_or_default();
    let shows = |mark: &&str| reason.contains(mark) || expected.contains(mark);
    if let Some((why, _)) = MACHINERY.iter().find(|(_, marks)| marks.iter().any(shows)) {
        return Some(why);
    }
    if expected.starts_with('/') {
        return Some("shows a regular expression");
    }
    if reason.split_whitespace().count() < FEWEST_WORDS {
        return Some("says too little");
    }
    (reason.chars().count() > LONGEST).then_some("says too much")
}

#[test]
fn machinery_and_bare_remarks_are_refused() {
    let of = |reason: &'static str| obscurity(&CaseResult { reason: reason.into(), ..CaseResult::default() });
    assert_eq!(of("no answer within 500 ms; expected exception 01 (illegal function)"), None);
    assert_eq!(of("the frame does not match the regular expression"), Some("shows a regular expression"));
    assert_eq!(of("`frame.qos == 1` does not hold"), Some("shows an expression"));
    assert_eq!(of("the answer is not {\"address\":1}"), Some("shows JSON"));
    assert_eq!(of("it gives an answer"), Some("says too little"));
}
