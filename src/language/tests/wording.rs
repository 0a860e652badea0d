//! How a message is worded from its structure.

use rstest::rstest;

use super::{chinese, own};
use crate::language::{Language, Translator, catalogue};
use crate::message::{Message, message};
use crate::time::{Interval, Nanos, Window};

#[test]
fn arguments_are_worded_by_their_kind() {
    let took = Interval::new(Nanos::micros(21_300), Nanos::micros(21_420));
    let limit = Window { max: Some(Nanos::millis(15)), ..Window::default() };
    let field = Message::term("address");
    let all = Message::join([message!("{field} ({took})", field, took), message!("{limit}", limit)], "; ");
    assert_eq!(chinese("raw").text(&all), "地址（21.3～21.42 ms）；不大于 15 ms");
    assert_eq!(Translator::new(Language::En).text(&all), "address (21.3 to 21.42 ms); at most 15 ms");
}

#[test]
fn a_devices_text_is_never_translated_whatever_it_reads_like() {
    let entries = catalogue::built_in_files().into_iter().flat_map(catalogue::read).flatten();
    let texts: Vec<String> = entries.map(|entry| entry.fixed_texts().collect::<Vec<_>>().join("1")).collect();
    assert!(texts.len() > 2_000 && texts.iter().any(|text| text == "closed"));
    let translator = chinese("dlt645/meter");
    for text in texts {
        assert_eq!(translator.text(&Message::text(&text)), text);
        assert_eq!(translator.text(&message!("({text})", text)), format!("（{text}）"));
    }
}

#[test]
fn a_protocols_term_holds_for_that_protocol_alone() {
    let term = Message::term("error");
    assert_eq!(chinese("dlt645/meter").text(&term), "异常标志");
    assert_ne!(chinese("modbus-rtu/slave").text(&term), "异常标志");
    assert_ne!(chinese("dlt645/meter").text(&"error".into()), "异常标志");
}

#[test]
fn a_suites_entry_is_found_whatever_its_arguments_are_called() {
    let own = own(&[("{{ lid.name }} is at {angle}", "{angle}度：{{ lid.name }}"), ("the lid", "盖")]).unwrap();
    let translator = Translator::of_suite(Language::Zh, &["my-meter"], &own);
    let lid = Message::from("the lid");
    assert_eq!(translator.text(&message!("{lid} is at {degrees}", lid, degrees = 30)), "30 度：盖");
}

#[test]
fn what_has_no_entry_stays_english_and_is_named() {
    let unknown = message!("the lid is open: {why}", why = Message::from("no answer"));
    assert_eq!(chinese("raw").text(&unknown), "the lid is open: 无响应");
    assert_eq!(chinese("raw").lacking(&unknown, &[]), ["the lid is open: {why}"]);
}

#[test]
fn an_entry_that_multiplies_its_argument_stays_within_the_limit() {
    let own = own(&[("x{a}", "{a}{a}{a}{a}中")]).unwrap();
    let nested = (0..30).fold(Message::text("x"), |inner, _| message!("x{inner}", inner));
    assert!(Translator::of_suite(Language::Zh, &[], &own).text(&nested).len() < 1 << 20);
}

#[test]
fn a_field_has_the_name_that_its_standard_gives_it() {
    assert_eq!(chinese("farm/terminal").field("packet_type"), "数据包类型");
    assert_eq!(chinese("gateway/sensor").field("packet_type"), "报文类型");
    assert_eq!(chinese("slt812/station").field("password"), "传输密码");
    assert_eq!(chinese("mqtt/client").field("password"), "密码");
    assert_eq!(chinese("my-meter").field("lid_angle"), "lid_angle");
}

#[test]
fn an_entry_that_cannot_work_is_refused() {
    assert!(own(&[("it has {count} events", "有{cuont}条")]).unwrap_err().contains("`cuont`"));
    assert!(own(&[("{a} {b}", "{b}{a}")]).unwrap_err().contains("no text of its own"));
}

#[rstest]
#[case("zh-CN", Language::Zh)]
#[case("zh_TW.UTF-8", Language::Zh)]
#[case("zh", Language::Zh)]
#[case("zha", Language::En)]
#[case("C", Language::En)]
#[case("", Language::En)]
fn a_locale_names_its_language(#[case] locale: &str, #[case] language: Language) {
    assert_eq!(Language::of_locale(locale), language);
}
