//! A misspelt name is an error, and a right one is not.

use rstest::rstest;

use crate::support::{Lab, Ran, project};

const MODBUS: &str = "include: {file: 'builtin:modbus-rtu/slave.yaml', skip: '*'}";
const ASK: &str = "send: {fields: {address: '{{ device.address }}', function: 7}}";
const DECLARED: &str = "protocol: own
frame: {parts: {kind: u8, point: {parts: {level: u8}}}}";

fn with_suite(header: &str, steps: &str) -> Lab {
    let lab = Lab::new();
    let steps = steps.replace("ASK", ASK);
    lab.write("s.yaml", format!("format: 1\nsuite: s\n{header}\ncases: [{{id: a, steps: [{steps}]}}]"));
    lab
}

/// The port does not exist, so a run that got as far as opening it would exit with 3.
#[track_caller]
fn assert_refused(lab: &Lab, wrong: &str, right: &str) {
    let Ran { code, stderr, .. } = lab.run(&["run", "s.yaml", "--rig", "serial://./nowhere"]);
    assert_eq!(code, 2, "{stderr}");
    for part in ["s.yaml:", &format!("`{wrong}`"), &format!("did you mean `{right}`?")] {
        assert!(stderr.contains(part), "{part} is not in {stderr}");
    }
}

#[rstest]
#[case::expect("", "expect: {fields: {exeption: null}}")]
#[case::silence("", "silence: {for: 1s, match: {fields: {exeption: 2}}}")]
#[case::branch("", "one_of: [{silence: 1s}, {expect: {fields: {exeption: 2}}}]")]
#[case::retries("", "retries: {match: {fields: {exeption: 2}}}")]
#[case::serve_step("", "serve: [{match: {fields: {exeption: 2}}}]")]
#[case::otherwise("", "{when: 'true', wait: 1s, else: [expect: {fields: {exeption: 2}}]}")]
#[case::handler("serve: [{match: {fields: {exeption: 2}}}]", "ASK")]
#[case::rule("rules: [{id: r, match: {fields: {exeption: 2}}, valid: true}]", "ASK")]
#[case::fragment("fragments: {f: [expect: {fields: {exeption: null}}]}", "use: f")]
#[case::variable("vars: {normal: {exeption: null}}", "expect: {fields: '{{ normal }}'}")]
#[case::table("rules: [{id: r, for_each: [{exeption: 2}], match: {fields: '{{ item }}'}, valid: true}]", "ASK")]
#[case::inner_frame("", "expect: {fields: {data: {protocol: modbus-tcp, fields: {exeption: null}}}}")]
fn a_misspelt_field_is_refused_wherever_it_stands(#[case] header: &str, #[case] steps: &str) {
    assert_refused(&with_suite(&format!("{MODBUS}\n{header}"), steps), "exeption", "exception");
}

#[rstest]
#[case("protocol: modbus-rtu", "{records: [{refrence: 6}]}", "refrence", "reference")]
#[case("protocol: modbus-rtu", "{function: {oneof: [3, 4]}}", "oneof", "one_of")]
#[case("protocol: sdi12", "{value: null}", "value", "values")]
#[case("protocol: mqtt", "{will: {one_of: [null, {topik: a}]}}", "topik", "topic")]
#[case("protocol: coap", "{options: [{nunber: 6}]}", "nunber", "number")]
#[case("protocol: farm", "{body: {job: {widht: 1}}}", "widht", "width")]
#[case("protocol: dlt645", "{adress: null}", "adress", "address")]
#[case("", "{date: null}", "date", "data")]
#[case(DECLARED, "{point: {levle: null}}", "levle", "level")]
fn each_protocol_knows_its_fields_at_any_depth(
    #[case] header: &str,
    #[case] fields: &str,
    #[case] wrong: &str,
    #[case] right: &str,
) {
    assert_refused(&with_suite(header, &format!("expect: {{fields: {fields}}}")), wrong, right);
}

