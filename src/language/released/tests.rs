//! How a message of older results is found again from its English.

use proptest::prelude::*;
use rstest::rstest;

use crate::language::tests::{chinese, own};
use crate::language::{Language, Translator};
use crate::message::Message;

fn finished(english: &str) -> Message {
    Message::Finished(english.to_owned())
}

#[rstest]
#[case::a_clause_is_no_argument(
    "no answer within 500 ms; expected exception 01 (illegal function)",
    "500 ms 内无响应；应为异常码 01（非法功能）"
)]
#[case::an_argument_is_a_message(
    "the response time was 21.3 to 21.42 ms; the limit is at most 15 ms",
    "响应时间为 21.3～21.42 ms，限值为不大于 15 ms"
)]
#[case::arguments_change_places(
    "message 7 came after 5; each must be one higher than the last",
    "包序号 5 之后是 7；应逐条加 1"
)]
#[case::fields_and_values("a frame with address 1, byte count 4, no exception", "地址 1，字节数 4，无异常码的帧")]
#[case::a_value_may_be_any_word("a frame with topic lights, qos 1", "主题 lights，QoS 1 的帧")]
#[case::a_quotation_stays("the rig has no link `no answer`", "测试台没有链路 `no answer`")]
#[case::a_name_stays("the device did not connect to server in time", "设备未及时连接到 server")]
#[case::an_unknown_clause_stays_whole(
    "the lid is open or ajar: no answer within 1 s",
    "the lid is open or ajar：1 s 内无响应"
)]
#[case::lines_keep_their_indent("no answer\n  nothing came\n", "无响应\n  未收到任何内容\n")]
fn a_message_is_read_with_its_arguments(#[case] english: &str, #[case] expected: &str) {
    assert_eq!(Translator::new(Language::Zh).text(&finished(english)), expected);
    assert_eq!(Translator::new(Language::En).text(&finished(english)), english);
}

#[test]
fn what_a_device_sent_is_not_translated() {
    let quoted = chinese("raw").quoting(&finished("received no data; expected nothing more"), &["no data".to_owned()]);
    assert_eq!(quoted, "收到 no data；应为不再发送任何内容");
    assert_eq!(chinese("raw").text(&finished("received no data<CR><LF>")), "收到 no data<CR><LF>");
}

#[test]
fn a_message_without_an_entry_is_found_out() {
    let lacks = |message| !chinese("raw").lacking(&finished(message), &[]).is_empty();
    assert!(!lacks("no answer within 1 s; expected a break"));
    assert!(lacks("no answer within 1 s; expected a rainbow"));
    assert!(lacks("the lid is open: no answer within 1 s"));
    assert!(lacks("rainbow"));
}

#[test]
fn a_suites_own_entries_come_first_and_may_hold_its_templates() {
    let own = own(&[("the log has {{ log | length }} events; the most is 64", "日志有{{log | length}}条")]).unwrap();
    let translator = Translator::of_suite(Language::Zh, &["my-meter"], &own);
    assert_eq!(translator.text(&finished("the log has 70 events; the most is 64")), "日志有 70 条");
}

#[test]
fn entries_that_multiply_their_arguments_stay_within_the_limit() {
    let own = own(&[("x{a}", "{a}{a}{a}{a}中")]).unwrap();
    assert!(Translator::of_suite(Language::Zh, &[], &own).text(&finished(&"x".repeat(100))).len() <= 16 << 10);
}

#[test]
fn a_text_with_countless_readings_comes_to_an_end() {
    let text = "a, b or c; (d): ".repeat(250) + "no answer";
    assert_eq!(chinese("raw").text(&finished(&text)).matches('d').count(), 250);
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 200, rng_seed: proptest::test_runner::RngSeed::Fixed(17), ..ProptestConfig::default() })]

    /// A lab signs the figures, so none may be lost, added or changed.
    #[test]
    fn every_number_of_a_message_is_in_its_translation(
        parts in prop::collection::vec(("(received|expected|no answer within|address|at most|é中|[(`)])", 1000..9999u32, "(; |, |: | or | )"), 1..8),
    ) {
        let english: String = parts.iter().map(|(words, number, joint)| format!("{words} {number}{joint}")).collect();
        let numbers = |text: &str| {
            let mut all: Vec<String> = text.split(|c: char| !c.is_ascii_digit()).filter(|run| !run.is_empty()).map(str::to_owned).collect();
            all.sort();
            all
        };
        prop_assert_eq!(numbers(&chinese("raw").text(&finished(&english))), numbers(&english));
    }
}
