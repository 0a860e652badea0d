//! What a clause's verdict covers, and what it does not.

use rstest::rstest;

use crate::support::Lab;

const SUITE: &str = "format: 1
suite: meter
protocol: modbus-rtu
simulator: modbus-rtu-slave
clauses: clauses.yaml
cases: [{id: a, clause: ['4.1', '4.2'], steps: [send: {fields: {address: 1, function: 7}}, expect: {}]}]
";

const CLAUSES: &str = "format: 1
standard: Manual
clauses:
  - {id: '4.1', summary: It answers.}
  - id: '4.2'
    summary: It answers, also in the cold.
    not_tested: [{requirement: Answers in the cold, requirement_zh: 低温响应, because: no chamber, because_zh: 没有温箱}]
";

#[rstest]
#[case("en", ["Answers in the cold", "no chamber"], "in part", "Clauses with requirements that no case tests")]
#[case("zh", ["低温响应", "没有温箱"], "部分测试", "部分要求没有测试用例的条款")]
fn an_untested_requirement_stands_beside_the_verdict_of_its_clause(
    #[case] language: &str,
    #[case] words: [&str; 2],
    #[case] mark: &str,
    #[case] on_first_page: &str,
) {
    let lab = Lab::new();
    lab.write("suite.yaml", SUITE);
    lab.write("clauses.yaml", CLAUSES);
    let listed = lab.run(&["list", "suite.yaml", "--clauses", "--lang", language]).stdout;
    assert!(words.iter().all(|word| listed.contains(word)), "{listed}");

    let ran = lab.run(&["run", "suite.yaml", "--json", "saved.json"]);
    assert_eq!(ran.code, 0, "{}", ran.stderr);
    lab.run(&["report", "saved.json", "--html", "report.html", "--lang", language]);
    let page = lab.read("report.html");
    let row = |heading: &str| page.split("<tr>").find(|row| row.contains(&format!("<th>{heading}</th>"))).unwrap();
    assert!(row("4.2").contains("badge pass") && row("4.2").contains(mark), "{}", row("4.2"));
    assert!(words.iter().all(|word| row("4.2").contains(word)), "{}", row("4.2"));
    assert!(!row("4.1").contains(mark), "{}", row("4.1"));
    assert!(row(on_first_page).contains(">4.2<"), "{}", row(on_first_page));
}

/// The cell with the verdict of a clause, and what follows it, after a run with these arguments.
fn verdict_of(clause: &str, arguments: &str) -> String {
    let lab = Lab::new();
    let arguments: Vec<&str> = ["run", "--html", "report.html"].into_iter().chain(arguments.split(' ')).collect();
    let ran = lab.run(&arguments);
    assert_eq!(ran.code, 0, "{}{}", ran.stdout, ran.stderr);
    let page = lab.read("report.html").replace("&#x2f;", "/");
    let row = page.split("<tr>").find(|row| row.starts_with(&format!("<th>{clause}</th>"))).unwrap();
    row.split_once("<td><span class=\"badge ").unwrap().1.to_owned()
}

const PASSED: &str = "pass";
const UNEXERCISED: &str = "The device did nothing that it concerns.";

#[rstest]
#[case("SDI-12 4.4.12.1", "sdi12/sensor --only well-formed --only measure --set simulation.version=12", UNEXERCISED)]
#[case("SDI-12 4.4.12.1", "sdi12/sensor --only well-formed --only measure-crc", PASSED)]
#[case("SDI-12 4.4.7", "sdi12/recorder --only waits-announced-time --set simulation.command=M", UNEXERCISED)]
#[case("SDI-12 4.4.7", "sdi12/recorder --only waits-announced-time --set simulation.command=C", PASSED)]
#[case("MQTT-3.10.1-1", "mqtt/client --only fixed-flags --only connects", UNEXERCISED)]
#[case("SL/T 812.1 7.3.3.3.6", "slt812/centre --only body-structure --only confirms-timed-report", UNEXERCISED)]
#[case("SL/T 812.1 7.3.3.3.6", "slt812/station --only body-structure --only sends-timed-report", PASSED)]
#[case("Modbus SL 6.1", "modbus-tcp/slave --only counts-*", "<code>protocol: modbus-tcp</code>")]
#[case(
    "Modbus AP 6.15",
    "modbus-rtu/slave --only false-byte-count-* --set functions=[3,16] --set holding_registers=[{\"start\":0,\"count\":4,\"writable\":true}]",
    "<code>functions: [3, 16]</code>"
)]
fn a_clause_passes_only_if_the_device_used_what_it_concerns(
    #[case] clause: &str,
    #[case] arguments: &str,
    #[case] expected: &str,
) {
    let cells = verdict_of(clause, arguments);
    assert!(cells.contains(expected), "{cells}");
    assert_eq!(cells.starts_with(PASSED), expected == PASSED, "{cells}");
}

#[test]
fn a_condition_for_a_clause_that_is_not_cited_is_refused() {
    let lab = Lab::new();
    lab.write("clauses.yaml", CLAUSES);
    lab.write("suite.yaml", SUITE.replace("steps:", "clause_if: {prat: true}, steps:"));
    let ran = lab.run(&["check", "suite.yaml"]);
    assert!(ran.code == 2 && ran.stderr.contains("prat"), "{ran:?}");
}
