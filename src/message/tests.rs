use rstest::rstest;
use serde_json::json;

use super::structure::Structure;
use super::{Message, message};
use crate::time::{Interval, Nanos};

/// Tests may read the English. Nothing else does.
impl Message {
    pub fn contains(&self, part: impl AsRef<str>) -> bool {
        self.to_string().contains(part.as_ref())
    }

    pub fn starts_with(&self, part: impl AsRef<str>) -> bool {
        self.to_string().starts_with(part.as_ref())
    }

    pub fn ends_with(&self, part: impl AsRef<str>) -> bool {
        self.to_string().ends_with(part.as_ref())
    }
}

impl PartialEq<&str> for Message {
    fn eq(&self, english: &&str) -> bool {
        let own = self.to_string();
        own == *english
    }
}

fn of_each_kind() -> Message {
    let took = Interval::new(Nanos::micros(21_300), Nanos::micros(21_420));
    let field = message!("{field} is {value}", field = Message::term("byte count"), value = 4);
    let said = message!("it said {text} after {took}", text = "{text}", took);
    Message::join([field, said, "no more".into()], "; ")
}

#[rstest]
#[case(of_each_kind(), "byte count is 4; it said {text} after 21.3 to 21.42 ms; no more")]
#[case(message!("{{{count}}} and {count}", count = 2.0), "{2} and 2")]
#[case(Message::template("{a} }{ {b", vec![("b".into(), "x".into())]), "{a} }{ {b")]
#[case(Message::default().followed_by(": ", "a").followed_by(": ", "").followed_by(": ", "b"), "a: b")]
fn it_is_worded_in_english(#[case] message: Message, #[case] english: &str) {
    assert_eq!(message.to_string(), english);
}

#[test]
fn its_structure_is_saved_and_read_back() {
    let saved = serde_json::to_value(Structure::of(&of_each_kind())).unwrap();
    let expected = json!({"separator": "; ", "list": [
        {"template": "{field} is {value}", "arguments": {"field": {"term": "byte count"}, "value": {"number": 4}}},
        {"template": "it said {text} after {took}",
         "arguments": {"text": {"text": "{text}"}, "took": {"time_us": [21300.0, 21420.0]}}},
        {"template": "no more"},
    ]});
    assert_eq!(saved, expected);
    assert_eq!(serde_json::from_value::<Structure>(saved).unwrap().into_message(), Some(of_each_kind()));
}

#[test]
fn a_deep_one_can_be_read_back() {
    let deep = (0..200).fold(Message::text("core"), |inner, _| message!("in {inner}", inner));
    let saved = serde_json::to_string(&Structure::of(&deep)).unwrap();
    let read = serde_json::from_str::<Structure>(&saved).unwrap().into_message().unwrap();
    assert_eq!(read.to_string(), deep.to_string());
}

#[test]
fn a_saved_one_that_doubles_at_each_level_is_refused() {
    let bomb = (0..50).fold(json!({"text": ""}), |inner, _| json!({"template": "{a}{a}", "arguments": {"a": inner}}));
    assert_eq!(serde_json::from_value::<Structure>(bomb).unwrap().into_message(), None);
}