#[test]
fn a_simulator_s_names_are_checked_too() {
    let simulator = |text: &str| with_suite(&format!("{DECLARED}\nsimulator: {text}"), "wait: 1s");
    assert_refused(&simulator("{serve: [{match: {fields: {kimd: 1}}}]}"), "kimd", "kind");
    let given = "{start: [{use: f, with: {levle: 1}}], fragments: {f: [assert: 'level | default(1)']}}";
    assert_refused(&simulator(given), "levle", "level");
}

#[rstest]
#[case("function", "pass")]
#[case("functon", "error")]
fn a_map_that_is_known_only_in_the_run_is_checked_then(#[case] name: &str, #[case] verdict: &str) {
    let steps = format!("save: {{wanted: {{{name}: 7}}}}, ASK, expect: {{fields: '{{{{ wanted }}}}'}}");
    let ran = with_suite(MODBUS, &steps).report(&["run", "s.yaml"]);
    assert_eq!(ran.verdict("a"), verdict);
    assert_eq!(ran.reason("a").contains("did you mean `function`?"), verdict == "error");
}

#[test]
fn a_pattern_is_held_to_the_protocol_of_its_own_link() {
    let header = "protocol: modbus-rtu
links: {main: 'serial://', up: {url: 'tcp://', protocol: mqtt}}
serve: [{match: {fields: {type: pingreq}}}]";
    let check = |steps| with_suite(header, steps).run(&["check", "s.yaml"]);
    assert_eq!(check("expect: {link: up, fields: {topic: a}}").code, 0);
    assert!(check("expect: {fields: {topic: a}}").stderr.contains("unknown field `topic`"));
}

const FRAGMENTS: &str = "fragments:
  outer: [use: inner]
  inner: [assert: 'expected | default(1) == 1']
  reader: [save: {found: '{{ expected | default(1) }}'}]
  keeper: [keep: {where: here, read: reader}]
  idle: [wait: 1ms]
serve: [{match: {where: 'frame.hex == served | default(0)'}}]";

#[rstest]
#[case("{use: inner, with: {NAME: 2}}")]
#[case("{use: outer, with: {NAME: 2}}")]
#[case("{use: keeper, with: {NAME: 2}}")]
#[case("{use: \"{{ 'in' ~ 'ner' }}\", with: {NAME: 2}}")]
#[case("keep: {where: here, read: reader, with: {NAME: 2}}")]
fn a_name_under_with_must_be_mentioned(#[case] step: &str) {
    assert_refused(&with_suite(FRAGMENTS, &step.replace("NAME", "expectd")), "expectd", "expected");
    let ran = with_suite(FRAGMENTS, &step.replace("NAME", "expected")).run(&["check", "s.yaml"]);
    assert_eq!(ran.code, 0, "{}", ran.stderr);
}

#[rstest]
#[case::by_a_handler("served", 0)]
#[case::only_by_another_fragment("expected", 2)]
fn a_name_under_with_counts_where_it_can_be_seen(#[case] name: &str, #[case] code: i32) {
    let ran = with_suite(FRAGMENTS, &format!("{{use: idle, with: {{{name}: 2}}}}")).run(&["check", "s.yaml"]);
    assert_eq!(ran.code, code, "{}", ran.stderr);
}

/// Their names are checked only when they are given by their paths.
#[test]
fn the_built_in_suites_have_no_misspelt_name() {
    let ran = Lab::new().run(&["check", &project("suites")]);
    assert!(ran.code == 0 && ran.stdout.contains("modbus-rtu/slave"), "{}{}", ran.stdout, ran.stderr);
}

#[test]
fn a_skip_that_matches_nothing_gets_a_warning() {
    let lab = with_suite(MODBUS, "ASK, expect: {}");
    lab.write("t.yaml", lab.read("s.yaml").replace("suite: s", "suite: t"));
    let ran = lab.run(&["run", "s.yaml", "t.yaml", "--skip", "t/a", "--skip", "nothing-*"]);
    assert_eq!((ran.code, ran.stderr.trim()), (0, "warning: --skip nothing-* matches no case or rule"));
}
